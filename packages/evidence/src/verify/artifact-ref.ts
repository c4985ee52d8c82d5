import { isJsonObject } from '../canonical.js';
import { VerificationFailure } from './failure.js';

const TYPES =
  /^(compliance_export|checkpoint_envelope|decision_evidence|rail_evidence|voice_session_attestation)$/;

const FIELDS = {
  schema_version: /^artifact_ref\.v1$/,
  type: TYPES,
  id: /^[^A-Z:]+$/,
  urn: /^urn:/,
  region: /./,
  path: /^\//,
  canonical_url: /^https?:\/\/./,
  digest: /^sha256:[0-9a-f]{64}$/,
};

/** Checks the shape of the name that a bundle gives itself. */
export function checkArtifactRef(ref: unknown): asserts ref is Record<keyof typeof FIELDS, string> {
  const fail = (why: string) =>
    new VerificationFailure('ARTIFACT_REF_INVALID', `artifact_ref is invalid: ${why}`);
  if (!isJsonObject(ref)) throw fail('it is not an object');
  for (const [field, shape] of Object.entries(FIELDS)) {
    const value = ref[field];
    if (typeof value !== 'string' || !shape.test(value)) throw fail(`${field} is missing or malformed`);
  }
  if (ref.urn !== `urn:x-keel:artifact:${ref.type as string}:${ref.id as string}`) {
    throw fail('urn does not name its type and id');
  }
}
