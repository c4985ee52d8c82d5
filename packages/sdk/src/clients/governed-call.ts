import type { CallOptions, Subject } from '../api.js';
import { contextHeader, randomId, subjectHeader } from '../connection.js';
import type { Call } from '../transport.js';

export interface GovernedCallOptions extends CallOptions {
  /** Generated if absent. Every retry carries the same one, so the provider is paid once. */
  idempotencyKey?: string;
  /** Whom the call is for. Defaults to the key's own subject. */
  subject?: Subject;
  /** Labels for rules to read, such as `{ tier: 'free' }`. */
  context?: Record<string, unknown>;
  /** The budget envelope to charge. */
  budgetEnvelopeId?: string;
  /** Makes, once, the very call that was challenged under this permit and has since been approved. */
  approvedPermitId?: string;
}

export function governedCall(body: unknown, given: GovernedCallOptions = {}): Call {
  const { idempotencyKey, subject, context, budgetEnvelopeId, approvedPermitId, ...options } = given;
  const headers = {
    'idempotency-key': idempotencyKey ?? randomId(),
    ...subjectHeader(subject),
    ...contextHeader(context),
    ...(budgetEnvelopeId && { 'x-keel-budget-envelope-id': budgetEnvelopeId }),
    ...(approvedPermitId && { 'x-keel-approved-permit-id': approvedPermitId }),
    ...options.headers,
  };
  return { ...options, headers, body, governed: true, repeatable: true };
}
