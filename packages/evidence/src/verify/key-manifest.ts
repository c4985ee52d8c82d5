import { isJsonObject, type JsonObject } from '../canonical.js';
import { decodePublicKey, type KeyPurpose } from '../keys.js';
import { parseTime } from '../time.js';
import { VerificationFailure } from './failure.js';

export interface TrustedKey {
  publicKey: Uint8Array;
  keyId: unknown;
  status: unknown;
  purpose: unknown;
  validFrom: unknown;
  validTo: unknown;
}

function unresolvable(message: string): VerificationFailure {
  return new VerificationFailure('TRUST_ROOT_UNRESOLVABLE', message);
}

function covers(key: TrustedKey, time: bigint): boolean {
  const from = key.validFrom == null ? time : parseTime(key.validFrom);
  const to = key.validTo == null ? time : parseTime(key.validTo);
  return from !== undefined && to !== undefined && from <= time && time <= to;
}

function readKey(entry: JsonObject, defaultPurpose: unknown): TrustedKey[] {
  const publicKey = decodePublicKey(entry.public_key ?? entry.public_key_b64);
  if (!publicKey) return [];
  const validTo = entry.valid_to ?? entry.active_to;
  return [
    {
      publicKey,
      keyId: entry.key_id,
      status: entry.status ?? (validTo == null ? 'active' : 'retired'),
      purpose: entry.purpose ?? defaultPurpose,
      validFrom: entry.valid_from ?? entry.active_from,
      validTo,
    },
  ];
}

/** The public keys that an auditor has chosen to trust, as `GET /v1/compliance/keys` lists them. */
export class KeyManifest {
  private readonly keys: TrustedKey[];

  constructor(document: unknown) {
    if (!isJsonObject(document) || !Array.isArray(document.keys)) {
      throw unresolvable('the key manifest must be a JSON object with a "keys" list');
    }
    this.keys = document.keys.filter(isJsonObject).flatMap((entry) => readKey(entry, document.purpose));
  }

  byId(purpose: KeyPurpose, keyId: string): TrustedKey {
    const key = this.keys.find((each) => each.purpose === purpose && each.keyId === keyId);
    if (!key) throw unresolvable(`key_id '${keyId}' not found in key manifest for purpose='${purpose}'`);
    return key;
  }

  /** The one key whose validity window holds `time`. */
  byTime(purpose: KeyPurpose, time: unknown): TrustedKey {
    const at = parseTime(time);
    const [key, ...others] = this.keys.filter(
      (k) => k.purpose === purpose && (at === undefined || covers(k, at)),
    );
    if (!key || others.length > 0) {
      throw unresolvable(
        `${key ? 'more than one' : 'no'} key for purpose='${purpose}' is valid at ${String(time)}`,
      );
    }
    return key;
  }
}
