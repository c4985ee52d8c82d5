import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { dollars } from '../../text/money.js';
import { count } from '../../text/words.js';
import type { Entries } from '../../ui/entries.js';
import { Checkbox, Field, MoneyField, Select } from '../../ui/fields.js';
import { FormButton } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Facts } from '../../ui/values.js';
import { MODELS_HINT, WITH_SNAPSHOTS } from '../policies/actions.js';
import { Warnings, useStoredFindings } from '../policies/findings.js';
import { ListField } from '../policies/list-field.js';
import { useSeen } from '../policies/seen.js';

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
    allowed_models_with_snapshots: (models.length > 0 && entries.checked('snapshots')) || null,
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
  const seen = useSeen();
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
      <ListField
        suggestions={seen.textsOf('model')}
        label="Allowed models"
        name="models"
        defaultValue={overrides.allowed_models?.join(', ')}
        hint={MODELS_HINT}
      />
      <Checkbox
        label={WITH_SNAPSHOTS}
        name="snapshots"
        defaultChecked={overrides.allowed_models_with_snapshots ?? !overrides.allowed_models}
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
  const findings = useStoredFindings()('project_overrides');
  const facts = {
    ...Object.fromEntries(
      CAPS.map(([name, label]) => [label, overrides[name] !== undefined && dollars(overrides[name])]),
    ),
    'Allowed models': overrides.allowed_models
      ?.join(', ')
      .concat(overrides.allowed_models_with_snapshots ? ', with snapshots' : ''),
    'Output tokens': overrides.max_output_tokens_cap && count(overrides.max_output_tokens_cap),
    Rate:
      guard?.max_requests_per_minute &&
      `${count(guard.max_requests_per_minute)} a minute, then ${guard.action ?? 'deny'}`,
    'Monthly stop':
      guard?.freeze_on_monthly_threshold_pct && `At ${guard.freeze_on_monthly_threshold_pct}% of the cap`,
    'Spike guard': guard?.freeze_on_daily_spike && 'On',
  };
  return (
    <div className="padded stack">
      {Object.values(facts).some(Boolean) ? <Facts of={facts} /> : <p className="muted">None is set.</p>}
      <Warnings warnings={findings?.warnings} />
    </div>
  );
}

export function ProjectLimits() {
  const { can } = useWorkspace();
  const policy = useGet('/v1/projects/{project_id}/policy');
  return (
    <Card
      title="Project-wide limits"
      note="These apply to all of the project's calls together."
      actions={can.configure && policy.data && <EditOverrides overrides={policy.data.overrides} />}
    >
      <Loaded query={policy}>{({ overrides }) => <Overrides overrides={overrides} />}</Loaded>
    </Card>
  );
}
