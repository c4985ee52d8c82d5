import type { JsonObject } from '../canonical.js';
import { portablePrimitives, type Primitives } from '../primitives.js';
import { claim } from './claims.js';
import { compareWithSigned } from './contents/statements.js';
import { objectOrEmpty } from './values.js';
import { checkManifestSeal, hashMismatch } from './export-manifest.js';
import { readDocument, type JsonFile } from './json/document.js';
import { assertKeyInForce } from './key-manifest.js';
import { describe, failed, signerClaim, startVerification, type Verification } from './result.js';
import { findForgery } from './runtime.js';
import { checkCopiedTime, checkPermitBody, forgedPermit, permitSignature } from './signed-permit.js';
import { Trust, type TrustOptions } from './trust.js';

export interface PermitOptions extends Omit<TrustOptions, 'selfAttested'> {
  /** A signed permit, or a record or one-permit bundle that has one as its `permit_decision`. */
  permit: JsonFile;
  /** Make only the checks of Keel's public verifier. */
  compat?: boolean;
}

const SHOWN = [
  'permit_id',
  'project_id',
  'decision',
  'reason',
  'subject_id',
  'action_name',
  'provider',
  'model',
  'issued_at',
  'expires_at',
];

/** Takes off what GET /v1/permits/{id}/bundle puts around a record or a one-permit bundle. */
function unwrap(primitives: Primitives, trust: Trust, file: JsonFile): JsonObject {
  const read = (text: JsonFile) => readDocument(text, 'The permit', 'PERMIT_DECISION_SCHEMA_INVALID');
  const document = read(file);
  if (typeof document.bundle !== 'string') return objectOrEmpty(document.record ?? document);
  const manifest = objectOrEmpty(document.manifest);
  const hash = `sha256:${primitives.sha256(document.bundle)}`;
  if (hash !== manifest.content_hash) throw hashMismatch(manifest.content_hash, hash);
  // A pinned key is the permit's, and says nothing about the manifest.
  if (trust.keys) checkManifestSeal(manifest, trust);
  return read(document.bundle);
}

/**
 * Verifies one signed permit. Never throws.
 *
 * @example
 * const { ok, artifact } = verifyPermit({ permit, keys });
 */
export function verifyPermit(
  options: PermitOptions,
  primitives: Primitives = portablePrimitives,
): Verification {
  const result = startVerification('permit', options.compat);
  try {
    const trust = new Trust(primitives, options);
    const document = unwrap(primitives, trust, options.permit);
    const permit = objectOrEmpty(document.permit_decision ?? document);
    const payload = objectOrEmpty(permit.canonical_payload);
    const hash = checkPermitBody(primitives, permit);
    const resolve = (keyId: unknown) =>
      trust.resolve({ purpose: 'permit_binding_signing', keyId, time: payload.issued_at, publicKey: null });
    const { key, check } = permitSignature(primitives, permit, hash, (keyId) => resolve(keyId).key);
    if (findForgery(primitives, [check]) >= 0) throw forgedPermit(payload.permit_id);
    if (!options.compat) {
      checkCopiedTime(permit);
      assertKeyInForce(key, payload.issued_at, 'The permit');
      const records: unknown[] = Array.isArray(document.records) ? document.records : [document];
      for (const record of records) compareWithSigned(objectOrEmpty(record), permit);
    }
    const { signer } = resolve(payload.binding_key_id);
    return {
      ...result,
      ok: true,
      artifact: describe(payload, ...SHOWN),
      signer,
      claims: [
        signerClaim(signer),
        claim('permit.decision.v1', true, 'The decision and what it read are as they were signed.'),
        claim(
          'governance_chain.local_continuity.v1',
          false,
          'A permit alone does not show that it is in the chain, or what became of it.',
        ),
      ],
    };
  } catch (error) {
    return failed(result, error);
  }
}
