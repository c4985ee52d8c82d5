import { useState } from 'react';
import { Link } from 'wouter';
import type { Schemas } from '#sdk';
import { useWorkspace } from '../../api/workspace.js';
import type { Entries } from '../../ui/entries.js';
import { Field, MoneyField, Select } from '../../ui/fields.js';
import { FormButton } from '../../ui/form.js';
import { Notice } from '../../ui/states.js';
import type { Rule } from '../policies/actions.js';
import { Warnings } from '../policies/findings.js';
import { useSeen } from '../policies/seen.js';

const TEAM_HINT = 'A team is a label on its keys, which rules read as context.team. They share this budget.';

/** Whom a budget can be for: the field that tells them apart, and how their use is counted. */
const HOLDERS = {
  team: { label: 'Team', field: 'context.team', per: 'context.team', hint: TEAM_HINT },
  subject: { label: 'Subject', field: 'subject.id', per: 'subject', hint: 'Its id alone: ada for user:ada.' },
  key: { label: 'Key', field: 'key_id', per: 'key', hint: undefined },
};
type Holder = keyof typeof HOLDERS;

const CHOICES = {
  team: 'One team',
  'each team': 'Each team',
  subject: 'One subject',
  'each subject': 'Each subject',
  key: 'One key',
  'each key': 'Each key',
};
type Choice = keyof typeof CHOICES;

const WINDOWS = {
  daily: 'A day',
  weekly: 'A week',
  monthly: 'A month',
  quarterly: 'A quarter',
  total: 'In total, never resetting',
};

const holderOf = (choice: Choice) => HOLDERS[choice.replace('each ', '') as Holder];

function ruleFrom(entries: Entries): Rule {
  const { field, per } = holderOf(entries.choice('for'));
  const value = entries.optional('who');
  // Calls with no team would otherwise share one budget, as if they were a team.
  const everyone: Rule['if'] = per === field ? { field, op: 'exists' } : { all: [] };
  return {
    if: value === undefined ? everyone : { field, op: 'eq', value },
    action: 'deny_if_cost_exceeds',
    params: {
      window: entries.choice<keyof typeof WINDOWS>('window'),
      cap_micros: entries.micros('cap'),
      per,
    },
  };
}

function BudgetFields() {
  const seen = useSeen();
  const [choice, setChoice] = useState<Choice>('team');
  const { label, field, hint } = holderOf(choice);
  const who = { label, hint, name: 'who', required: true };
  return (
    <>
      <Select
        label="For"
        name="for"
        options={CHOICES}
        value={choice}
        onChange={({ target }) => setChoice(target.value as Choice)}
      />
      {choice === 'key' && <Select {...who} options={seen.keys} />}
      {(choice === 'team' || choice === 'subject') && (
        <Field key={choice} {...who} pattern=".*\S.*" suggestions={seen.textsOf(field)} />
      )}
      <div className="fields pairs">
        <MoneyField label="Budget" name="cap" required />
        <Select
          label="Period"
          name="window"
          options={WINDOWS}
          hint="Periods are in UTC. Spend so far counts."
        />
      </div>
    </>
  );
}

function Saved({ policy: { id, name, warnings } }: { policy: Schemas['SavedPolicy'] }) {
  return (
    <div className="stack">
      <Notice tone="good">
        It is in force, as the policy <Link href={`/policies/${id}`}>{name}</Link>.
      </Notice>
      <Warnings warnings={warnings} />
    </div>
  );
}

/** Makes a policy of one rule: a cap whose condition and `per` agree. */
export function NewBudget() {
  const { keel, project } = useWorkspace();
  const { keys } = useSeen();
  function create(entries: Entries) {
    const [choice, who] = [entries.choice<Choice>('for'), entries.text('who')];
    const name = `Budget for ${choice} ${(choice === 'key' && keys[who]) || who}`.trim().slice(0, 256);
    const policy_json = { rules: [ruleFrom(entries)] };
    return keel.request('post', '/v1/policies', { body: { project_id: project.id, name, policy_json } });
  }
  return (
    <FormButton
      label="New budget"
      submit="Create budget"
      className="primary"
      run={create}
      outcome={(policy) => <Saved policy={policy} />}
    >
      <BudgetFields />
    </FormButton>
  );
}
