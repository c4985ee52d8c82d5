import { Link } from 'wouter';
import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { dollars } from '../../text/money.js';
import { count, humanize } from '../../text/words.js';
import type { Entries } from '../../ui/entries.js';
import { Checkbox, Field, MoneyField, Select } from '../../ui/fields.js';
import { FormButton } from '../../ui/form.js';
import { Card, Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Badge, Clipped, Facts, Time } from '../../ui/values.js';
import { conditionText } from '../policies/rule-text.js';
import { Named } from '../actor.js';
import { Gauge, amountOf, fullness } from './gauges.js';

const CAPS = [
  ['request_cost_usd_micros_cap', 'Each request'],
  ['daily_cost_usd_micros_cap', 'Daily'],
  ['weekly_cost_usd_micros_cap', 'Weekly'],
  ['monthly_cost_usd_micros_cap', 'Monthly'],
  ['quarterly_cost_usd_micros_cap', 'Quarterly'],
] as const;

/** A field left empty is sent as null, which clears that limit. */
function patchFrom(entries: Entries): Schemas['OverridesPatch'] {
  const models = entries.list('models');
  return {
    ...Object.fromEntries(CAPS.map(([name]) => [name, entries.optionalMicros(name) ?? null])),
    allowed_models: models.length > 0 ? models : null,
    max_output_tokens_cap: entries.number('tokens') ?? null,
    budget_guardrails: {
      enabled: entries.checked('guardrails'),
      action: entries.choice<'deny' | 'throttle'>('action'),
      max_requests_per_minute: entries.number('rate') ?? null,
      freeze_on_daily_spike: entries.checked('spike'),
      freeze_on_monthly_threshold_pct: entries.number('share') ?? null,
    },
  };
}

function EditOverrides({ overrides }: { overrides: Schemas['Overrides'] }) {
  const { keel } = useWorkspace();
  const guard = overrides.budget_guardrails;
  return (
    <FormButton
      label="Edit"
      title="Project-wide limits"
      submit="Save limits"
      run={(entries) =>
        keel.request('patch', '/v1/projects/{project_id}/policy', { body: patchFrom(entries) })
      }
    >
      <p className="muted">Leave a field empty for no limit. Periods are in UTC.</p>
      <div className="fields">
        {CAPS.map(([name, label]) => (
          <MoneyField key={name} name={name} label={label} micros={overrides[name]} />
        ))}
        <Field
          label="Output tokens"
          name="tokens"
          type="number"
          min={1}
          defaultValue={overrides.max_output_tokens_cap}
        />
      </div>
      <Field
        label="Allowed models"
        name="models"
        defaultValue={overrides.allowed_models?.join(', ')}
        hint="Separate with commas. A final * matches any ending."
      />
      <Checkbox
        label="Enforce the guardrails below"
        name="guardrails"
        defaultChecked={guard?.enabled ?? true}
      />
      <div className="fields">
        <Field
          label="Requests a minute"
          name="rate"
          type="number"
          min={1}
          defaultValue={guard?.max_requests_per_minute ?? ''}
        />
        <Select
          label="Past that rate"
          name="action"
          options={{ deny: 'Deny', throttle: 'Throttle' }}
          defaultValue={guard?.action ?? 'deny'}
        />
        <Field
          label="Stop at % of monthly"
          name="share"
          type="number"
          step="any"
          defaultValue={guard?.freeze_on_monthly_threshold_pct ?? ''}
        />
      </div>
      <Checkbox
        label="Stop on a day that costs three times the usual"
        name="spike"
        defaultChecked={guard?.freeze_on_daily_spike ?? false}
      />
    </FormButton>
  );
}

