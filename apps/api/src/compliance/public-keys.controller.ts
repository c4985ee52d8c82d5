import { Controller } from '@nestjs/common';
import { z } from 'zod';
import { encodePublicKey, formatTime } from '#evidence';
import { Route } from '../identity/route.js';
import { Database } from '../platform/database/database.js';
import type { SigningKey } from '../platform/database/generated/client.js';
import { timestamp } from '../platform/http/validation.js';

const publicKey = z.object({
  key_id: z.string(),
  algorithm: z.literal('ed25519'),
  public_key: z.string(),
  purpose: z.string(),
  status: z.enum(['active', 'retired']),
  valid_from: timestamp,
  valid_to: timestamp.nullable(),
});

function toPublicKey(key: SigningKey): z.infer<typeof publicKey> {
  return {
    key_id: key.key_id,
    algorithm: 'ed25519',
    public_key: encodePublicKey(key.public_key),
    purpose: key.purpose,
    status: key.valid_to ? 'retired' : 'active',
    valid_from: formatTime(key.valid_from),
    valid_to: key.valid_to && formatTime(key.valid_to),
  };
}

@Controller()
export class PublicKeysController {
  constructor(private readonly database: Database) {}

  @Route('GET', '/v1/compliance/keys', {
    summary: 'Get the public keys that verify evidence',
    access: 'public',
    returns: z.object({ keys: z.array(publicKey) }).meta({ id: 'KeyManifest' }),
  })
  async list() {
    return {
      keys: (
        await this.database.system.signingKey.findMany({
          orderBy: [{ purpose: 'asc' }, { valid_from: 'asc' }],
        })
      ).map(toPublicKey),
    };
  }
}
