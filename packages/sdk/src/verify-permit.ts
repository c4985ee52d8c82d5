// Not through `#evidence`, whose index would bring the whole export verifier into this package.
import { verifyPermit as verifySignature } from '../../evidence/src/verify/permit-file.js';
import { asObject, asText, type JsonObject } from './api.js';
import { KeelError } from './errors.js';

export interface PermitExpectations {
  /** The public keys to trust, as `compliance.keys()` gives them. Get them from Keel, never from the caller. */
  keys: object | string;
  /** Required, because one key signs for every project of a server. */
  projectId: string;
  action?: string;
  subjectId?: string;
  provider?: string;
  model?: string;
  now?: Date;
}

/** What the signature vouches for. */
export interface PermitClaims {
  permit_id: string;
  project_id: string;
  action_name: string;
  subject_id: string;
  provider: string | null;
  model: string | null;
  constraints: JsonObject | null;
  issued_at: string;
  expires_at: string;
}

/**
 * Demands a signed, unexpired allow, with no call to Keel. Being offline, it cannot know that a permit was revoked or
 * has been shown before: remember `permit_id` until `expires_at` if each may be used only once.
 *
 * @param permit what `permits.create` returned, or its `permit_decision`
 * @throws KeelError `permit_invalid`, `permit_denied`, `permit_expired` or `permit_mismatch`
 */
export function verifyPermit(permit: unknown, expected: PermitExpectations): PermitClaims {
  const signed = asObject(asObject(permit).permit_decision ?? permit);
  // In a wrapper of our own: the verifier looks inside whatever holds a permit, and must vouch for these very claims.
  const { ok, failure } = verifySignature({ permit: { permit_decision: signed }, keys: expected.keys });
  if (!ok)
    throw new KeelError(403, 'permit_invalid', failure?.message ?? 'The permit does not verify.', {
      reasonCode: failure?.code,
    });

  const claims = asObject(signed.canonical_payload);
  const refuse = (code: string, message: string) =>
    new KeelError(403, code, message, { permitId: asText(claims.permit_id) });
  if (claims.decision !== 'allow')
    throw refuse('permit_denied', `The permit's decision is ${asText(claims.decision)}, not allow.`);
  if (!((expected.now ?? new Date()) < new Date(asText(claims.expires_at) ?? 0)))
    throw refuse('permit_expired', `The permit expired at ${asText(claims.expires_at)}.`);

  const wanted = {
    project_id: String(expected.projectId).toLowerCase(),
    action_name: expected.action,
    subject_id: expected.subjectId,
    provider: expected.provider,
    model: expected.model,
  };
  for (const [name, value] of Object.entries(wanted)) {
    if (value !== undefined && claims[name] !== value)
      throw refuse(
        'permit_mismatch',
        `The permit's ${name} is ${JSON.stringify(claims[name])}, not ${JSON.stringify(value)}.`,
      );
  }
  return claims as unknown as PermitClaims;
}
