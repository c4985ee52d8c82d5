import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import type { Entries } from '../../ui/entries.js';
import { Field, TextArea } from '../../ui/fields.js';
import { Table } from '../../ui/table.js';
import { Badge } from '../../ui/values.js';
import { Verdict } from '../activity/verdict.js';
import { ACTIONS, type Rule } from './actions.js';
import { conditionText } from './rule-text.js';
import { useSeen } from './seen.js';
import { Trial, type TrialDraft } from './trial.js';

function contextOf(text: string): Record<string, unknown> {
  try {
    return JSON.parse(text || '{}') as Record<string, unknown>;
  } catch {
    throw new Error('The context is not valid JSON. Write an object such as {"tier": "free"}.');
  }
}

function requestFrom(entries: Entries) {
  const attributes = {
    provider: entries.text('provider'),
    model: entries.text('model'),
    operation: 'generate.text',
    estimated_input_tokens: entries.number('input'),
    max_output_tokens_requested: entries.number('output'),
    tool_names: entries.list('tools'),
  };
  return {
    subject: { type: entries.text('type'), id: entries.text('id') },
    action: { name: entries.text('action') },
    resource: { type: 'request', id: 'dry-run', attributes },
    context: contextOf(entries.text('context')),
  };
}

function Outcome({ result, draftId }: { result: Schemas['DryRun']; draftId?: string }) {
  const policies = useGet('/v1/policies').data?.items;
  const nameOf = (id: string) =>
    id === 'project_overrides'
      ? 'Project-wide limits'
      : (id !== draftId && policies?.find((each) => each.id === id)?.name) || 'This policy';
  const decided = (rule: Schemas['RuleTrace']) =>
    rule.policy_id === result.rule?.policy_id && rule.rule_index === result.rule.rule_index;
  return (
    <>
      <div className="padded">
        <Verdict of={result} />
      </div>
      <Table
        label="Trace"
        rows={result.trace}
        rowKey={(_, index) => index}
        columns={[
          {
            head: 'Rule',
            cell: (rule) => (
              <>
                {nameOf(rule.policy_id)}, {rule.rule_index + 1}:{' '}
                {ACTIONS[rule.action as Rule['action']].title}
                {rule.conditions.map(({ path, condition, actual }) => (
                  <small key={path} className="muted">
                    <code>{conditionText(condition)}</code>, and it was{' '}
                    <code>{JSON.stringify(actual ?? null)}</code>
                  </small>
                ))}
              </>
            ),
          },
          {
            head: 'Condition',
            cell: (rule) =>
              decided(rule) ? (
                <Badge tone="warn">Decided</Badge>
              ) : rule.matched ? (
                <Badge tone="info">Met</Badge>
              ) : (
                <Badge>Not met</Badge>
              ),
          },
        ]}
      />
    </>
  );
}

export function DryRun({ draft }: { draft: TrialDraft }) {
  const { keel, project } = useWorkspace();
  const { textsOf } = useSeen();
  return (
    <Trial
      title="Dry run"
      note="Decides one model call under these rules and the others in force."
      submit="Try this request"
      draft={draft}
      run={(entries) =>
        keel.request('post', '/v1/permits/dry-run', {
          body: { project_id: project.id, ...requestFrom(entries), draft },
        })
      }
      outcome={(result) => <Outcome result={result} draftId={draft?.policy_id} />}
    >
      <div className="fields pairs">
        <Field
          label="Provider"
          name="provider"
          suggestions={textsOf('provider')}
          required
          defaultValue="openai"
        />
        <Field
          label="Model"
          name="model"
          suggestions={textsOf('model')}
          required
          defaultValue="gpt-4o-mini"
        />
        <Field
          label="Subject type"
          name="type"
          suggestions={textsOf('subject.type')}
          required
          defaultValue="user"
        />
        <Field label="Subject id" name="id" suggestions={textsOf('subject.id')} required defaultValue="u1" />
        <Field label="Input tokens" name="input" type="number" min={0} defaultValue={1000} />
        <Field label="Most output tokens" name="output" type="number" min={1} defaultValue={500} />
        <Field label="Action name" name="action" required defaultValue="ai.generate" />
        <Field label="Tools offered" name="tools" placeholder="search, send_email" />
      </div>
      <TextArea
        label="Context (JSON)"
        name="context"
        rows={1}
        placeholder='{"tier": "free"}'
        spellCheck={false}
      />
    </Trial>
  );
}
