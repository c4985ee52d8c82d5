import { useState } from 'react';
import type { Schemas } from '#sdk';
import type { Entries } from '../../ui/entries.js';
import { Field, MoneyField, Select } from '../../ui/fields.js';
import { useRows } from '../../ui/form.js';
import { ListField } from '../policies/list-field.js';
import { useCatalogue } from '../tools/catalogue.js';

type Key = Schemas['ApiKey'];
export type Budget = NonNullable<Schemas['KeyLimits']['budgets']>[number];

export const PERIODS: Record<Budget['window'], string> = {
  daily: 'a day',
  weekly: 'a week',
  monthly: 'a month',
  quarterly: 'a quarter',
  total: 'in all',
  request: 'a request',
};

const SCOPES: Record<Key['scope'], string> = {
  client: 'Client: makes calls and reads evidence',
  agent: 'Agent: makes calls and sees only its own',
  approval: 'Approval: approves or rejects calls',
  admin: 'Admin: manages keys',
};

export const teamOf = ({ context }: Key) => (typeof context.team === 'string' ? context.team : undefined);

/** @param before the key that is being changed, whose other labels stay */
export function termsFrom(entries: Entries, before?: Key): Schemas['ApiKeyPatch'] {
  const budgets = entries.all('budget').flatMap((row) => {
    const cap_micros = entries.optionalMicros(`cap-${row}`);
    return cap_micros === undefined
      ? []
      : { cap_micros, window: entries.choice<Budget['window']>(`window-${row}`) };
  });
  const models = entries.list('models');
  return {
    name: entries.text('name'),
    limits: {
      budgets,
      requests_per_minute: entries.number('rate'),
      models: models.length > 0 ? models : undefined,
      tools: entries.text('reach') === 'any' ? undefined : entries.list('tools'),
    },
    context: { ...before?.context, team: entries.optional('team') },
  };
}

export function keyFrom(entries: Entries): Schemas['NewProjectApiKey'] {
  const id = entries.optional('subject');
  return {
    ...termsFrom(entries),
    scope: entries.choice<Key['scope']>('scope'),
    subject: id ? { type: entries.text('type'), id } : undefined,
    expires_at: entries.optional('expires'),
  };
}

function Budgets({ budgets = [] }: { budgets?: Budget[] }) {
  const { rows, add } = useRows<Partial<Budget>>(budgets.length > 0 ? budgets : [{ window: 'daily' }]);
  return (
    <>
      {rows.map(({ row, key }) => (
        <div key={key} className="fields pairs">
          <input type="hidden" name="budget" value={key} />
          <MoneyField
            label={key === 0 ? 'Budget' : `Budget ${key + 1}`}
            name={`cap-${key}`}
            micros={row.cap_micros}
            placeholder="No limit"
          />
          <Select
            label={key === 0 ? 'Period' : `Period ${key + 1}`}
            name={`window-${key}`}
            options={PERIODS}
            defaultValue={row.window}
          />
        </div>
      ))}
      {rows.length < Object.keys(PERIODS).length && (
        <div className="row">
          <button type="button" className="small" onClick={() => add({ window: 'monthly' })}>
            Add a period
          </button>
        </div>
      )}
    </>
  );
}

function ToolLimit({ tools: allowed }: { tools?: string[] }) {
  const [reach, setReach] = useState(!allowed ? 'any' : allowed.length > 0 ? 'some' : 'none');
  const { slugs, tools } = useCatalogue(reach === 'some' ? { servers: [], tools: [] } : undefined);
  return (
    <>
      <Select
        label="MCP tools"
        name="reach"
        options={{ any: 'Any', some: 'Only some', none: 'None' }}
        value={reach}
        onChange={({ target }) => setReach(target.value)}
      />
      {reach === 'some' && (
        <ListField
          label="Allowed tools"
          name="tools"
          required
          defaultValue={allowed?.join(', ')}
          suggestions={[
            ...slugs.map((slug) => `${slug}__*`),
            ...tools.map(({ prefixed_name }) => prefixed_name),
          ]}
          hint="With commas between, such as github__*, files__read_file. The key sees no others."
        />
      )}
    </>
  );
}

/** What can be set on a new key and changed later. */
export function TermFields({ of, teams, models }: { of?: Key; teams: string[]; models: string[] }) {
  return (
    <>
      <div className="fields pairs">
        <Field label="Name" name="name" required defaultValue={of?.name ?? ''} />
        <Field
          label="Team"
          name="team"
          defaultValue={of && teamOf(of)}
          suggestions={teams}
          placeholder="None"
        />
      </div>
      <Budgets budgets={of?.limits?.budgets} />
      <div className="fields pairs">
        <Field
          label="Models"
          name="models"
          defaultValue={of?.limits?.models?.join(', ')}
          suggestions={models}
          placeholder="Any"
          hint="With commas between, such as claude-*, gpt-4o."
        />
        <Field
          label="Requests a minute"
          name="rate"
          type="number"
          min={1}
          defaultValue={of?.limits?.requests_per_minute}
          placeholder="No limit"
        />
      </div>
      <ToolLimit tools={of?.limits?.tools} />
    </>
  );
}

/** What is fixed when a key is made. */
export function FixedFields() {
  return (
    <>
      <Select label="Scope" name="scope" options={SCOPES} />
      <div className="fields pairs">
        <Field label="Subject type" name="type" defaultValue="agent" />
        <Field label="Subject id" name="subject" hint="If given, every call is made for this subject." />
      </div>
      <Field label="Expires (UTC)" name="expires" type="date" hint="Empty for never." />
    </>
  );
}
