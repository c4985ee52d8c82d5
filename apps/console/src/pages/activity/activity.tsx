import { useState } from 'react';
import { Link, useSearchParams } from 'wouter';
import { Field, Select } from '../../ui/fields.js';
import { Page, Segments } from '../../ui/page.js';
import { Empty } from '../../ui/states.js';
import { STATUSES } from './decision.js';
import { Feed } from './feed.js';

const TEXT_FILTERS = {
  subject_id: 'Subject id',
  provider: 'Provider',
  model: 'Model',
  request_id: 'Request id',
};
const FILTERS = ['decision', 'status', ...Object.keys(TEXT_FILTERS), 'start_date', 'end_date'];

export function ActivityPage() {
  const [search, setSearch] = useSearchParams();
  const [mode, setMode] = useState<'live' | 'paused'>('live');
  const filters = Object.fromEntries([...search].filter(([name, value]) => FILTERS.includes(name) && value));
  const [clearings, setClearings] = useState(0);
  const isFiltered = Object.keys(filters).length > 0;
  const named = (name: string) => ({ name, defaultValue: filters[name] });
  function apply(form: HTMLFormElement | null) {
    const given = [...new FormData(form ?? undefined)].flatMap(([name, value]): [string, string][] =>
      typeof value === 'string' && value.trim() ? [[name, value.trim()]] : [],
    );
    setSearch(given, { replace: true });
  }

  return (
    <Page
      title="Activity"
      note="Every decision, as it is made. Open one to see why."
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
          key={clearings}
          role="search"
          className="filters padded"
          onSubmit={(event) => {
            event.preventDefault();
            apply(event.currentTarget);
          }}
        >
          <Select
            label="Decision"
            {...named('decision')}
            options={{ '': 'Any', allow: 'Allowed', deny: 'Denied', challenge: 'Held' }}
            onChange={({ target }) => apply(target.form)}
          />
          <Select
            label="Status"
            {...named('status')}
            options={{ '': 'Any', ...STATUSES }}
            onChange={({ target }) => apply(target.form)}
          />
          {Object.entries(TEXT_FILTERS).map(([name, label]) => (
            <Field key={name} label={label} {...named(name)} />
          ))}
          <Field label="From (UTC)" type="date" {...named('start_date')} />
          <Field label="To (UTC)" type="date" {...named('end_date')} />
          <div className="row">
            <button>Filter</button>
            {isFiltered && (
              <button
                type="button"
                className="link"
                onClick={() => {
                  apply(null);
                  setClearings(clearings + 1);
                }}
              >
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
