import { z } from 'zod';

/** Why a call that Keel made did not work. Providers' own words are never kept, since they can quote the prompt. */
export const failureCause = z
  .enum([
    'unreachable',
    'timeout',
    'key_refused',
    'quota_exhausted',
    'not_found',
    'rate_limited',
    'too_large',
    'request_refused',
    'provider_error',
    'bad_reply',
    'cut_short',
    'server_stopped',
    'never_sent',
    'key_revoked',
    'unrecorded',
  ])
  .meta({ id: 'FailureCause' });
export type FailureCause = z.infer<typeof failureCause>;

export interface Failure {
  cause: FailureCause;
  /** Keel's own, more exact, words for it. They complete "The provider …". */
  problem?: string;
}

const FALLBACK = 'A virtual model can fall back to another provider.';
const SEE_REPLY = "The provider's own message went to the caller, in the reply.";

/** What happened, after the provider's name, and what to try. */
const WORDS: Record<FailureCause, [problem: string, advice: string]> = {
  unreachable: [
    'was not reached',
    `Check the provider's base URL, and that it is running and can be reached from this server. ${FALLBACK}`,
  ],
  timeout: [
    'did not finish in time',
    'Try again, or ask for a shorter reply. For a slow model, raise KEEL_PROVIDER_TIMEOUT_SECONDS or KEEL_STREAM_IDLE_SECONDS.',
  ],
  key_refused: [
    'refused the provider key',
    'Check that the key is right, may use this model and has credit, then save it again.',
  ],
  quota_exhausted: [
    'has no credit or quota left for the provider key',
    "Add credit or raise the limit in the provider's own account, or save another key.",
  ],
  not_found: [
    'has no such model or path',
    "Check the model's name, and the provider's base URL: most OpenAI-compatible servers need it to end in /v1.",
  ],
  rate_limited: [
    'is limiting the rate of calls',
    `Wait and try again, or raise the limit in the provider's own account. ${FALLBACK}`,
  ],
  too_large: ['found the request too large', 'Shorten the prompt, or use a model with a longer context.'],
  request_refused: ['refused the request', `Correct the request. ${SEE_REPLY}`],
  provider_error: ['had an error of its own', `Try again, and see the provider's status page. ${FALLBACK}`],
  bad_reply: [
    'sent a reply that Keel cannot read',
    "Check that the provider's base URL is its API, and not a web page or a proxy's sign-in.",
  ],
  cut_short: [
    'stopped before its reply was complete',
    'Try again. If it keeps happening, look for a proxy that closes long connections.',
  ],
  server_stopped: [
    'had not finished when the Keel server stopped',
    "Try again. The server's log says why it stopped.",
  ],
  never_sent: [
    'was never called: Keel could not start the call',
    "Try again; nothing was charged. For a job, read the job's error. Otherwise see the server's log.",
  ],
  key_revoked: [
    "had not finished when the caller's key was revoked",
    'Give the caller another key, if it should go on.',
  ],
  unrecorded: [
    'did not complete the call, which was made before Keel kept causes',
    "The call's closure, in its timeline, has the provider's status.",
  ],
};

/** A failure in words, for whoever must put it right. */
export function describeFailure({ cause, problem }: Failure, provider: string, status: number | null) {
  const [usual, advice] = WORDS[cause];
  const answered = status !== null && status >= 300 ? ` (HTTP ${status})` : '';
  return { cause, message: `The provider ${provider} ${problem ?? usual}${answered}.`, advice };
}
