import type { JsonObject } from '../canonical.js';
import { objectOrEmpty, sameJson } from './values.js';
import { VerificationFailure, show } from './failure.js';
import type { Sealed, Trust } from './trust.js';

/** The manifest's fields that a bundle repeats, where the export's signature covers them. */
const REPEATED = ['export_id', 'project_id', 'export_type', 'record_count', 'chain_range', 'chain_integrity'];

export function isUnsigned({ signature }: JsonObject): boolean {
  return typeof signature !== 'string' || signature === '';
}

/** Checks that a trusted key signed the manifest's content hash. */
export function checkManifestSeal(manifest: JsonObject, trust: Trust): Sealed {
  if (isUnsigned(manifest)) {
    throw new VerificationFailure(
      'MANIFEST_SIGNATURE_MISSING',
      'Export manifest is unsigned (no signature in manifest).',
    );
  }
  const { content_hash: hash, signature, public_key: publicKey, key_id: keyId, signed_at: time } = manifest;
  const message = typeof hash === 'string' ? hash : '';
  return trust.checkSeal(
    { purpose: 'export_signing', message, signature, publicKey, keyId, time },
    'Manifest',
  );
}

/** @param cause why the file may differ, where something points to it */
export function hashMismatch(expected: unknown, actual: string, cause?: string): VerificationFailure {
  const lines = ['Content hash mismatch.', `  Expected: ${show(expected)}`, `  Actual:   ${actual}`];
  if (cause) lines.push(`  Likely cause: ${cause}.`);
  return new VerificationFailure('CONTENT_HASH_MISMATCH', lines.join('\n'));
}

export function compareWithBundle(manifest: JsonObject, bundle: JsonObject): void {
  // The manifest of a JSON incident export has a label of its own, since the plain one announces a ZIP file.
  const plain = (value: unknown) => (value === 'incident_evidence_json' ? 'incident_evidence' : value);
  for (const field of REPEATED) {
    const [stated, signed] = [manifest[field], bundle[field]];
    if (stated === undefined || signed === undefined || sameJson(plain(stated), plain(signed))) continue;
    const message = `${field} is ${show(stated)} in the manifest, but ${show(signed)} in the signed file.`;
    throw new VerificationFailure('STRICT_MANIFEST_MISMATCH', message);
  }
}

/** The server checks what it exports, and says so if its own database was damaged. */
export function refuseDisclosedDamage({ chain_integrity: integrity }: JsonObject): void {
  const { ok, problems } = objectOrEmpty(integrity);
  if (ok !== false) return;
  const {
    code,
    sequence_number: sequence,
    message,
  } = objectOrEmpty(Array.isArray(problems) ? problems[0] : undefined);
  const first =
    code === undefined
      ? ''
      : ` The first problem is ${show(code)} at sequence_number=${show(sequence)}: ${show(message)}`;
  throw new VerificationFailure(
    'STRICT_DAMAGE_DISCLOSED',
    `The server found its own records damaged when it made this export.${first}`,
  );
}

const listed = (list: unknown, field: string, value: string) =>
  Array.isArray(list) && list.some((item) => objectOrEmpty(item)[field] === value);

/** Whether the manifest asks for its one signed permit to be checked. */
export function claimsPermit({ claim_set: claims }: JsonObject): boolean {
  return listed(objectOrEmpty(claims).claims, 'name', 'permit.decision.v1');
}

/** Keel's public verifier knows only the formats that a manifest pins, if it pins any. */
export function pinsFormat({ semantics_pins: pins }: JsonObject, id: string): boolean {
  return pins == null || listed(objectOrEmpty(pins).artifacts, 'id', id);
}
