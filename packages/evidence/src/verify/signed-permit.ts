import { isJsonObject, type JsonObject } from '../canonical.js';
import { ED25519_PREFIX, deriveKeyId } from '../keys.js';
import type { Primitives } from '../primitives.js';
import { hashesTo, objectOrEmpty, sameTime } from './values.js';
import { VerificationFailure, show } from './failure.js';
import type { CanonicalForm } from './json/canonical-text.js';
import type { TrustedKey } from './key-manifest.js';
import type { SignatureCheck } from './runtime.js';

/** The payload keys that each binding version adds to the one before. */
const ADDED_KEYS = [
  `binding_version permit_id project_id parent_permit_id decision reason provider model operation action_name
   request_fingerprint constraints routing policy_id policy_version policy_snapshot_hash issued_at expires_at
   is_dry_run binding_key_id final_request_hash`,
  `binding_session_id binding_session_event_hash binding_project_anchor_hash permit_chain_role inherits_from
   authority_delta`,
  'spend_scope_hash',
  'delegation_policy_hash',
  '',
  'resource_attributes_canonical_hash',
  'authority_chain_digest quota_reservation_id subject_id subject_type account_id org_id',
];

interface Version {
  number: number;
  keys: string[];
  form: CanonicalForm;
}

const VERSIONS = new Map<unknown, Version>(
  ADDED_KEYS.map((_, index) => {
    const keys = ADDED_KEYS.slice(0, index + 1).flatMap((added) => added.match(/\w+/g) ?? []);
    return [`v${index + 1}`, { number: index + 1, keys, form: index < 4 ? 'legacy' : 'rfc8785' }];
  }),
);

const DECISIONS = new Set<unknown>(['allow', 'deny', 'challenge']);
const SUBJECT_TYPES = new Set<unknown>(['agent', 'user', 'service_principal', 'system']);
const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** Left out of an attached request body before it is hashed, compared by their letters and digits. */
const VOLATILE_KEYS = new Set(
  `requestid traceid spanid idempotencykey keelrequestid xrequestid xkeeltimestamp timestamp keelidempotencykey
   authorization apikey xapikey openaiapikey anthropicapikey xgoogapikey proxyauthorization`.match(/\w+/g),
);

