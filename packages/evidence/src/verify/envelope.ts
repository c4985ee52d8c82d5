import { isJsonObject, type JsonObject } from '../canonical.js';
import { decodePublicKey, isSignedBy, type KeyPurpose } from '../keys.js';
import type { Primitives } from '../primitives.js';
import { checkArtifactRef } from './artifact-ref.js';
import { hashWithout, objectOrEmpty } from './values.js';
import { VerificationFailure, show } from './failure.js';
import type { TimestampSummary } from './result.js';
import { checkReceipts, type TimestampOptions } from './timestamps.js';
import type { Seal } from './trust.js';

export const SINGLE_FILE_SCHEMA = 'keel.evidence_bundle/v1';

export interface Envelope {
  body: JsonObject;
  /** Made by the embedded key. Whether to trust that key is for the caller to settle. */
  seal: Seal;
  artifact: Record<string, string>;
  timestamps: TimestampSummary[];
}

/** Opens a single-file bundle, whose signature travels beside the body that it covers. */
export async function openEnvelope(
  primitives: Primitives,
  document: JsonObject,
  purpose: KeyPurpose,
  options: TimestampOptions,
): Promise<Envelope> {
  const body = objectOrEmpty(document.body);
  const envelope = objectOrEmpty(document.signature_envelope);
  const ref = body.artifact_ref;
  if (!isJsonObject(ref))
    throw new VerificationFailure('ARTIFACT_REF_MISSING', 'The bundle has no body.artifact_ref.');
  checkArtifactRef(ref);
  if (ref.digest !== hashWithout(primitives, body, 'legacy', 'artifact_ref', 'anchor')) {
    throw new VerificationFailure(
      'ARTIFACT_REF_DIGEST_MISMATCH',
      'The body is not the one that artifact_ref.digest names.',
    );
  }
  const hash = hashWithout(primitives, body, 'legacy');
  if (hash === undefined || hash !== envelope.content_hash) {
    throw new VerificationFailure(
      'BUNDLE_CONTENT_HASH_MISMATCH',
      'The body is not the one that content_hash names.',
    );
  }
  const { signature, public_key: publicKey, public_key_id: keyId, tsa_receipts: receipts } = envelope;
  if (!signature || !publicKey) {
    throw new VerificationFailure(
      'BUNDLE_SIGNATURE_MISSING',
      'The bundle has no signature or no public key.',
    );
  }
  const key = decodePublicKey(publicKey);
  if (!key || !isSignedBy(primitives, key, hash, signature)) {
    throw new VerificationFailure('BUNDLE_SIGNATURE_INVALID', 'Signature verification failed.');
  }
  const anchor = objectOrEmpty(body.anchor);
  const stamped = anchor.composite_hash ?? anchor.chain_head_hash ?? body.composite_hash;
  const checked = stamped !== undefined && Array.isArray(receipts) ? receipts : [];
  return {
    body,
    seal: {
      purpose,
      message: hash,
      signature,
      publicKey,
      keyId,
      time: body.generated_at ?? body.computed_at,
    },
    artifact: { body_schema: show(body.schema), artifact_ref: show(ref.urn), content_hash: hash },
    timestamps: await checkReceipts(checked, stamped, 'BUNDLE', options),
  };
}
