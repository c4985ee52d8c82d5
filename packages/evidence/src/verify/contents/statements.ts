import type { JsonObject } from '../../canonical.js';
import { objectOrEmpty, sameJson, sameTime } from '../values.js';
import { show, type VerificationFailure } from '../failure.js';
import { bareHash, permitFailure } from '../signed-permit.js';
import { payloadOf } from './entry.js';

/** The fields of a permit that chain events repeat. */
export const CHAINED_FIELDS = [
  'binding_canonical_hash',
  'first_decision',
  'decision',
  'reason',
  'resource_provider',
  'resource_model',
  'request_id',
  'sequence_number',
] as const;

/** The fields of a permit that never change, as a record names them. */
export const FIELDS = [
  ...CHAINED_FIELDS,
  'project_id',
  'parent_permit_id',
  'subject_type',
  'subject_id',
  'action_name',
  'resource_operation',
  'resource_modality',
  'max_output_tokens_requested',
  'estimated_input_tokens',
  'estimated_output_tokens',
  'request_fingerprint',
  'binding_request_hash',
  'constraints_json',
  'routing',
  'policy_id',
  'policy_version',
  'created_at',
  'expires_at',
] as const;
export type Field = (typeof FIELDS)[number];

/** What one part of a file says about a permit. It is silent on a field that is undefined. */
export type Statement = Partial<Record<Field, unknown>>;

/** A challenge is settled later, so it says nothing of the decision that a record shows. */
const decided = (decision: unknown) => (decision === 'challenge' ? undefined : decision);

export function recordSays(record: JsonObject): Statement {
  const permit = objectOrEmpty(record.permit);
  return { ...permit, sequence_number: record.sequence_number };
}

export function permitSays(permit: JsonObject): Statement {
  const claims = objectOrEmpty(permit.canonical_payload);
  const facts = objectOrEmpty(objectOrEmpty(permit.resource_attributes_json).facts);
  const attrs = objectOrEmpty(facts.attrs);
  // A record shows null for an attribute that the caller left out, or gave another type.
  const attribute = (name: string, type: string) =>
    facts.attrs && (typeof attrs[name] === type ? attrs[name] : null);
  return {
    binding_canonical_hash: permit.binding_canonical_hash,
    first_decision: claims.decision,
    decision: decided(claims.decision),
    reason: claims.reason,
    resource_provider: claims.provider,
    resource_model: claims.model,
    project_id: claims.project_id,
    parent_permit_id: claims.parent_permit_id,
    // The format signs only four subject types. The caller's own word is among the facts.
    subject_type: objectOrEmpty(facts.subject).type ?? claims.subject_type,
    subject_id: claims.subject_id,
    action_name: claims.action_name,
    resource_operation: claims.operation,
    resource_modality: attribute('modality', 'string'),
    max_output_tokens_requested: attribute('max_output_tokens_requested', 'number'),
    estimated_input_tokens: attrs.estimated_input_tokens,
    estimated_output_tokens: attrs.estimated_output_tokens,
    request_fingerprint: claims.request_fingerprint,
    binding_request_hash: claims.final_request_hash,
    constraints_json: claims.constraints,
    routing: claims.routing,
    policy_id: claims.policy_id,
    policy_version: claims.policy_version,
    created_at: claims.issued_at,
    expires_at: claims.expires_at,
  };
}

export function entrySays(entry: JsonObject): Statement | undefined {
  const payload = payloadOf(entry);
  if (entry.event_type === 'permit.closed')
    return { resource_provider: payload.provider ?? undefined, resource_model: payload.model ?? undefined };
  if (entry.event_type !== 'permit.evaluated') return undefined;
  return {
    binding_canonical_hash: payload.binding_canonical_hash,
    first_decision: payload.decision,
    decision: decided(payload.decision),
    reason: payload.reason_code ?? payload.reason,
    request_id: payload.request_id,
    sequence_number: entry.sequence_number,
  };
}

/** Whether two spellings of a field mean the same. */
export function agrees(field: Field, a: unknown, b: unknown): boolean {
  if (sameJson(a, b)) return true;
  if (field === 'created_at' || field === 'expires_at') return sameTime(a, b);
  return field === 'binding_request_hash' && bareHash(a) === bareHash(b);
}

export function disagreement(
  id: unknown,
  field: string,
  ...sides: [value: unknown, source: string][]
): VerificationFailure {
  const [first, second] = sides.map(([value, source]) => `${show(JSON.stringify(value))} in ${source}`);
  return permitFailure(id, 'STRICT_RECORD_MISMATCH', `has ${field} ${first}, but ${second}`);
}

/** Compares a record with a signed permit, where there is no chain to compare both with. */
export function compareWithSigned(record: JsonObject, permit: JsonObject): void {
  const { id } = objectOrEmpty(record.permit);
  const { permit_id: signedId } = objectOrEmpty(permit.canonical_payload);
  if (id !== undefined && id !== signedId)
    throw disagreement(signedId, 'id', [id, 'its record'], [signedId, 'its signed permit']);
  const [stated, signed] = [recordSays(record), permitSays(permit)];
  for (const field of FIELDS) {
    if (
      stated[field] === undefined ||
      signed[field] === undefined ||
      agrees(field, stated[field], signed[field])
    )
      continue;
    throw disagreement(id, field, [stated[field], 'its record'], [signed[field], 'its signed permit']);
  }
}
