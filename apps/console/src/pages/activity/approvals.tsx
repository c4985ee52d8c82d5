import { useLocation } from 'wouter';
import type { Schemas } from '#sdk';
import { Page, Tabs } from '../../ui/page.js';
import { Empty } from '../../ui/states.js';
import type { Column } from '../../ui/table.js';
import { Clipped, Time } from '../../ui/values.js';
import { Actor } from '../actor.js';
import { STATUSES } from './decision.js';
import { Feed } from './feed.js';
import { PermitLink } from './links.js';
import { costText } from './target.js';

const QUEUE: Column<Schemas['Permit']>[] = [
  {
    head: 'Worst case',
    kind: 'number wide',
    cell: (permit) => costText(permit, permit.projected_cost?.amount_micros),
  },
  { head: 'Expires', kind: 'wide', cell: ({ expires_at }) => <Time at={expires_at} /> },
  {
    head: 'Review',
    kind: 'actions',
    cell: ({ id }) => (
      <PermitLink id={id} className="button small">
        Review
      </PermitLink>
    ),
  },
];

const HISTORY: Column<Schemas['Permit']>[] = [
  { head: 'Status', kind: 'wide', cell: ({ status }) => <Clipped>{STATUSES[status]}</Clipped> },
  {
    head: 'Reviewer',
    kind: 'wide',
    cell: ({ review }) =>
      review?.reviews.map(({ actor_id }) => (
        <div key={actor_id}>
          <Actor id={actor_id} />
        </div>
      )),
  },
  {
    head: 'Note',
    kind: 'wide',
    cell: ({ review }) => <Clipped>{review?.reviews.at(-1)?.rationale ?? ''}</Clipped>,
  },
];

export function ApprovalsPage() {
  const isQueue = useLocation()[0] === '/approvals';
  return (
    <Page
      title="Approvals"
      note="Calls that a policy makes wait for a person. Nothing is sent until they are approved."
    >
      <Tabs label="Approvals" links={{ '/approvals': 'Queue', '/approvals/history': 'History' }} />
      <div className="card">
        <Feed
          filters={isQueue ? { status: 'awaiting_attestation' } : { challenged: true }}
          targetFirst={isQueue}
          columns={isQueue ? QUEUE : HISTORY}
          empty={
            <Empty title={isQueue ? 'Nothing is awaiting approval' : 'No call has needed approval'}>
              A policy rule that requires a review sends calls here.
            </Empty>
          }
        />
      </div>
    </Page>
  );
}
