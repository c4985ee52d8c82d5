import { z } from 'zod';
import type { Facts } from '#policy';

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
    'tool_error',
    'result_blocked',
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
  tool_error: ['reported that the tool failed', "The tool's own message went to the agent, as its result."],
  result_blocked: [
    'sent a result that the firewall withheld',
    'The tool did run. To pass such results on with the match masked, set prompt_firewall.tool_results to mask.',
  ],
  unrecorded: [
    'did not complete the call, which was made before Keel kept causes',
    "The call's closure, in its timeline, has the provider's status.",
  ],
};

const CHECK_SERVER =
  "Check the server's address and credentials. `keel mcp list` shows whether it can be reached.";

/** Where the advice about a provider does not suit an MCP server. */
const TOOL_ADVICE: Partial<Record<FailureCause, string>> = {
  unreachable: CHECK_SERVER,
  key_refused: CHECK_SERVER,
  not_found: CHECK_SERVER,
  bad_reply: CHECK_SERVER,
  timeout: 'Try again. For a slow tool, raise KEEL_MCP_TIMEOUT_SECONDS.',
  too_large: 'Ask the tool for less at a time.',
  rate_limited: 'Wait and try again.',
  request_refused: "Correct the request. The server's own message went to the agent.",
  provider_error: "Try again, and see the server's log.",
};

/** A failure in words, for whoever must put it right. */
export function describeFailure(
  { cause, problem }: Failure,
  { kind, provider, attrs }: Facts,
  status: number | null,
) {
  const [usual, advice] = WORDS[cause];
  const answered = status !== null && status >= 300 ? ` (HTTP ${status})` : '';
  const upstream = kind === 'tool' ? `MCP server ${String(attrs.server)}` : `provider ${provider}`;
  return {
    cause,
    message: `The ${upstream} ${problem ?? usual}${answered}.`,
    advice: (kind === 'tool' && TOOL_ADVICE[cause]) || advice,
  };
}
