import { isJsonObject, type JsonObject } from '../canonical.js';
import { decodePublicKey, type KeyPurpose } from '../keys.js';
import { instantOf } from './values.js';
import { VerificationFailure, show } from './failure.js';
import { readDocument, type JsonFile } from './json/document.js';

export interface TrustedKey {
  publicKey: Uint8Array;
  keyId?: unknown;
  purpose?: unknown;
  status?: unknown;
  revoked?: boolean;
  /** Null is an open end; undefined, a bound that is not a time. */
  validFrom: bigint | null | undefined;
  validTo: bigint | null | undefined;
}

export function unresolvable(message: string): VerificationFailure {
  return new VerificationFailure('TRUST_ROOT_UNRESOLVABLE', message);
}

function covers({ validFrom: from, validTo: to }: TrustedKey, time: bigint): boolean {
  return from !== undefined && to !== undefined && (from ?? time) <= time && time <= (to ?? time);
}

function readKey(entry: JsonObject, defaultPurpose: unknown): TrustedKey[] {
  const publicKey = decodePublicKey(entry.public_key ?? entry.public_key_b64);
  if (!publicKey) return [];
  const bound = (text: unknown) => (text == null ? null : instantOf(text));
  const validTo = bound(entry.valid_to ?? entry.active_to);
  return [
    {
      publicKey,
      keyId: entry.key_id,
      purpose: entry.purpose ?? defaultPurpose,
      status: entry.status ?? (validTo === null ? 'active' : 'retired'),
      revoked: /^\s*(revoked|compromised)\s*$/i.test(show(entry.status)) || entry.revoked_at != null,
      validFrom: bound(entry.valid_from ?? entry.active_from),
      validTo,
    },
  ];
}

/** A thief can write any date, so a revoked key vouches for nothing, however early. */
export function assertKeyInForce(key: TrustedKey, time: unknown, subject: string): void {
  if (key.revoked) {
    throw new VerificationFailure(
      'STRICT_KEY_REVOKED',
      `${subject} is signed by the revoked key ${show(key.keyId)}.`,
    );
  }
  const at = instantOf(time);
  if (at === undefined ? key.validTo !== null : !covers(key, at)) {
    const message = `${subject} is signed by key ${show(key.keyId)}, which was not valid at ${show(time)}.`;
    throw new VerificationFailure('STRICT_KEY_OUTSIDE_WINDOW', message);
  }
}

/** The public keys that an auditor has chosen to trust, as `GET /v1/compliance/keys` lists them. */
export class KeyManifest {
  private readonly keys: TrustedKey[];

  constructor(file: JsonFile) {
    const document = readDocument(file, 'The key manifest', 'TRUST_ROOT_UNRESOLVABLE');
    if (!Array.isArray(document.keys)) throw unresolvable('The key manifest has no "keys" list.');
    this.keys = document.keys.filter(isJsonObject).flatMap((entry) => readKey(entry, document.purpose));
    // One key may be listed under several purposes, and a stolen key is stolen for all of them.
    const revoked = new Set(this.keys.filter((key) => key.revoked).map((key) => key.publicKey.join()));
    for (const key of this.keys) key.revoked = revoked.has(key.publicKey.join());
  }

  byId(purpose: KeyPurpose, keyId: unknown): TrustedKey {
    const key = this.keys.find((each) => each.purpose === purpose && each.keyId === keyId);
    if (!key)
      throw unresolvable(`key_id '${show(keyId)}' not found in key manifest for purpose='${purpose}'`);
    return key;
  }

  /** The one key whose validity window holds `time`. */
  byTime(purpose: KeyPurpose, time: unknown): TrustedKey {
    const at = instantOf(time);
    const [key, other] = this.keys.filter(
      (each) => each.purpose === purpose && (at === undefined || covers(each, at)),
    );
    if (!key || other) {
      throw unresolvable(
        `${key ? 'more than one' : 'no'} key for purpose='${purpose}' is valid at ${show(time)}`,
      );
    }
    return key;
  }
}
