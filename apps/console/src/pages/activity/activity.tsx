import { useEffect, useRef, useState } from 'react';
import { Link, useSearchParams } from 'wouter';
import { Field, Select } from '../../ui/fields.js';
import { Page, Segments } from '../../ui/page.js';
import { Empty } from '../../ui/states.js';
import { STATUSES } from './decision.js';
import { Feed } from './feed.js';

const TEXT_FILTERS = {
  subject: 'Subject',
  provider: 'Provider',
  model: 'Model',
  server: 'MCP server',
  tool: 'Tool',
};
const FILTERS = [
  'search',
  'decision',
  'status',
  'failed',
  'kind',
  ...Object.keys(TEXT_FILTERS),
  'start_date',
  'end_date',
];
/** The API's names for two of the fields, which a saved link may use. */
const ALIASES = new Map([
  ['subject_id', 'subject'],
  ['request_id', 'search'],
]);

/** A whole key that is pasted in must stay out of the address. Its prefix finds it too. */
const withoutSecret = (text: string) => text.replace(/(keel_sk_\w{8})\w+/, '$1');

export function ActivityPage() {
  const [search, setSearch] = useSearchParams();
  const [mode, setMode] = useState<'live' | 'paused'>('live');
  const filters = Object.fromEntries(
    [...search]
      .map(([name, value]): [string, string] => [ALIASES.get(name) ?? name, value])
      .filter(([name, value]) => FILTERS.includes(name) && value),
  );
  const form = useRef<HTMLFormElement>(null);
  // The fields follow the address, which a link or the browser's Back can change too.
  const address = JSON.stringify(filters);
  useEffect(() => {
    const wanted = JSON.parse(address) as Record<string, string>;
    for (const field of form.current?.querySelectorAll<HTMLInputElement>('[name]') ?? [])
      field.value = wanted[field.name] ?? '';
  }, [address]);
  const isFiltered = Object.keys(filters).length > 0;
  function apply() {
    const given = [...new FormData(form.current ?? undefined)].flatMap(([name, value]): [string, string][] =>
      typeof value === 'string' && value.trim() ? [[name, withoutSecret(value.trim())]] : [],
    );
    setSearch(given, { replace: true });
  }

  return (
    <Page
      title="Activity"
      note="Every request, as it is made. Open one to see why it was denied or failed."
      actions={
        <Segments
          label="Updates"
          options={{ live: 'Live', paused: 'Paused' }}
          value={mode}
          onChange={setMode}
        />
      }
    >
      <div className="card">
        <form
          ref={form}
          role="search"
          className="filters padded"
          onSubmit={(event) => {
            event.preventDefault();
            apply();
          }}
        >
          <Field label="Search" name="search" type="search" placeholder="Any id, or a key" />
          <Select
            label="Kind"
            name="kind"
            options={{ '': 'Any', model: 'Models', tool: 'Tools' }}
            onChange={apply}
          />
          <Select
            label="Calls"
            name="failed"
            options={{ '': 'All', true: 'Failed', false: 'Not failed' }}
            onChange={apply}
          />
          <Select
            label="Decision"
            name="decision"
            options={{ '': 'Any', allow: 'Allowed', deny: 'Denied', challenge: 'Awaiting approval' }}
            onChange={apply}
          />
          <Select label="Status" name="status" options={{ '': 'Any', ...STATUSES }} onChange={apply} />
          {Object.entries(TEXT_FILTERS).map(([name, label]) => (
            <Field key={name} label={label} name={name} />
          ))}
          <Field label="From (UTC)" type="date" name="start_date" />
          <Field label="To (UTC)" type="date" name="end_date" />
          <div className="row">
            <button>Filter</button>
            {isFiltered && (
              <button type="button" className="link" onClick={() => setSearch([], { replace: true })}>
                Clear
              </button>
            )}
          </div>
        </form>
        <Feed
          filters={filters}
          live={mode === 'live'}
          empty={
            isFiltered ? (
              <Empty title="No permit matches">Filters match whole values exactly.</Empty>
            ) : (
              <Empty title="No calls yet">
                <Link href="/start">Send the first one</Link>, and it appears here.
              </Empty>
            )
          }
        />
      </div>
    </Page>
  );
}