/** Deletes in place, since the legacy form needs the very objects that were parsed. */
function dropVolatileKeys(value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  for (const [key, member] of Object.entries(value)) {
    if (VOLATILE_KEYS.has(key.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')))
      Reflect.deleteProperty(value, key);
    else dropVolatileKeys(member);
  }
}

/** A request hash as readers compare it. */
export function bareHash(hash: unknown): unknown {
  return typeof hash === 'string' ? hash.toLowerCase().replace(/^sha256:/, '') : hash;
}

export function permitFailure(permitId: unknown, code: string, detail: string): VerificationFailure {
  return new VerificationFailure(code, `permit_id=${show(permitId)} ${detail}`);
}

const isText = (value: unknown) => typeof value === 'string' && value !== '';

function checkShape(permit: JsonObject, payload: JsonObject): Version {
  const fail = (code: string, detail: string) =>
    permitFailure(payload.permit_id, `PERMIT_DECISION_${code}`, detail);
  if (!isJsonObject(permit.canonical_payload)) throw fail('EVIDENCE_MISSING', 'has no canonical_payload');
  if (
    permit.artifact_type !== 'permit_decision_binding' ||
    permit.artifact_version !== 'permit.decision.v1'
  ) {
    throw fail('SCHEMA_INVALID', 'is not a permit_decision_binding of version permit.decision.v1');
  }
  const version = VERSIONS.get(payload.binding_version);
  if (!version) throw fail('UNSUPPORTED_BINDING_VERSION', `binding_version=${show(payload.binding_version)}`);
  const hasSubject = version.number >= 7;
  const missing =
    version.keys.find((key) => payload[key] === undefined) ??
    ['permit_id', 'project_id', 'issued_at', 'binding_key_id'].find((key) => !isText(payload[key])) ??
    ['binding_canonical_hash', 'binding_signature'].find((key) => !isText(permit[key])) ??
    (hasSubject && !isText(payload.subject_id) ? 'subject_id' : undefined);
  if (missing) throw fail('EVIDENCE_MISSING', `has no ${missing}`);
  const keys = Object.keys(payload);
  if (keys.length > version.keys.length) {
    throw fail(
      'SCHEMA_INVALID',
      `signs the unknown key ${show(keys.find((key) => !version.keys.includes(key)))}`,
    );
  }
  const isUuidOrNull = (id: unknown) => id == null || (typeof id === 'string' && UUID.test(id));
  const invalid =
    (!DECISIONS.has(payload.decision) && 'decision') ||
    (hasSubject && !SUBJECT_TYPES.has(payload.subject_type) && 'subject_type') ||
    ['account_id', 'org_id'].find((key) => !isUuidOrNull(payload[key]));
  if (invalid) throw fail('SCHEMA_INVALID', `${invalid}=${show(payload[invalid])} is not a valid value`);
  return version;
}

function checkHashes(
  primitives: Primitives,
  permit: JsonObject,
  payload: JsonObject,
  version: Version,
): string {
  const fail = (code: string, detail: string) => permitFailure(payload.permit_id, code, detail);
  const hash = permit.binding_canonical_hash;
  if (!hashesTo(primitives, hash, payload, version.form)) {
    throw fail('PERMIT_DECISION_CANONICAL_HASH_MISMATCH', 'has a payload other than the one that was hashed');
  }
  const body = permit.binding_request_body;
  dropVolatileKeys(body);
  if (body != null && !hashesTo(primitives, bareHash(payload.final_request_hash), body, version.form)) {
    throw fail(
      `permit.binding.v${version.number}.wire_body_hash_mismatch`,
      'permits another request than the one attached',
    );
  }
  if (
    version.number >= 6 &&
    !hashesTo(primitives, payload.resource_attributes_canonical_hash, permit.resource_attributes_json)
  ) {
    const code = `permit.binding.v${version.number}.resource_attributes_canonical_hash_mismatch`;
    throw fail(code, 'has other resource_attributes_json than it signs');
  }
  const copies = {
    binding_version: 'binding_version',
    binding_key_id: 'binding_key_id',
    expected_decision: 'decision',
  };
  for (const [outer, inner] of Object.entries(copies)) {
    if (permit[outer] != null && permit[outer] !== payload[inner]) {
      throw fail('PERMIT_DECISION_CANONICAL_PAYLOAD_MISMATCH', `has a ${outer} other than the signed one`);
    }
  }
  return hash;
}

const derivedIds = new WeakMap<TrustedKey, string>();

/** The id that permits and closures must give for `key`. */
export function bindingKeyId(primitives: Primitives, key: TrustedKey): string {
  const id = derivedIds.get(key) ?? deriveKeyId(primitives, key.publicKey, 'permit_binding_signing');
  derivedIds.set(key, id);
  return id;
}

/** Everything about a signed permit but its key and signature. Gives the text that must have been signed. */
export function checkPermitBody(primitives: Primitives, permit: JsonObject): string {
  const payload = objectOrEmpty(permit.canonical_payload);
  return checkHashes(primitives, permit, payload, checkShape(permit, payload));
}

/** The one copy of a signed value that Keel's public verifier does not compare. */
export function checkCopiedTime({ binding_issued_at: copy, canonical_payload: payload }: JsonObject): void {
  const { permit_id: id, issued_at: signed } = objectOrEmpty(payload);
  if (copy == null || sameTime(copy, signed)) return;
  throw permitFailure(id, 'STRICT_PERMIT_MISMATCH', 'has a binding_issued_at other than the signed time');
}

export function forgedPermit(permitId: unknown): VerificationFailure {
  return permitFailure(
    permitId,
    'PERMIT_DECISION_SIGNATURE_INVALID',
    'has a signature that its key did not make',
  );
}

/** Finds a permit's key. The signature is left to the caller, who may check many at once. */
export function permitSignature(
  primitives: Primitives,
  permit: JsonObject,
  hash: string,
  findKey: (keyId: unknown) => TrustedKey,
): { key: TrustedKey; check: SignatureCheck } {
  const { permit_id: id, binding_key_id: keyId } = objectOrEmpty(permit.canonical_payload);
  let key: TrustedKey;
  try {
    key = findKey(keyId);
  } catch (error) {
    throw permitFailure(id, 'PERMIT_DECISION_UNTRUSTED_KEY', (error as Error).message);
  }
  if (bindingKeyId(primitives, key) !== keyId) {
    throw permitFailure(
      id,
      'PERMIT_DECISION_KEY_ID_MISMATCH',
      `names key ${show(keyId)}, which is not the trusted key`,
    );
  }
  const signature = permit.binding_signature as string;
  if (!signature.startsWith(ED25519_PREFIX)) throw forgedPermit(id);
  return { key, check: { publicKey: key.publicKey, message: hash, signature } };
}
