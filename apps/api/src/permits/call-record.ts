import { z } from 'zod';
import { CLOSURE_STATUSES } from '#evidence';
import { describeFailure, failureCause } from './failures.js';
import type { Permit } from './permit.js';

/** Every other closure is a failure. A caller that leaves has not been failed. */
const OUTCOME_OF_CLOSURE = new Map<string, 'succeeded' | 'cancelled'>([
  ['closed', 'succeeded'],
  ['client_disconnected', 'cancelled'],
]);

export const FAILED_CLOSURES = CLOSURE_STATUSES.filter((status) => !OUTCOME_OF_CLOSURE.has(status));

export const callRecord = z
  .object({
    outcome: z
      .enum(['running', 'succeeded', 'failed', 'cancelled'])
      .describe('A call is `cancelled` if its caller left before the end, or its key was revoked.'),
    cached: z.boolean().describe("Keel's cache answered, so the provider was not called."),
    provider_status: z.int().nullable().describe("The provider's HTTP status, if it answered."),
    duration_ms: z.int().nullable().describe('From sending the request to the end of the reply.'),
    first_token_ms: z.int().nullable().describe("From sending the request to a stream's first output."),
    failure: z
      .object({
        cause: failureCause,
        message: z.string(),
        advice: z.string().describe('What to try.'),
      })
      .nullable()
      .describe('Why it failed, or that it was cancelled because its key was revoked.'),
  })
  .meta({ id: 'Call' });

/** How a permit's call went. Null unless Keel has made it, or is making it. */
export function toCallRecord({ state, signed }: Permit): z.infer<typeof callRecord> | null {
  const { closure_status: closure, call } = state;
  if (!closure && state.status !== 'dispatched') return null;
  const outcome = closure ? (OUTCOME_OF_CLOSURE.get(closure) ?? 'failed') : 'running';
  const { facts } = signed.resource_attributes_json;
  const provider_status = call?.provider_status ?? null;
  const failure = call?.failure ?? (outcome === 'failed' && ({ cause: 'unrecorded' } as const));
  return {
    outcome,
    cached: facts.cache_hit === true,
    provider_status,
    duration_ms: call?.duration_ms ?? null,
    first_token_ms: call?.first_token_ms ?? null,
    failure: failure ? describeFailure(failure, facts, provider_status) : null,
  };
}
