import type { ProviderError } from './error-bodies.js';
import { objectAt, objectsAt } from './reply-fields.js';

/**
 * Who must change for an attempt to work. The `caller` would fail again anywhere. A `key` is refused, out of
 * credit or too small for the request, so only another can help. The `provider` may work at the next try.
 */
export type Blame = 'caller' | 'key' | 'provider';

/** Why an attempt failed. */
export interface Fault {
  blame: Blame;
  /** How long the provider asked to be left alone. */
  retryAfterMs?: number;
}

const KEY_STATUSES = [401, 402, 403];
/** Bedrock's 424 is a fault of the model, and Groq's 498 a tier with no room. */
const PROVIDER_STATUSES = [408, 424, 429, 498];

/** These come with a 400 or a 429. */
const KEY_CODES = new Set<unknown>([
  // OpenAI
  'insufficient_quota',
  'billing_hard_limit_reached',
  'billing_not_active',
  'project_spend_limit_exceeded',
  // Gemini, which also names a country that it does not serve or an account with no billing this way
  'API_KEY_INVALID',
  'FAILED_PRECONDITION',
  // Kimi, Qwen and GLM
  'exceeded_current_quota_error',
  'Arrearage',
  '1113',
]);

/**
 * For refusals with no code of their own. Each must open the message, since a provider may quote the request.
 * Anthropic opens with the name of an unknown field, and follows that with a colon.
 */
const KEY_MESSAGES = [
  /^(Your credit balance is too low|You have reached your specified|This organization has been disabled)(?!.*: )/s,
  /^API key (not valid|expired)\.(?!.*: )/s,
  /^Incorrect API key provided: \S+ You can obtain/,
  /^Request too large for .* per (min|day)/,
];

/** Gemini answers 403 for a file or a cache that does not exist. */
const UNKNOWN_RESOURCE = /^(You do not have permission to access the File|CachedContent not found)/;

const MESSAGE_CHARACTERS_READ = 500;

function blameOf({ status, codes, message, members }: ProviderError): Blame {
  const opening = message.slice(0, MESSAGE_CHARACTERS_READ);
  // OpenRouter answers 403 for a prompt that its moderation flags.
  if (objectAt(members.metadata).flagged_input != null || UNKNOWN_RESOURCE.test(opening)) return 'caller';
  const reasons = objectsAt(members.details).map(({ reason }) => reason);
  if (
    KEY_STATUSES.includes(status) ||
    [...codes, ...reasons].some((code) => KEY_CODES.has(code)) ||
    (message === opening && KEY_MESSAGES.some((pattern) => pattern.test(message)))
  )
    return 'key';
  return status >= 500 || PROVIDER_STATUSES.includes(status) ? 'provider' : 'caller';
}

const NUMBER = /^\d{1,12}(\.\d+)?$/;
const MS_PER_UNIT: Record<string, number> = { ms: 1, s: 1000 };

function durationMs(text: unknown, pattern: RegExp): number | undefined {
  const [, amount = '', unit = ''] = (typeof text === 'string' && pattern.exec(text)) || [];
  return NUMBER.test(amount) ? Number(amount) * (MS_PER_UNIT[unit] ?? 1000) : undefined;
}

function retryAfterMs(error: ProviderError, headers: Record<string, string>): number | undefined {
  const { 'retry-after-ms': exact = '', 'retry-after': after = '' } = headers;
  if (NUMBER.test(exact)) return Number(exact);
  if (NUMBER.test(after)) return Number(after) * 1000;
  const date = after.endsWith(' GMT') ? Date.parse(after) : NaN;
  if (!Number.isNaN(date)) return Math.max(0, date - Date.now());
  const retryInfo = objectsAt(error.members.details).find(({ retryDelay }) => retryDelay);
  if (retryInfo) return durationMs(retryInfo.retryDelay, /^([\d.]+)(s)$/);
  // Inside a stream there is no header to say it in.
  return error.status === 429
    ? durationMs(error.message, /try again in ([\d.]{1,20}) ?(ms|seconds?|s)\b/i)
    : undefined;
}

export function faultOf(error: ProviderError, headers: Record<string, string>): Fault {
  const blame = blameOf(error);
  return blame === 'provider' ? { blame, retryAfterMs: retryAfterMs(error, headers) } : { blame };
}
