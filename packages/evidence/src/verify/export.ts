import { isJsonObject, type JsonObject } from '../canonical.js';
import { decodePublicKey, deriveKeyId, encodePublicKey, isSignedBy } from '../keys.js';
import type { Primitives } from '../primitives.js';
import { VerificationFailure } from './failure.js';
import type { KeyManifest } from './key-manifest.js';

export { verifyClosures, type ClosureSummary } from './closures.js';
export { walkChain, type WalkSummary } from './walk.js';

export interface SignatureSummary {
  contentHash: string;
  signature: string;
  publicKey: string;
  keyId: string;
  keyStatus: string;
}

export interface Bundle {
  records: JsonObject[];
  entries: JsonObject[];
}

/** Layer 1: these are the bytes that a trusted key signed. */
export function verifyExportSignature(
  primitives: Primitives,
  file: Uint8Array,
  manifest: unknown,
  keys: KeyManifest,
): SignatureSummary {
  if (!isJsonObject(manifest)) {
    throw new VerificationFailure('MANIFEST_JSON_INVALID', 'The export manifest is not a JSON object.');
  }
  const contentHash = `sha256:${primitives.sha256(file)}`;
  if (manifest.content_hash !== contentHash) {
    const detail = `  Expected: ${String(manifest.content_hash)}\n  Actual:   ${contentHash}`;
    throw new VerificationFailure('CONTENT_HASH_MISMATCH', `Content hash mismatch.\n${detail}`);
  }
  const { signature, key_id: keyId } = manifest;
  if (typeof signature !== 'string' || signature === '') {
    throw new VerificationFailure(
      'MANIFEST_SIGNATURE_MISSING',
      'Export manifest is unsigned (no signature in manifest).',
    );
  }
  const key =
    typeof keyId === 'string'
      ? keys.byId('export_signing', keyId)
      : keys.byTime('export_signing', manifest.signed_at);
  const publicKey = encodePublicKey(key.publicKey);
  const embedded = decodePublicKey(manifest.public_key);
  if (manifest.public_key != null && (!embedded || encodePublicKey(embedded) !== publicKey)) {
    throw new VerificationFailure(
      'MANIFEST_PUBLIC_KEY_MISMATCH',
      'Manifest public_key does not match trusted key.',
    );
  }
  if (!isSignedBy(primitives, key.publicKey, contentHash, signature)) {
    throw new VerificationFailure('SIGNATURE_VERIFICATION_FAILED', 'Signature verification failed.');
  }
  return {
    contentHash,
    signature,
    publicKey,
    keyId: typeof keyId === 'string' ? keyId : deriveKeyId(primitives, key.publicKey, 'export_signing'),
    keyStatus: String(key.status),
  };
}

function objects(list: unknown, name: string): JsonObject[] {
  if (Array.isArray(list) && list.every(isJsonObject)) return list;
  throw new VerificationFailure('VERIFICATION_FAILED', `${name} must be a list of objects`);
}

/** The records and chain entries of an audit bundle. */
export function readBundle(file: Uint8Array): Bundle {
  let bundle: unknown;
  try {
    bundle = JSON.parse(new TextDecoder().decode(file));
  } catch {
    throw new VerificationFailure('EXPORT_STRUCTURE_INVALID', 'the export is not JSON');
  }
  if (!isJsonObject(bundle) || bundle.bundle_type !== 'audit_export_bundle' || bundle.schema_version !== 2) {
    throw new VerificationFailure(
      'VERIFICATION_FAILED',
      'the export is not an audit bundle with chain entries',
    );
  }
  return {
    records: objects(bundle.records, 'records'),
    entries: objects(bundle.chain_entries, 'chain_entries'),
  };
}
