import type { ReactNode } from 'react';
import type { QueryOf, Schemas } from '#sdk';
import { usePages } from '../../api/queries.js';
import { elapsed } from '../../text/words.js';
import { Loaded } from '../../ui/states.js';
import { More, Table, type Column } from '../../ui/table.js';
import { Time } from '../../ui/values.js';
import { Named } from '../actor.js';
import { AssumedPrice } from './assumed-price.js';
import { Outcome, detailOf } from './call.js';
import { PermitLink, SubjectLink } from './links.js';
import { Target, costText } from './target.js';

type Permit = Schemas['Permit'];
export type PermitFilters = QueryOf<'get', '/v1/permits'>;

const DETAILS: Column<Permit>[] = [
  {
    head: 'Detail',
    kind: 'rest wide',
    cell: (permit) => (
      <span className="muted">
        <Named>{detailOf(permit)}</Named>
      </span>
    ),
  },
  {
    head: 'Duration',
    kind: 'number wide',
    cell: ({ call }) =>
      call?.duration_ms == null ? <span className="muted">—</span> : elapsed(call.duration_ms),
  },
  {
    head: 'Cost',
    kind: 'number wide',
    cell: (permit) =>
      permit.actual_cost_usd_micros === null ? (
        <span className="muted">—</span>
      ) : (
        costText(permit, permit.actual_cost_usd_micros)
      ),
  },
];

interface FeedProps {
  filters: PermitFilters;
  empty: ReactNode;
  live?: boolean;
  /** On a phone, show what each request is for, in place of its outcome and subject. */
  targetFirst?: boolean;
  /** The columns after the model or tool. */
  columns?: Column<Permit>[];
}

/** Permits, newest first. */
export function Feed({ filters, empty, live = true, targetFirst, columns = DETAILS }: FeedProps) {
  const permits = usePages('/v1/permits', { query: { limit: 50, ...filters } }, { live });
  const [usual, target] = targetFirst ? (['wide', undefined] as const) : ([undefined, 'wide'] as const);
  return (
    <Loaded query={permits}>
      {(rows) => (
        <>
          <Table
            label="Permits"
            rows={rows}
            rowKey={({ id }) => id}
            empty={empty}
            columns={[
              {
                head: 'Time',
                cell: ({ id, created_at }) => (
                  <PermitLink id={id}>
                    <Time at={created_at} />
                  </PermitLink>
                ),
              },
              {
                head: 'Outcome',
                kind: usual,
                cell: (permit) => (
                  <>
                    <Outcome call={permit.call?.outcome} decision={permit.display_decision} />
                    <AssumedPrice of={permit} />
                  </>
                ),
              },
              { head: 'Subject', kind: usual, cell: (permit) => <SubjectLink of={permit} /> },
              { head: 'Model or tool', kind: target, cell: (permit) => <Target of={permit} /> },
              ...columns,
            ]}
          />
          <More pages={permits} />
        </>
      )}
    </Loaded>
  );
}
