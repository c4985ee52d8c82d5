import { Link } from 'wouter';
import type { Schemas } from '#sdk';
import { elapsed } from '../../text/words.js';
import { Card } from '../../ui/page.js';
import { Notice } from '../../ui/states.js';
import { Badge, Facts, type Tone } from '../../ui/values.js';
import { Decision, STATUSES } from './decision.js';

type Call = Schemas['Call'];

const OUTCOMES: Record<Call['outcome'], [Tone, string]> = {
  running: ['info', 'Running'],
  succeeded: ['good', 'Succeeded'],
  failed: ['bad', 'Failed'],
  cancelled: ['plain', 'Cancelled'],
};

export const CAUSES: Record<Schemas['FailureCause'], string> = {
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
  unrecorded: 'Cause not recorded',
};

/** The causes that a provider's settings can put right. */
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
export function detailOf({ call, decision, message, status }: Schemas['Permit']): string {
  if (!call) return decision === 'allow' ? STATUSES[status] : message;
  const { failure, provider_status: answered } = call;
  if (failure) return CAUSES[failure.cause] + (answered && answered >= 300 ? ` (${answered})` : '');
  if (call.outcome === 'cancelled') return 'The caller left';
  return call.cached ? 'From the cache' : '';
}

export function FailureNotice({
  failure: { cause, message, advice },
}: {
  failure: NonNullable<Call['failure']>;
}) {
  return (
    <Notice tone="bad">
      <p>
        <strong>{message}</strong>
      </p>
      <p>
        {advice} {IN_SETTINGS.includes(cause) && <Link href="/settings/providers">Open providers</Link>}
      </p>
    </Notice>
  );
}

export function CallCard({ permit, call }: { permit: Schemas['Permit']; call: Call }) {
  const { failure, duration_ms: duration, first_token_ms: firstToken } = call;
  return (
    <Card title="Call" actions={<Outcome call={call.outcome} decision={permit.display_decision} />}>
      <div className="padded stack">
        {failure && <FailureNotice failure={failure} />}
        <Facts
          of={{
            Result: (!failure && detailOf(permit)) || null,
            'Provider status': call.provider_status ?? (failure?.cause === 'unreachable' && 'No answer'),
            Duration: duration !== null && elapsed(duration),
            'First token': firstToken !== null && elapsed(firstToken),
          }}
        />
      </div>
    </Card>
  );
}
