import { X } from 'lucide-react';
import type { Schemas } from '#sdk';
import { useGet } from '../api/queries.js';
import { useWorkspace } from '../api/workspace.js';
import { count } from '../text/words.js';
import type { Entries } from '../ui/entries.js';
import { Field, Select, TextArea } from '../ui/fields.js';
import { FormButton, useRows } from '../ui/form.js';
import { Card, Page } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Badge, Clipped } from '../ui/values.js';

type VirtualModel = Schemas['VirtualModel'];
type Target = Partial<VirtualModel['targets'][number]>;

const STRATEGIES = { priority: 'In order, falling back', weighted: 'By weight', round_robin: 'In turn' };

/** The server checks what they say. */
function editsFrom(text: string, target: number): Target['edits'] {
  try {
    return text ? (JSON.parse(text) as Target['edits']) : undefined;
  } catch {
    throw new Error(`The edits of target ${target + 1} are not valid JSON.`);
  }
}

const editsText = (edits: Target['edits']) =>
  edits?.length ? `[\n${edits.map((edit) => `  ${JSON.stringify(edit)}`).join(',\n')}\n]` : '';

function definitionFrom(entries: Entries): Schemas['VirtualModelDefinition'] {
  return {
    description: entries.optional('description'),
    strategy: entries.choice<VirtualModel['strategy']>('strategy'),
    targets: entries.all('target').map((key, index) => ({
      provider: entries.text(`provider${key}`),
      model: entries.text(`model${key}`),
      weight: entries.number(`weight${key}`),
      min_input_tokens: entries.number(`min${key}`),
      max_input_tokens: entries.number(`max${key}`),
      edits: editsFrom(entries.text(`edits${key}`), index),
    })),
    max_attempts: entries.number('attempts'),
    retry_delay_ms: entries.number('delay'),
    breaker: { failures: entries.number('failures'), cooldown_seconds: entries.number('cooldown') },
  };
}

function Definition({ model }: { model?: VirtualModel }) {
  const providers = useGet('/v1/projects/{project_id}/providers').data?.items.filter(
    ({ status }) => status === 'set',
  );
  const { rows, add, remove } = useRows<Target>(model?.targets ?? [{}]);
  return (
    <>
      <div className="fields">
        <Field label="Name" name="name" required readOnly={!!model} defaultValue={model?.name} />
        <Select label="Choose targets" name="strategy" options={STRATEGIES} defaultValue={model?.strategy} />
      </div>
      <Field label="Description" name="description" defaultValue={model?.description} />
      {rows.map(({ row, key }, index) => (
        <fieldset key={key} className="card padded stack" aria-label={`Target ${index + 1}`}>
          <input type="hidden" name="target" value={key} />
          <div className="field-row">
            <Field
              label="Provider"
              name={`provider${key}`}
              required
              defaultValue={row.provider}
              suggestions={providers?.map(({ provider }) => provider)}
            />
            <Field label="Model" name={`model${key}`} required defaultValue={row.model} />
            <button
              type="button"
              className="icon"
              aria-label="Remove target"
              disabled={rows.length === 1}
              onClick={() => remove(key)}
            >
              <X />
            </button>
          </div>
          <div className="field-row">
            <Field label="Weight" name={`weight${key}`} type="number" defaultValue={row.weight} />
            <Field
              label="Least input tokens"
              name={`min${key}`}
              type="number"
              defaultValue={row.min_input_tokens}
            />
            <Field
              label="Most input tokens"
              name={`max${key}`}
              type="number"
              defaultValue={row.max_input_tokens}
            />
          </div>
          <TextArea
            label="Edits"
            name={`edits${key}`}
            hint={'Changes to each request, in JSON: [{"op": "remove", "field": "temperature"}]'}
            rows={(row.edits?.length ?? 0) + 2}
            spellCheck={false}
            defaultValue={editsText(row.edits)}
          />
        </fieldset>
      ))}
      <button type="button" onClick={() => add({})}>
        Add a target
      </button>
      <details>
        <summary>Retries and circuit breaker</summary>
        <div className="fields">
          <Field label="Most attempts" name="attempts" type="number" defaultValue={model?.max_attempts} />
          <Field label="Retry delay (ms)" name="delay" type="number" defaultValue={model?.retry_delay_ms} />
          <Field
            label="Failures to open"
            name="failures"
            type="number"
            defaultValue={model?.breaker.failures}
          />
          <Field
            label="Cooldown (seconds)"
            name="cooldown"
            type="number"
            defaultValue={model?.breaker.cooldown_seconds}
          />
        </div>
      </details>
    </>
  );
}

