import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import type { Actor } from '../../identity/caller.js';
import type { ChainDraft } from '../../ledger/chain.js';
import type { ConfigView } from '../../ledger/config.js';
import { Ledger } from '../../ledger/ledger.js';
import { Database, type TenantDb } from '../../platform/database/database.js';
import type { ModelAlias } from '../../platform/database/generated/client.js';
import { invalidRequest, notFound } from '../../platform/errors.js';
import { shortText, timestamp, uuid } from '../../platform/http/validation.js';
import { newId } from '../../platform/ids.js';
import { findProvider } from '../providers/catalogue.js';

export const newAlias = z
  .strictObject({
    project_id: uuid.optional(),
    org_id: z.null({ error: 'is not supported: an alias belongs to a project' }).optional(),
    alias: shortText.meta({ examples: ['fast'] }),
    provider: shortText,
    model_id: shortText,
    priority: z.int32().default(0).describe('Among the targets of one alias, the highest wins.'),
    is_active: z.boolean().default(true),
  })
  .meta({ id: 'NewModelAlias' });
export type NewAlias = z.infer<typeof newAlias>;

export const aliasRecord = z
  .object({
    id: z.uuid(),
    project_id: z.uuid(),
    org_id: z.null(),
    alias: z.string(),
    provider: z.string(),
    model_id: z.string(),
    priority: z.int(),
    is_active: z.boolean(),
    created_at: timestamp,
  })
  .meta({ id: 'ModelAlias' });

const BEST_FIRST = [{ alias: 'asc' }, { priority: 'desc' }, { id: 'asc' }] as const;

const toRecord = (stored: ModelAlias): z.infer<typeof aliasRecord> => ({
  ...stored,
  org_id: null,
  created_at: stored.created_at.toISOString(),
});

/** The targets of each alias, best first. */
export const aliasesInForce: ConfigView<Map<string, { provider: string; model: string }[]>> = async (
  db,
  project_id,
) => {
  const targets = new Map<string, { provider: string; model: string }[]>();
  const stored = await db.modelAlias.findMany({
    where: { project_id, is_active: true },
    orderBy: [...BEST_FIRST],
  });
  for (const { alias, provider, model_id } of stored)
    targets.set(alias, [...(targets.get(alias) ?? []), { provider, model: model_id }]);
  return targets;
};

type Chain = Pick<ChainDraft, 'now' | 'append'>;

/** Within a ledger change: points an alias at a provider's model, in place of any that it had there. */
export async function setAlias(
  db: TenantDb,
  chain: Chain,
  project_id: string,
  actor: Actor,
  given: NewAlias,
) {
  const { alias, provider, model_id, priority, is_active } = given;
  if (!findProvider(provider) && (await db.providerKey.count({ where: { project_id, provider } })) === 0)
    throw invalidRequest('provider', 'is not a provider of this project');
  const fields = { model_id, priority, is_active };
  const stored = await db.modelAlias.upsert({
    where: { project_id_alias_provider: { project_id, alias, provider } },
    create: { project_id, id: newId(), alias, provider, created_at: chain.now, ...fields },
    update: fields,
  });
  chain.append({
    type: 'model_alias.set',
    resource: { type: 'model_alias', id: stored.id },
    payload: { alias, provider, ...fields, ...actor },
  });
  return toRecord(stored);
}

/** Within a ledger change: removes one target of an alias. */
export async function deleteAlias(db: TenantDb, chain: Chain, project_id: string, actor: Actor, id: string) {
  const where = { project_id_id: { project_id, id } };
  const stored = await db.modelAlias.findUnique({ where });
  if (!stored) throw notFound('alias');
  await db.modelAlias.delete({ where });
  chain.append({
    type: 'model_alias.deleted',
    resource: { type: 'model_alias', id },
    payload: { alias: stored.alias, provider: stored.provider, ...actor },
  });
}

@Injectable()
export class Aliases {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
  ) {}

  async list(project_id: string) {
    const stored = await this.database.tenant(project_id, (db) =>
      db.modelAlias.findMany({ where: { project_id }, orderBy: [...BEST_FIRST] }),
    );
    return { aliases: stored.map(toRecord) };
  }

  set(projectId: string, actor: Actor, alias: NewAlias) {
    return this.ledger.change(projectId, (db, chain) => setAlias(db, chain, projectId, actor, alias));
  }

  delete(projectId: string, actor: Actor, id: string) {
    return this.ledger.change(projectId, (db, chain) => deleteAlias(db, chain, projectId, actor, id));
  }
}
