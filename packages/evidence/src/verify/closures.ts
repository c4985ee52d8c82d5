import { canonicalHash, isJsonObject, type JsonObject } from '../canonical.js';
import { DIGEST_SEMANTICS } from '../closure.js';
import { deriveKeyId, isSignedBy } from '../keys.js';
import type { Primitives } from '../primitives.js';
import { VerificationFailure } from './failure.js';
import type { KeyManifest } from './key-manifest.js';

export interface ClosureSummary {
  scopes: Set<unknown>;
  closures: number;
  responseDigests: number;
  dispatchDigests: number;
}

const RESPONSE_DIGESTS = ['provider_response_digest_v1', 'client_response_digest_v1'];
const CARRIERS = new Set<unknown>([
  'execution.completed',
  'provider.response.received',
  'client.response.delivered',
]);
const SIGNED_FIELDS = [
  ...[
    'binding_version',
    'binding_key_id',
    'permit_id',
    'execution_id',
    'correlation_id',
    'provider',
    'model',
  ],
  ...[
    'closure_status',
    'status_code',
    'provider_response_id',
    'dispatch_request_digest_v1',
    ...RESPONSE_DIGESTS,
  ],
  ...['request_created_at', 'started_at', 'completed_at', 'provider_response_received_at'],
  ...['client_response_delivered_at', 'closure_signed_at', ...Object.keys(DIGEST_SEMANTICS)],
];

const objectOrEmpty = (value: unknown): JsonObject => (isJsonObject(value) ? value : {});

function isAuthentic(primitives: Primitives, closure: JsonObject, keys: KeyManifest): boolean {
  if (!SIGNED_FIELDS.every((field) => field in closure)) return false;
  const hash = canonicalHash(
    primitives,
    Object.fromEntries(SIGNED_FIELDS.map((name) => [name, closure[name]])),
  );
  const { publicKey } = keys.byTime('permit_binding_signing', closure.closure_signed_at);
  return (
    hash === closure.closure_canonical_hash &&
    closure.binding_key_id === deriveKeyId(primitives, publicKey, 'permit_binding_signing') &&
    isSignedBy(primitives, publicKey, hash, closure.closure_signature_b64)
  );
}

/** Layer 3: each closure is signed, and names the request that was permitted and the replies that were recorded. */
export function verifyClosures(
  primitives: Primitives,
  { records, entries }: { records: JsonObject[]; entries: JsonObject[] },
  keys: KeyManifest,
): ClosureSummary {
  const summary: ClosureSummary = { scopes: new Set(), closures: 0, responseDigests: 0, dispatchDigests: 0 };
  const permits = new Map(
    records.map((record) => objectOrEmpty(record.permit)).map((each) => [each.id, each]),
  );
  const carried = new Map<unknown, JsonObject>();
  for (const entry of entries) {
    const payload = objectOrEmpty(entry.payload_json);
    const permitId = payload.permit_id;
    if (CARRIERS.has(entry.event_type)) carried.set(permitId, { ...carried.get(permitId), ...payload });
    if (entry.event_type !== 'permit.closed') continue;

    const fail = (code: string, detail: string) =>
      new VerificationFailure(
        code,
        `event_id=${String(entry.event_id)} permit_id=${String(permitId)} ${detail}`,
      );
    const compare = (field: string, recorded: unknown, mismatch: string): number => {
      if (payload[field] == null && payload.closure_status !== 'closed') return 0;
      if (payload[field] == null || recorded == null) throw fail('WALK_CLOSURE_DIGEST_MISSING', field);
      if (payload[field] !== recorded) throw fail(mismatch, field);
      return 1;
    };
    if (payload.binding_version !== 'closure_v2')
      throw fail('WALK_UNKNOWN_CLOSURE_FORMAT', 'binding_version');
    if (!isAuthentic(primitives, payload, keys))
      throw fail('WALK_CLOSURE_SIGNATURE_INVALID', 'closure_signature_b64');
    const permitted = permits.get(permitId)?.binding_request_hash;
    summary.dispatchDigests += compare(
      'dispatch_request_digest_v1',
      permitted,
      'WALK_CLOSURE_DISPATCH_DIGEST_MISMATCH',
    );
    for (const field of RESPONSE_DIGESTS) {
      summary.responseDigests += compare(
        field,
        carried.get(permitId)?.[field],
        'WALK_CLOSURE_DIGEST_MISMATCH',
      );
    }
    summary.scopes.add(entry.chain_scope);
    summary.closures += 1;
  }
  return summary;
}
