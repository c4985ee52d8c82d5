import type { JsonObject } from '../canonical.js';
import { decodePublicKey, deriveKeyId, encodePublicKey, isSignedBy, type KeyPurpose } from '../keys.js';
import type { Primitives } from '../primitives.js';
import { hashWithout } from './values.js';
import { VerificationFailure, show } from './failure.js';
import type { JsonFile } from './json/document.js';
import { KeyManifest, unresolvable, type TrustedKey } from './key-manifest.js';
import type { SignerSummary } from './result.js';

/** Whose signatures count. Give one of these. */
export interface TrustOptions {
  /** The key manifest. Closures and the permits in an export can be checked with nothing else. */
  keys?: JsonFile;
  /** One public key, as `ed25519:<base64>`. */
  publicKey?: string;
  /** Take the key from the evidence itself, which shows that it is whole but not who made it. */
  selfAttested?: boolean;
}

/** A signature over a whole file, and what the file says of its key. */
export interface Seal {
  purpose: KeyPurpose;
  message: string;
  signature: unknown;
  publicKey: unknown;
  keyId: unknown;
  time: unknown;
}

export interface Sealed {
  key: TrustedKey;
  signer: SignerSummary;
}

export class Trust {
  readonly keys: KeyManifest | undefined;

  constructor(
    private readonly primitives: Primitives,
    private readonly options: TrustOptions,
  ) {
    this.keys = options.keys === undefined ? undefined : new KeyManifest(options.keys);
  }

  /** A pinned key is the export's, so without a key manifest a checkpoint can only be held to its own. */
  forCheckpoints(): Trust {
    return this.keys ? this : new Trust(this.primitives, { selfAttested: true });
  }

  resolve({ purpose, keyId, time, publicKey: embedded }: Omit<Seal, 'message' | 'signature'>): Sealed {
    const { keys, options } = this;
    const found = (key: TrustedKey, trust: SignerSummary['trust']): Sealed => ({
      key,
      signer: {
        key_id: show(key.keyId ?? keyId ?? deriveKeyId(this.primitives, key.publicKey, purpose)),
        public_key: encodePublicKey(key.publicKey),
        status: key.status === undefined ? null : show(key.status),
        trust,
      },
    });
    if (keys) {
      return found(
        typeof keyId === 'string' ? keys.byId(purpose, keyId) : keys.byTime(purpose, time),
        'key_manifest',
      );
    }
    const pinned = options.publicKey !== undefined;
    if (!pinned && !options.selfAttested)
      throw unresolvable('No key manifest or public key was given to trust.');
    const publicKey = decodePublicKey(pinned ? options.publicKey?.trim() : embedded);
    if (!publicKey) {
      throw unresolvable(
        pinned ? 'The public key given is not ed25519:<base64>.' : 'The file embeds no public key.',
      );
    }
    return found({ publicKey, validFrom: null, validTo: null }, pinned ? 'public_key' : 'embedded');
  }

  /** @param file names the file in messages, and with them the code of a wrong embedded key */
  checkSeal(seal: Seal, file: 'Manifest' | 'Checkpoint' | 'Bundle'): Sealed {
    const sealed = this.resolve(seal);
    const embedded = decodePublicKey(seal.publicKey);
    if (seal.publicKey != null && (!embedded || encodePublicKey(embedded) !== sealed.signer.public_key)) {
      const code = `${file.toUpperCase()}_PUBLIC_KEY_MISMATCH`;
      throw new VerificationFailure(code, `${file} public_key does not match trusted key.`);
    }
    if (!isSignedBy(this.primitives, sealed.key.publicKey, seal.message, seal.signature)) {
      throw new VerificationFailure('SIGNATURE_VERIFICATION_FAILED', 'Signature verification failed.');
    }
    return sealed;
  }

  /**
   * Checks the second signature that covers a manifest's or checkpoint's own fields, and tells if there is one.
   *
   * @param unsigned the members that are added after signing
   */
  checkStatement(document: JsonObject, key: TrustedKey, ...unsigned: string[]): boolean {
    if (document.statement_signature === undefined) return false;
    const hash = hashWithout(this.primitives, document, 'rfc8785', 'statement_signature', ...unsigned);
    if (hash && isSignedBy(this.primitives, key.publicKey, hash, document.statement_signature)) return true;
    const message =
      'statement_signature does not match: an id, time or count beside it changed after signing.';
    throw new VerificationFailure('STRICT_STATEMENT_SIGNATURE_INVALID', message);
  }
}
