import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import type { Actor } from '../identity/caller.js';
import type { ConfigView, ProjectConfig } from '../ledger/config.js';
import { Ledger } from '../ledger/ledger.js';
import { Database } from '../platform/database/database.js';
import type { ProviderKey } from '../platform/database/generated/client.js';
import { notFound } from '../platform/errors.js';
import { timestamp } from '../platform/http/validation.js';
import { Vault } from '../platform/secrets/vault.js';
import { PROVIDERS, connect, findProvider } from './catalogue.js';
import type { Connection } from './provider.js';

const baseUrl = z
  .url({ protocol: /^https?$/, error: 'expected an http or https URL', abort: true })
  .max(2000)
  .refine((text) => !/[?#@]/.test(text), { error: 'must have no user, password, query or fragment' })
  .transform((text) => new URL(text).href.replace(/\/+$/, ''));

export const newProviderKey = z
  .strictObject({
    raw_key: z
      .string()
      .trim()
      .regex(/^[!-~]{1,4096}$/, { error: 'expected a key of printable ASCII with no spaces' }),
    base_url: baseUrl.nullish(),
  })
  .meta({ id: 'NewProviderKey' });
export type NewProviderKey = z.infer<typeof newProviderKey>;

export const providerRecord = z
  .object({
    provider: z.string(),
    status: z.enum(['set', 'not_set']),
    key_prefix: z.string().nullable(),
    base_url: z.string().nullable(),
    rotated_at: timestamp.nullable(),
  })
  .meta({ id: 'ProviderKey' });

const sealingContext = (projectId: string, provider: string) => `provider_key:${projectId}:${provider}`;

function toRecord(provider: string, stored: ProviderKey | undefined): z.infer<typeof providerRecord> {
  return {
    provider,
    status: stored ? 'set' : 'not_set',
    key_prefix: stored?.key_prefix ?? null,
    base_url: stored?.base_url ?? null,
    rotated_at: stored?.rotated_at.toISOString() ?? null,
  };
}

/** The keys that applications never hold. They leave here only in a header to their provider. */
@Injectable()
export class ProviderKeys {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly vault: Vault,
  ) {}

  /** How a project reaches a provider, if it has been set up to. */
  find(config: ProjectConfig, name: string): Promise<Connection | undefined> {
    return config.get(this.connection, name);
  }

  async list(project_id: string) {
    const stored = await this.database.tenant(project_id, (db) =>
      db.providerKey.findMany({ where: { project_id } }),
    );
    return {
      items: PROVIDERS.map(({ name }) =>
        toRecord(
          name,
          stored.find((each) => each.provider === name),
        ),
      ),
    };
  }

  set(project_id: string, actor: Actor, provider: string, { raw_key, base_url = null }: NewProviderKey) {
    return this.ledger.change(project_id, async (db, chain) => {
      const fields = {
        sealed_key: this.vault.seal(raw_key, sealingContext(project_id, provider)),
        // Enough to tell keys apart, and never much of a short one.
        key_prefix: raw_key.slice(0, Math.min(8, raw_key.length >> 2)),
        base_url,
        rotated_at: chain.now,
      };
      const where = { project_id_provider: { project_id, provider } };
      const stored = await db.providerKey.upsert({
        where,
        create: { project_id, provider, ...fields },
        update: fields,
      });
      chain.append({
        type: 'provider_key.set',
        resource: { type: 'provider', id: provider },
        payload: { base_url, ...actor },
      });
      return toRecord(provider, stored);
    });
  }

  delete(project_id: string, actor: Actor, provider: string) {
    return this.ledger.change(project_id, async (db, chain) => {
      if ((await db.providerKey.deleteMany({ where: { project_id, provider } })).count === 0)
        throw notFound('provider key');
      chain.append({
        type: 'provider_key.deleted',
        resource: { type: 'provider', id: provider },
        payload: { ...actor },
      });
      return { provider, status: 'deleted' as const };
    });
  }

  private readonly connection: ConfigView<Connection | undefined> = async (db, project_id, name) => {
    const provider = findProvider(name);
    const stored = await db.providerKey.findUnique({
      where: { project_id_provider: { project_id, provider: name } },
    });
    if (!provider || !stored) return undefined;
    const key = this.vault.open(stored.sealed_key, sealingContext(project_id, name)).toString();
    return connect(provider, key, stored.base_url);
  };
}
