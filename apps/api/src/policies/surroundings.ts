import { Traffic, ValueSet, visibleFields, type Attributes, type Surroundings } from '#policy';
import { OPERATIONS } from '../budgets/catalogue/operations.js';
import { PRESETS } from '../budgets/catalogue/presets.js';
import { BUILT_IN_PROVIDERS } from '../budgets/catalogue/providers.js';
import { priceListOf } from '../budgets/project-prices.js';
import type { TenantDb } from '../platform/database/database.js';
import { readKnownServers } from './known-servers.js';
import { readRecentRequests, type RecentRequest } from './recent-requests.js';

/** What holds in every project. */
export function builtInSurroundings(): Surroundings {
  const { catalogue } = priceListOf([]);
  return {
    providers: [...BUILT_IN_PROVIDERS, ...Object.keys(PRESETS), 'azure', 'bedrock'],
    operations: [...OPERATIONS, 'count.tokens', 'moderate.content'],
    models: new ValueSet(BUILT_IN_PROVIDERS.flatMap((name) => catalogue.listedModels(name))),
    aliases: new Map(),
  };
}

export interface ProjectSurroundings extends Surroundings {
  project: NonNullable<Surroundings['project']>;
  recent: RecentRequest[];
}

async function readAliases(db: TenantDb, project_id: string) {
  const aliases = new Map<string, string[]>();
  for (const { alias, provider, model_id } of await db.modelAlias.findMany({
    where: { project_id, is_active: true },
  }))
    aliases.set(alias, [...(aliases.get(alias) ?? []), `${provider}/${model_id}`]);
  for (const { name, definition } of await db.virtualModel.findMany({ where: { project_id } })) {
    const { targets } = definition as { targets: { provider: string; model: string }[] };
    aliases.set(
      name,
      targets.map(({ provider, model }) => `${provider}/${model}`),
    );
  }
  return aliases;
}

/** All that it takes to judge the name of a model or a tool. */
export async function readNameSurroundings(db: TenantDb, project_id: string): Promise<Surroundings> {
  const builtIn = builtInSurroundings();
  const providers = await db.providerKey.findMany({ where: { project_id }, select: { provider: true } });
  return {
    ...builtIn,
    providers: [...new Set([...providers.map(({ provider }) => provider), ...builtIn.providers])],
    aliases: await readAliases(db, project_id),
    servers: await readKnownServers(db, project_id),
  };
}

/** Read before a change, so that the project's lock is not held for it, and a change that was saved never fails. */
export async function readSurroundings(db: TenantDb, project_id: string): Promise<ProjectSurroundings> {
  const keys = await db.apiKey.findMany({ where: { project_id }, orderBy: { created_at: 'desc' } });
  const recent = await readRecentRequests(db, project_id);
  const traffic = new Traffic(
    recent.map(({ input }) => visibleFields(input.time, input.facts, null)),
    keys
      .filter(({ revoked_at }) => !revoked_at)
      .map((key): Attributes => ({
        key_id: key.id,
        context: key.context,
        subject: { type: key.subject_type, id: key.subject_id },
      })),
  );
  return {
    ...(await readNameSurroundings(db, project_id)),
    project: { keys: keys.map(({ id, name }) => ({ id, name })), traffic },
    recent,
  };
}
