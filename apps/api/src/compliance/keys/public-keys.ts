import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { ED25519_PREFIX, KEY_PURPOSES, encodePublicKey, formatTime, type KeyPurpose } from '#evidence';
import { timestamp } from '../../platform/http/validation.js';
import { Keyring, type KeyWindow } from '../../platform/secrets/keyring.js';

const publicKey = z
  .object({
    key_id: z.string(),
    algorithm: z.literal('ed25519'),
    public_key: z.string().describe('`ed25519:` and the key in base64.'),
    purpose: z.enum(KEY_PURPOSES),
    status: z
      .enum(['active', 'retired', 'revoked'])
      .describe('What a retired key signed still verifies. What a revoked key signed does not.'),
    valid_from: timestamp,
    valid_to: timestamp.nullable(),
    revoked_at: timestamp.nullable(),
  })
  .meta({ id: 'PublicKey' });

export const keyManifest = z.object({ keys: z.array(publicKey) }).meta({ id: 'KeyManifest' });

export const checkpointKey = publicKey
  .pick({ algorithm: true, public_key: true, key_id: true })
  .extend({ scope: z.literal('integrity_checkpoints') })
  .meta({ id: 'CheckpointPublicKey' });

export const permitBindingKeys = z
  .object({
    purpose: z.literal('permit_binding_signing'),
    keys: z.array(
      publicKey
        .pick({ key_id: true, status: true })
        .extend({ public_key_b64: z.string(), active_from: timestamp, active_to: timestamp.nullable() }),
    ),
  })
  .meta({ id: 'PermitBindingPublicKeys' });

function toPublicKey(key: KeyWindow): z.infer<typeof publicKey> {
  return {
    key_id: key.signer.keyId,
    algorithm: 'ed25519',
    public_key: encodePublicKey(key.signer.publicKey),
    purpose: key.purpose,
    status: key.revokedAt ? 'revoked' : key.validTo ? 'retired' : 'active',
    valid_from: formatTime(key.validFrom),
    // Verifiers compare microseconds, so the window runs to the end of its last millisecond.
    valid_to: key.validTo && formatTime(key.validTo).replace(/000Z$/, '999Z'),
    revoked_at: key.revokedAt && formatTime(key.revokedAt),
  };
}

/** The public halves of the signing keys, in the three shapes that verifiers ask for. */
@Injectable()
export class PublicKeys {
  constructor(private readonly keyring: Keyring) {}

  async manifest(purpose?: KeyPurpose): Promise<z.infer<typeof keyManifest>> {
    return { keys: (await this.keyring.list(purpose)).map(toPublicKey) };
  }

  async checkpointKey(): Promise<z.infer<typeof checkpointKey>> {
    const newest = (await this.manifest('integrity_checkpoint')).keys.at(-1);
    if (!newest) throw new Error('The keyring has no checkpoint key');
    const { algorithm, public_key, key_id } = newest;
    return { algorithm, public_key, key_id, scope: 'integrity_checkpoints' };
  }

  async permitBindingKeys(): Promise<z.infer<typeof permitBindingKeys>> {
    const purpose = 'permit_binding_signing';
    const keys = (await this.manifest(purpose)).keys.map((key) => ({
      key_id: key.key_id,
      status: key.status,
      public_key_b64: key.public_key.slice(ED25519_PREFIX.length),
      active_from: key.valid_from,
      active_to: key.valid_to,
    }));
    return { purpose, keys };
  }
}
