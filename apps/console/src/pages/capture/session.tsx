import { useInfiniteQuery } from '@tanstack/react-query';
import { Link, useLocation } from 'wouter';
import type { Schemas } from '#sdk';
import { useWorkspace } from '../../api/workspace.js';
import { dollars } from '../../text/money.js';
import { count } from '../../text/words.js';
import { Card, Page } from '../../ui/page.js';
import { Loaded, Notice } from '../../ui/states.js';
import { More } from '../../ui/table.js';
import { Badge, Clipped, Stat, Time } from '../../ui/values.js';
import { Decision } from '../activity/decision.js';
import { PermitLink, SubjectLink } from '../activity/links.js';
import { ToolName, toolPrice } from '../activity/target.js';
import { Checks } from './checks.js';
import { Conversation } from './conversation.js';
import { Erase } from './erase.js';

type Call = Schemas['CapturedCall'];

/** Each reading goes on the chain, so nothing but a person asks for one, and no text outlives the page. */
function useCalls(id: string) {
  const { keel, project } = useWorkspace();
  return useInfiniteQuery({
    queryKey: [project.id, 'capture session', id],
    queryFn: ({ pageParam: cursor }) =>
      keel.request('get', '/v1/capture-sessions/{id}', { params: { id }, query: { cursor } }),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: (page) => page.next_cursor,
    staleTime: 'static',
    gcTime: 0,
  });
}

function Trouble({ call: { decision, call } }: { call: Call }) {
  if (decision !== 'allow') return <Decision is={decision} />;
  if (call?.outcome === 'cancelled') return <Badge>Cancelled</Badge>;
  if (call?.failure?.cause === 'result_blocked') return <Badge tone="warn">Result withheld</Badge>;
  return call?.outcome === 'failed' && <Badge tone="bad">Failed</Badge>;
}

function CallCard({ call, number }: { call: Call; number: number }) {
  const { input_tokens: input, output_tokens: output, cost_usd_micros: cost } = call;
  const isTool = call.kind === 'tool';
  const [Name, priced] = isTool ? [ToolName, toolPrice] : [Clipped, dollars];
  return (
    <Card
      title={`Call ${number}`}
      note={
        <>
          <Time at={call.created_at} /> · <Name>{call.model}</Name>
          {!isTool && input !== null && ` · ${count(input)} tokens in, ${count(output ?? 0)} out`}
        </>
      }
      actions={
        <>
          <Trouble call={call} />
          {cost !== null && <strong>{priced(cost)}</strong>}
          <PermitLink id={call.permit_id} className="">
            Permit
          </PermitLink>
        </>
      }
    >
      <div className="padded stack">
        <Conversation of={call} />
        {call.call?.failure && (
          <Notice tone="bad">
            {call.call.failure.message} {call.call.failure.advice}
          </Notice>
        )}
        <Checks bodies={call.bodies} kind={call.kind} />
      </div>
    </Card>
  );
}

export function SessionPage({ id }: { id: string }) {
  const [, navigate] = useLocation();
  const calls = useCalls(id);
  const session = calls.data?.pages.at(-1)?.session;
  return (
    <Page
      title="Session"
      note={
        <>
          {session && (
            <>
              <SubjectLink of={session} /> ·{' '}
            </>
          )}
          Each call shows only what it adds. Your reading goes on the chain.{' '}
          <Link href="/sessions">All sessions</Link>
        </>
      }
      actions={
        session && (
          <>
            <button type="button" aria-disabled={calls.isFetching} onClick={() => void calls.refetch()}>
              Refresh
            </button>
            <Erase label="Erase session" what={{ session_id: id }} onErased={() => navigate('/sessions')}>
              Every request and reply of this session is erased.
            </Erase>
          </>
        )
      }
    >
      {session && (
        <div className="stats">
          <Stat label="Cost" value={dollars(session.cost_usd_micros)} />
          <Stat
            label="Calls"
            value={count(session.calls)}
            note={session.named_by ? `Grouped by ${session.named_by}` : 'Grouped by their history'}
          />
          <Stat label="Failed or denied" value={count(session.failed_calls)} />
        </div>
      )}
      <Loaded query={calls}>
        {({ pages }) =>
          pages
            .flatMap(({ items }) => items)
            .map((call, index) => <CallCard key={call.permit_id} call={call} number={index + 1} />)
        }
      </Loaded>
      <More pages={calls} />
    </Page>
  );
}
