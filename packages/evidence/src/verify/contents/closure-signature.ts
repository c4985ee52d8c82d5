import type { JsonObject } from '../../canonical.js';
import { DIGEST_SEMANTICS } from '../../closure.js';
import type { Primitives } from '../../primitives.js';
import { hashesTo } from '../values.js';
import { VerificationFailure, show } from '../failure.js';
import type { CanonicalForm } from '../json/canonical-text.js';
import type { KeyManifest, TrustedKey } from '../key-manifest.js';
import type { SignatureCheck } from '../runtime.js';
import { bindingKeyId } from '../signed-permit.js';
import { textOrNull } from './entry.js';

const SIGNED_FIELDS = [
  ...`binding_version binding_key_id permit_id execution_id correlation_id provider model closure_status status_code
      provider_response_id dispatch_request_digest_v1 provider_response_digest_v1 client_response_digest_v1
      request_created_at started_at completed_at provider_response_received_at client_response_delivered_at
      closure_signed_at`.split(/\s+/),
  ...Object.keys(DIGEST_SEMANTICS),
].sort();

export interface ClosureFormat {
  form: CanonicalForm;
  fields: string[];
  namesRequest: boolean;
}

export const CLOSURE_FORMATS = new Map<unknown, ClosureFormat>([
  [
    'closure_v1',
    {
      form: 'legacy',
      fields: SIGNED_FIELDS.filter((field) => !field.startsWith('dispatch_')),
      namesRequest: false,
    },
  ],
  ['closure_v2', { form: 'legacy', fields: SIGNED_FIELDS, namesRequest: true }],
  ['closure_v3', { form: 'rfc8785', fields: SIGNED_FIELDS, namesRequest: true }],
]);

export function invalidClosure(
  subject: string,
  why = 'has a signature that its key did not make',
): VerificationFailure {
  return new VerificationFailure('WALK_CLOSURE_SIGNATURE_INVALID', `${subject} ${why}`);
}

/**
 * Checks a closure's hash and finds its key. The signature is left to the caller, who checks many at once.
 *
 * @param subject names the closure in messages
 */
export function closureSignature(
  primitives: Primitives,
  keys: KeyManifest | undefined,
  closure: JsonObject,
  { form, fields }: ClosureFormat,
  subject: string,
): { key: TrustedKey; check: SignatureCheck } {
  const missing = fields.find((field) => closure[field] === undefined);
  if (missing) throw invalidClosure(subject, `has no ${missing}`);
  if (textOrNull(closure.permit_id) === null) throw invalidClosure(subject, 'names no permit');
  const hash = textOrNull(closure.closure_canonical_hash) ?? closure.binding_canonical_hash;
  const signed = closure.usage_reported_at === undefined ? fields : [...fields, 'usage_reported_at'];
  if (!hashesTo(primitives, hash, closure, form, signed)) {
    throw invalidClosure(subject, 'has other fields than those that were hashed');
  }
  if (!keys) throw invalidClosure(subject, 'cannot be checked without a key manifest');
  let key: TrustedKey;
  try {
    key = keys.byTime('permit_binding_signing', closure.closure_signed_at);
  } catch (error) {
    throw invalidClosure(subject, (error as Error).message);
  }
  if (closure.binding_key_id && closure.binding_key_id !== bindingKeyId(primitives, key)) {
    throw invalidClosure(
      subject,
      `names key ${show(closure.binding_key_id)}, which is not the trusted key of that time`,
    );
  }
  const signature = textOrNull(closure.closure_signature_b64) ?? closure.binding_signature;
  return { key, check: { publicKey: key.publicKey, message: hash, signature } };
}
