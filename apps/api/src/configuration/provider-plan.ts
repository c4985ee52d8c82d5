import {
  deleteProvider,
  kindOf,
  openSettings,
  setProvider,
  type NewProviderKey,
} from '../models/providers/endpoints/stored-providers.js';
import type { Vault } from '../platform/secrets/vault.js';
import { toProviderKey } from './configuration.js';
import type { Difference } from './differences.js';
import { masking, reconcile, type Plan, type Planning } from './plan.js';

/** Every other setting is a secret, including any that is added later. */
const SHOWN = /^(kind|base_url|protocols|models|api_version|region|headers\.(forward|remove))$/;

function masked({ path, before, after }: Difference): Difference {
  const mask = (value: unknown) => (value === undefined || SHOWN.test(path) ? value : '(secret)');
  return { path, before: mask(before), after: mask(after) };
}

function comparable(kind: string, { raw_key, base_url, ...settings }: NewProviderKey) {
  return { ...settings, kind, api_key: raw_key, base_url: base_url ?? undefined };
}

export async function planProviders({ db, projectId, config, prune }: Planning, vault: Vault): Promise<Plan> {
  const rows = await db.providerKey.findMany({
    where: { project_id: projectId },
    orderBy: { provider: 'asc' },
  });
  const plan = reconcile(
    'provider',
    rows.map((row) => ({
      name: row.provider,
      value: comparable(row.kind, openSettings(vault, row)),
      prunable: prune && Boolean(config.providers),
      remove: (chain, author) => deleteProvider(db, chain, author, row.provider),
    })),
    Object.entries(config.providers ?? {}).map(([name, entry]) => {
      const settings = toProviderKey(entry);
      return {
        name,
        value: comparable(kindOf(name, settings), settings),
        set: (chain, author) => setProvider(db, chain, author, vault, name, settings),
      };
    }),
  );
  return masking(plan, masked);
}