function Overrides({ overrides }: { overrides: Schemas['Overrides'] }) {
  const guard = overrides.budget_guardrails?.enabled === false ? undefined : overrides.budget_guardrails;
  const facts = {
    ...Object.fromEntries(
      CAPS.map(([name, label]) => [label, overrides[name] !== undefined && dollars(overrides[name])]),
    ),
    'Allowed models': overrides.allowed_models?.join(', '),
    'Output tokens': overrides.max_output_tokens_cap && count(overrides.max_output_tokens_cap),
    Rate:
      guard?.max_requests_per_minute &&
      `${count(guard.max_requests_per_minute)} a minute, then ${guard.action ?? 'deny'}`,
    'Monthly stop':
      guard?.freeze_on_monthly_threshold_pct && `At ${guard.freeze_on_monthly_threshold_pct}% of the cap`,
    'Spike guard': guard?.freeze_on_daily_spike && 'On',
  };
  return (
    <div className="padded">
      {Object.values(facts).some(Boolean) ? <Facts of={facts} /> : <p className="muted">None is set.</p>}
    </div>
  );
}

function LimitName({ limit: { name, policy_id } }: { limit: Schemas['Limit'] }) {
  const label = <Clipped>{policy_id === null ? name : humanize(name)}</Clipped>;
  if (policy_id === 'project_overrides') return label;
  return <Link href={policy_id === null ? '/envelopes' : `/policies/${policy_id}`}>{label}</Link>;
}

/** Whose use is counted and, since it may not check every request, the rule's condition. */
function Reach({ limit: { policy_id, rule_index, scope, per } }: { limit: Schemas['Limit'] }) {
  const policy = useGet('/v1/policies').data?.items.find(({ id }) => id === policy_id);
  if (policy_id === null) return 'Its calls';
  const rule = policy?.policy_json.rules[rule_index ?? 0];
  const when = rule ? conditionText(rule.if) : 'always';
  return (
    <>
      <Named>{scope ?? (per === 'project' ? 'The project' : `Each ${per}`)}</Named>
      {when !== 'always' && (
        <small className="muted">
          <Clipped>{`When ${when}`}</Clipped>
        </small>
      )}
    </>
  );
}

export function LimitsPage() {
  const { can } = useWorkspace();
  const limits = useGet('/v1/limits', {}, { live: true });
  const policy = useGet('/v1/projects/{project_id}/policy');
  return (
    <Page
      title="Limits"
      note="A call is refused when what is spent, what is held and its own worst case would pass a cap."
    >
      <Card
        title="Project-wide limits"
        note="For a limit on each subject, key or model, write a policy."
        actions={can.configure && policy.data && <EditOverrides overrides={policy.data.overrides} />}
      >
        <Loaded query={policy}>{({ overrides }) => <Overrides overrides={overrides} />}</Loaded>
      </Card>
      <Card
        title="Where each limit stands"
        note="Fullest first, for the 50 busiest subjects or keys of each."
      >
        <Loaded query={limits}>
          {({ items }) => (
            <Table
              label="Limits"
              rows={items.toSorted((a, b) => fullness(b) - fullness(a))}
              rowKey={({ key }) => key}
              empty={
                <Empty title="No limit is counting">
                  Budgets, rate limits and envelopes appear here once they are in force.
                </Empty>
              }
              columns={[
                { head: 'Limit', cell: (limit) => <LimitName limit={limit} /> },
                {
                  head: 'For',
                  cell: (limit) => <Reach limit={limit} />,
                },
                { head: 'Then', kind: 'wide', cell: ({ effect }) => <Badge>{effect}</Badge> },
                { head: 'Use', kind: 'wide', cell: (limit) => <Gauge of={limit} /> },
                { head: 'Spent', kind: 'number', cell: (limit) => amountOf(limit, limit.spent) },
                { head: 'Held', kind: 'number wide', cell: (limit) => amountOf(limit, limit.held) },
                { head: 'Cap', kind: 'number', cell: (limit) => amountOf(limit, limit.cap) },
                { head: 'Resets', kind: 'wide', cell: ({ resets_at }) => <Time at={resets_at} /> },
              ]}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
