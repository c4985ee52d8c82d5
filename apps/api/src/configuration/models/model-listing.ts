import { z } from 'zod';
import { LISTED_PROVIDERS } from '../../budgets/catalogue/providers.js';
import type { PriceList } from '../../budgets/price-list.js';
import { priceList } from '../../budgets/project-prices.js';
import { providersInForce, type ProviderRecord } from '../../models/providers/endpoints/stored-providers.js';
import type { TenantDb } from '../../platform/database/database.js';
import { shortText } from '../../platform/http/validation.js';
import { inTurns } from '../../platform/in-turns.js';
import { describeModel, modelRecord, type ModelRecord } from './model-record.js';

export const modelsQuery = z.object({
  provider: shortText
    .optional()
    .describe('By default, those that the project has a key or a price for, or all if it has no key.'),
  search: shortText.optional().describe('Words that provider/model must hold, in any letter case.'),
  limit: z.coerce.number().int().min(1).max(200).default(50),
  cursor: z
    .string()
    .regex(/^\d{1,6}$/, { error: 'expected the next_cursor of an earlier page' })
    .optional(),
});
export type ModelsQuery = z.infer<typeof modelsQuery>;
export const modelsPage = z.object({ items: z.array(modelRecord), next_cursor: z.string().nullable() });

export const modelQuery = z.object({ provider: shortText, model: shortText });
export type ModelQuery = z.infer<typeof modelQuery>;

interface Setting {
  prices: PriceList;
  connected: Map<string, ProviderRecord>;
}

export async function readSetting(db: TenantDb, projectId: string): Promise<Setting> {
  const providers = await providersInForce(db, projectId);
  return {
    prices: await priceList(db, projectId, ''),
    connected: new Map(providers.map((each) => [each.provider, each])),
  };
}

export const showModel = ({ prices, connected }: Setting, { provider, model }: ModelQuery) =>
  describeModel(prices, provider, model, connected.get(provider)?.kind);

/** The project's own prices come first, and then each provider's models by name. */
function namesOf({ prices, connected }: Setting, only: string | undefined): ModelQuery[] {
  const providers = only ? [only] : [...(connected.size > 0 ? connected : LISTED_PROVIDERS).keys()];
  const own = prices.ownPrices.filter(({ provider }) => provider === (only ?? provider));
  const listed = providers.flatMap((provider) => {
    const { kind = provider, models = [] } = connected.get(provider) ?? {};
    return [...models, ...prices.catalogue.modelsSoldBy(kind)].sort().map((model) => ({ provider, model }));
  });
  return [...new Map([...own, ...listed].map((each) => [`${each.provider}\n${each.model}`, each])).values()];
}

export async function listModels(setting: Setting, query: ModelsQuery): Promise<z.infer<typeof modelsPage>> {
  const words = query.search?.toLowerCase().split(/\s+/) ?? [];
  const found = namesOf(setting, query.provider).filter(({ provider, model }) =>
    words.every((word) => `${provider}/${model}`.toLowerCase().includes(word)),
  );
  const start = Number(query.cursor ?? 0);
  const end = start + query.limit;
  const items: ModelRecord[] = [];
  for await (const name of inTurns(found.slice(start, end))) items.push(showModel(setting, name));
  return { items, next_cursor: end < found.length ? String(end) : null };
}
