import type { ClosureStatus } from '#evidence';
import type { Failure, FailureCause } from '../../permits/failures.js';
import type { Fault } from '../providers/blame.js';
import type { WireError } from '../providers/dialects.js';
import type { ProviderError } from '../providers/error-bodies.js';

const MAX_QUOTED_CHARACTERS = 1000;

/** Why an attempt has no whole reply: for its closure, for its permit's record, and for its caller. */
export interface Explanation {
  status: ClosureStatus;
  failure: Failure;
  error: WireError;
}

/** @param problem completes "The provider …", and quotes nothing that the provider sent */
export const explained = (status: ClosureStatus, cause: FailureCause, problem: string): Explanation => ({
  status,
  failure: { cause, problem },
  error: {
    status: status === 'timeout' ? 504 : 502,
    code: 'upstream_error',
    message: `The provider ${problem}.`,
  },
});

export const SERVER_STOPPED: Explanation = {
  status: 'timeout',
  failure: { cause: 'server_stopped' },
  error: {
    status: 503,
    code: 'service_unavailable',
    message: 'This server stopped before the reply was complete. Try again.',
  },
};

/** Its closure is that of a caller that left, so no other target is tried and the provider is not blamed. */
export const KEY_REVOKED: Explanation = {
  status: 'client_disconnected',
  failure: { cause: 'key_revoked' },
  error: {
    status: 401,
    code: 'unauthorized',
    message: 'This project key was revoked before the reply was complete.',
  },
};

const CAUSE_OF_STATUS = new Map<number, FailureCause>([
  [404, 'not_found'],
  [405, 'not_found'],
  [408, 'timeout'],
  [413, 'too_large'],
  [429, 'rate_limited'],
  [504, 'timeout'],
]);

/** What an error that the provider reported comes to. */
export function failureOf({ status, codes }: ProviderError, { blame }: Fault): Failure {
  if (blame === 'key') return { cause: status === 402 || status === 429 ? 'quota_exhausted' : 'key_refused' };
  if (codes.includes('context_length_exceeded')) return { cause: 'too_large' };
  if (codes.includes('model_not_found')) return { cause: 'not_found' };
  return {
    cause: CAUSE_OF_STATUS.get(status) ?? (blame === 'caller' ? 'request_refused' : 'provider_error'),
  };
}

/** A stream whose provider said why it ended. */
export function endedInError(reported: ProviderError, fault: Fault): Explanation {
  const { codes, message } = reported;
  return {
    status: 'provider_error',
    failure: failureOf(reported, fault),
    error: {
      status: 502,
      code: 'upstream_error',
      message: `The provider ended its reply with an error${message ? `: ${message.slice(0, MAX_QUOTED_CHARACTERS)}` : '.'}`,
      details: { provider_code: codes[0] },
    },
  };
}
