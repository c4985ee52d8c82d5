import { useState } from 'react';
import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { Field, Select } from '../../ui/fields.js';
import { Form } from '../../ui/form.js';
import { Loaded, Notice } from '../../ui/states.js';
import { useProviderTesting } from './provider-testing.js';

type Provider = Schemas['ProviderKey'];

const SETTINGS = {
  raw_key: 'Provider key',
  base_url: 'Base URL',
  region: 'Region',
  api_version: 'API version',
  access_key_id: 'Access key id',
  session_token: 'Session token',
};
type Setting = keyof typeof SETTINGS;

const NAMES = Object.keys(SETTINGS) as Setting[];
const isSecret = (name: Setting) => name === 'raw_key' || name === 'session_token';

function Fields({ kinds, existing }: { kinds: Schemas['ProviderKindSettings'][]; existing?: Provider }) {
  const [kind, setKind] = useState(existing?.kind ?? 'openai');
  const { requires = [], takes = [] } = kinds.find((each) => each.kind === kind) ?? {};
  return (
    <>
      <div className="fields pairs">
        <Select
          label="Kind"
          name="kind"
          options={existing ? [kind] : kinds.map((each) => each.kind)}
          value={kind}
          onChange={({ target }) => setKind(target.value)}
        />
        <Field
          key={kind}
          label="Name"
          name="name"
          required
          readOnly={!!existing}
          defaultValue={existing?.provider ?? kind}
        />
        {NAMES.filter((name) => ['raw_key', 'base_url', ...takes].includes(name)).map((name) => (
          <Field
            key={name}
            name={name}
            label={SETTINGS[name]}
            required={requires.includes(name)}
            placeholder={
              name === 'raw_key' && existing?.key_prefix != null
                ? 'Type it again, or a new one'
                : requires.includes(name)
                  ? undefined
                  : 'Optional'
            }
            {...(isSecret(name)
              ? { type: 'password', autoComplete: 'new-password' }
              : { defaultValue: existing?.[name] ?? '' })}
          />
        ))}
      </div>
      <Field
        label="Models"
        name="models"
        placeholder="Optional"
        defaultValue={existing?.models?.join(', ')}
        hint="What Keel lists for this provider, separated by commas. Others can still be called."
      />
      {existing?.headers && Object.values(existing.headers).flat().length > 0 && (
        <Notice tone="warn">
          This provider has header rules, which saving here removes. To keep them, use the API.
        </Notice>
      )}
    </>
  );
}

/** Adds a provider, or replaces the settings of one, and then tests it. */
export function ProviderForm({ existing, onDone }: { existing?: Provider; onDone?: () => void }) {
  const testing = useProviderTesting();
  const kinds = useGet('/v1/provider-kinds');
  const providers = useGet('/v1/projects/{project_id}/providers').data?.items;
  return (
    <Loaded query={kinds}>
      {({ items }) => (
        <Form
          submit="Save provider"
          onDone={onDone}
          run={(entries) => {
            const provider = entries.text('name');
            if (!existing && providers?.some((each) => each.provider === provider && each.status === 'set'))
              throw new Error(
                `A provider is already named ${provider}. Replace its key, or choose another name.`,
              );
            const settings = Object.fromEntries(NAMES.map((name) => [name, entries.optional(name)]));
            const models = entries.list('models');
            return testing.save(provider, {
              ...settings,
              kind: entries.choice<Schemas['ProviderKind']>('kind'),
              // An empty list that was stored means that none is listed.
              models: models.length > 0 || existing?.models?.length === 0 ? models : undefined,
              protocols: existing?.protocols,
            });
          }}
        >
          <Fields kinds={items} existing={existing} />
        </Form>
      )}
    </Loaded>
  );
}