function inputRange({ min_input_tokens: least, max_input_tokens: most }: Target): string {
  return (
    [least !== undefined && `From ${count(least)}`, most !== undefined && `Up to ${count(most)}`]
      .filter(Boolean)
      .join('. ') || 'Any'
  );
}

export function VirtualModelsPage() {
  const { keel, can } = useWorkspace();
  const models = useGet('/v1/projects/{project_id}/virtual-models', {}, { live: true });
  const save = (entries: Entries) =>
    keel.request('put', '/v1/projects/{project_id}/virtual-models/{name}', {
      params: { name: entries.text('name') },
      body: definitionFrom(entries),
    });
  function create(entries: Entries) {
    if (models.data?.items.some(({ name }) => name === entries.text('name')))
      throw new Error('A virtual model has this name already. Edit that one, or choose another name.');
    return save(entries);
  }
  const actionsFor = (model: VirtualModel) => (
    <>
      <FormButton label="Edit" title={`Edit ${model.name}`} submit="Save model" className="small" run={save}>
        <Definition model={model} />
      </FormButton>
      <FormButton
        label="Delete"
        title={`Delete ${model.name}?`}
        className="small"
        danger
        run={() =>
          keel.request('delete', '/v1/projects/{project_id}/virtual-models/{name}', {
            params: { name: model.name },
          })
        }
      >
        <p>Calls that name it will fail.</p>
      </FormButton>
    </>
  );
  return (
    <Page
      title="Virtual models"
      note="One name that callers use, with the real models behind it. Policy judges each attempt."
      actions={
        can.configure && (
          <FormButton label="New virtual model" submit="Create model" className="primary" run={create}>
            <Definition />
          </FormButton>
        )
      }
    >
      <Loaded query={models}>
        {({ items }) =>
          items.length === 0 ? (
            <div className="card">
              <Empty title="No virtual models">
                Use one to fall back to another provider, or to change a model without changing its callers.
              </Empty>
            </div>
          ) : (
            items.map((model) => (
              <Card
                key={model.name}
                title={model.name}
                note={[STRATEGIES[model.strategy], model.description].filter(Boolean).join('. ')}
                actions={can.configure && actionsFor(model)}
              >
                <Table
                  label={`Targets of ${model.name}`}
                  rows={model.targets}
                  rowKey={(_, index) => index}
                  columns={[
                    { head: 'Provider', cell: (target) => <Clipped>{target.provider}</Clipped> },
                    { head: 'Model', cell: (target) => <Clipped>{target.model}</Clipped> },
                    model.strategy === 'weighted' && {
                      head: 'Weight',
                      kind: 'number',
                      cell: ({ weight }) => weight,
                    },
                    { head: 'Input tokens', kind: 'wide', cell: inputRange },
                    model.targets.some(({ edits }) => edits?.length) && {
                      head: 'Edits',
                      cell: ({ edits }) =>
                        edits?.map(({ op, field }, index) => (
                          <div key={index}>
                            <Clipped>{`${op} ${field}`}</Clipped>
                          </div>
                        )),
                    },
                    {
                      head: 'Circuit',
                      cell: ({ circuit }) =>
                        circuit === 'open' ? (
                          <Badge tone="bad">Skipped: failing</Badge>
                        ) : (
                          <Badge tone="good">In use</Badge>
                        ),
                    },
                  ]}
                />
              </Card>
            ))
          )
        }
      </Loaded>
    </Page>
  );
}
