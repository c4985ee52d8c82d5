import { Link } from 'wouter';
import type { Schemas } from '#sdk';
import { elapsed } from '../../text/words.js';
import { Card } from '../../ui/page.js';
import { Notice } from '../../ui/states.js';
import { Badge, Facts, type Tone } from '../../ui/values.js';
import { serverHref } from '../tools/links.js';
import { Decision, STATUSES } from './decision.js';
import { toolCallOf } from './tool-call.js';

type Call = Schemas['Call'];

const OUTCOMES: Record<Call['outcome'], [Tone, string]> = {
  running: ['info', 'Running'],
  succeeded: ['good', 'Succeeded'],
  failed: ['bad', 'Failed'],
  cancelled: ['plain', 'Cancelled'],
};

const CAUSES: Record<Schemas['FailureCause'], string> = {
  unreachable: 'Provider not reached',
  timeout: 'Timed out',
  key_refused: 'Provider key refused',
  quota_exhausted: 'Out of credit or quota',
  not_found: 'No such model or path',
  rate_limited: "Provider's rate limit",
  too_large: 'Request too large',
  request_refused: 'Request refused',
  provider_error: "Provider's own error",
  bad_reply: 'Unreadable reply',
  cut_short: 'Reply cut short',
  server_stopped: 'Server stopped',
  never_sent: 'Never sent',
  key_revoked: 'Its key was revoked',
  tool_error: 'The tool reported an error',
  result_blocked: 'Result withheld by the firewall',
  unrecorded: 'Cause not recorded',
};

/** Where the words about a provider do not suit an MCP server. */
const TOOL_CAUSES: Partial<typeof CAUSES> = {
  unreachable: 'Server not reached',
  key_refused: 'Credentials refused',
  not_found: 'No such address',
  rate_limited: "Server's rate limit",
  too_large: 'Too large',
  provider_error: "Server's own error",
  server_stopped: 'Keel stopped',
};

export const causeText = (cause: Schemas['FailureCause'], ofTool: boolean) =>
  (ofTool && TOOL_CAUSES[cause]) || CAUSES[cause];

/** The causes that the settings of a provider or a server can put right. */
const IN_SETTINGS: Schemas['FailureCause'][] = [
  'unreachable',
  'key_refused',
  'quota_exhausted',
  'not_found',
  'bad_reply',
];

/** How a request stands: how its call went if Keel made one, and otherwise what was decided. */
export function Outcome({
  call,
  decision,
}: {
  call?: Call['outcome'] | null;
  decision: Schemas['Permit']['display_decision'];
}) {
  if (!call) return <Decision is={decision} />;
  const [tone, word] = OUTCOMES[call];
  return <Badge tone={tone}>{word}</Badge>;
}

/** What there is to add to a request's outcome, in a few words. */
export function detailOf(permit: Schemas['Permit']): string {
  const { call, decision, message, status } = permit;
  if (!call) return decision === 'allow' ? STATUSES[status] : message;
  const { failure, provider_status: answered } = call;
  if (failure)
    return (
      causeText(failure.cause, toolCallOf(permit) !== undefined) +
      (answered && answered >= 300 ? ` (${answered})` : '')
    );
  if (call.outcome === 'cancelled') return 'The caller left';
  return call.cached ? 'From the cache' : '';
}

export function FailureNotice({
  permit,
  failure: { cause, message, advice },
}: {
  permit: Schemas['Permit'];
  failure: NonNullable<Call['failure']>;
}) {
  const server = toolCallOf(permit)?.server;
  const settings = server ? (
    <Link href={serverHref(server)}>Open the server</Link>
  ) : (
    <Link href="/settings/providers">Open providers</Link>
  );
  return (
    <Notice tone="bad">
      <p>
        <strong>{message}</strong>
      </p>
      <p>
        {advice} {IN_SETTINGS.includes(cause) && settings}
      </p>
    </Notice>
  );
}

export function CallCard({ permit, call }: { permit: Schemas['Permit']; call: Call }) {
  const { failure, duration_ms: duration, first_token_ms: firstToken } = call;
  return (
    <Card title="Call" actions={<Outcome call={call.outcome} decision={permit.display_decision} />}>
      <div className="padded stack">
        {failure && <FailureNotice permit={permit} failure={failure} />}
        <Facts
          of={{
            Result: (!failure && detailOf(permit)) || null,
            'Provider status':
              !toolCallOf(permit) &&
              (call.provider_status ?? (failure?.cause === 'unreachable' && 'No answer')),
            Duration: duration !== null && elapsed(duration),
            'First token': firstToken !== null && elapsed(firstToken),
          }}
        />
      </div>
    </Card>
  );
}
