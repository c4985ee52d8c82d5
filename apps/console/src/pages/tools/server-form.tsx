import { X } from 'lucide-react';
import { useState } from 'react';
import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import type { Entries } from '../../ui/entries.js';
import { Checkbox, Field, Select } from '../../ui/fields.js';
import { useRows } from '../../ui/form.js';
import { Loaded, Notice } from '../../ui/states.js';
import type { Server } from './catalogue.js';

const PLACES = { url: 'At a URL', local: "On Keel's machine, from the operator's list" };
export const TRANSPORTS = { auto: 'Automatic', streamable_http: 'Streamable HTTP', sse: 'SSE' };

function headersFrom(entries: Entries): Record<string, string> {
  const given = entries
    .all('header')
    .map((row) => [entries.text(`name-${row}`).toLowerCase(), entries.text(`value-${row}`)] as const)
    .filter(([, value]) => value !== '');
  const names = given.map(([name]) => name);
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice !== undefined) throw new Error(`The header ${twice} is given twice. Keep one.`);
  return Object.fromEntries(given);
}

export function settingsFrom(entries: Entries): Schemas['McpServerPatch'] {
  const transport = entries.choice<keyof typeof TRANSPORTS>('transport');
  const address =
    entries.text('place') === 'local'
      ? { local: entries.text('local') }
      : {
          upstream_url: entries.text('url'),
          transport: transport === 'auto' ? null : transport,
          headers: entries.checked('keep') ? undefined : headersFrom(entries),
        };
  return {
    ...address,
    display_name: entries.optional('title') ?? null,
    trust_changes: entries.checked('trust'),
  };
}

function HeaderRows({ names }: { names: string[] }) {
  const { rows, add, remove } = useRows(names.length > 0 ? names : ['Authorization']);
  return (
    <>
      {rows.map(({ row, key }, index) => (
        <fieldset key={key} className="field-row" aria-label={`Header ${index + 1}`}>
          <input type="hidden" name="header" value={key} />
          <Field label="Header" name={`name-${key}`} required defaultValue={row} />
          <Field
            label="Secret value"
            name={`value-${key}`}
            type="password"
            autoComplete="new-password"
            required={names.includes(row)}
            placeholder={/^authorization$/i.test(row) ? 'Bearer …' : undefined}
          />
          <button type="button" className="icon" aria-label="Remove header" onClick={() => remove(key)}>
            <X />
          </button>
        </fieldset>
      ))}
      <div className="row">
        <button type="button" className="small" onClick={() => add('')}>
          Add a header
        </button>
        <small className="muted">Optional. Values are encrypted, and agents never see them.</small>
      </div>
    </>
  );
}

function RemoteFields({ of }: { of?: Server }) {
  const stored = of?.header_names ?? [];
  const [keeps, setKeeps] = useState(stored.length > 0);
  return (
    <>
      <Field
        label="URL"
        name="url"
        type="url"
        required
        placeholder="https://mcp.example.com/mcp"
        defaultValue={of?.upstream_url ?? ''}
      />
      {stored.length > 0 && (
        <Checkbox
          label={`Keep the stored headers (${stored.join(', ')}). A new URL needs them again.`}
          name="keep"
          checked={keeps}
          onChange={({ target }) => setKeeps(target.checked)}
        />
      )}
      {!keeps && <HeaderRows names={stored} />}
      <Select label="Transport" name="transport" options={TRANSPORTS} defaultValue={of?.transport} />
    </>
  );
}

function LocalFields({ of }: { of?: Server }) {
  return (
    <Loaded query={useGet('/v1/mcp/local-servers')}>
      {({ items }) => {
        const names = [...new Set([of?.local ?? [], items.map(({ name }) => name)].flat())];
        return (
          <>
            <Select label="Local server" name="local" required options={names} />
            {names.length === 0 && (
              <Notice tone="info">
                The operator has listed none for this project. Commands come only from the file that{' '}
                <code>KEEL_MCP_SERVERS_FILE</code> names.
              </Notice>
            )}
          </>
        );
      }}
    </Loaded>
  );
}

export function ServerFields({ of }: { of?: Server }) {
  const [place, setPlace] = useState(of?.local ? 'local' : 'url');
  return (
    <>
      <div className="fields pairs">
        {!of && (
          <Field
            label="Slug"
            name="slug"
            required
            placeholder="github"
            hint="Its short name, for good. Tools are named after it: github__create_issue."
          />
        )}
        <Field
          label="Display name"
          name="title"
          placeholder="Optional"
          defaultValue={of?.display_name ?? ''}
        />
      </div>
      <Select
        label="Where it runs"
        name="place"
        options={PLACES}
        value={place}
        onChange={({ target }) => setPlace(target.value)}
      />
      {place === 'url' ? <RemoteFields of={of} /> : <LocalFields of={of} />}
      <Checkbox
        label={`Trust changes: serve changed and new tools with no review${of?.pending_changes ? ', starting with those that are waiting' : ''}`}
        name="trust"
        defaultChecked={of?.trust_changes}
      />
    </>
  );
}
