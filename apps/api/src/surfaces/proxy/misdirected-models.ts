import { Injectable } from '@nestjs/common';
import { PRESETS } from '../../budgets/catalogue/presets.js';
import { priceList } from '../../budgets/project-prices.js';
import type { ProjectConfig } from '../../ledger/config.js';
import { PROVIDERS, findProvider } from '../../models/providers/catalogue.js';
import { KINDS } from '../../models/providers/endpoints/kinds.js';
import { providersInForce, type ProviderRecord } from '../../models/providers/endpoints/stored-providers.js';
import { OTHER_PREFIXES } from '../../models/providers/prefixes.js';
import { aliasesInForce } from '../../models/routing/aliases.js';
import { Routing, type ModelRef } from '../../models/routing/routing.js';
import { virtualModelsInForce } from '../../models/routing/virtual-models/stored-virtual-models.js';
import { invalidRequest } from '../../platform/errors.js';
import { linkTo } from '../../platform/public-url.js';

/** Services such as OpenRouter, whose own ids begin with the name of a model's maker. */
const PRESET_HOSTS = new Set(Object.values(PRESETS).map(({ baseUrl }) => new URL(baseUrl).host));

/** Whether a name is one that only `/v1` can route, going by its spelling. */
export function namesAProvider(
  model: string,
  { provider, base_url }: ProviderRecord,
  all: ProviderRecord[],
): boolean {
  const prefix = /^([^/]+)\/./.exec(model)?.[1];
  if (!prefix) return !base_url && PROVIDERS.some(({ models }) => models.test(model));
  const isKnown = Boolean(findProvider(prefix) ?? all.find((each) => each.provider === prefix));
  if (!base_url) return isKnown || KINDS.has(prefix) || OTHER_PREFIXES.has(prefix);
  // A server at another address may well have `openai/gpt-oss-20b` or `meta-llama/Llama-4`.
  return isKnown && prefix !== provider && !PRESET_HOSTS.has(new URL(base_url).host);
}

/** What a name stands for in Keel, unless it can be a model of the provider's own. */
async function otherMeaningOf(
  config: ProjectConfig,
  { provider, model }: ModelRef,
): Promise<string | undefined> {
  const [aliases, virtual] = await Promise.all([
    config.get(aliasesInForce),
    config.get(virtualModelsInForce),
  ]);
  const looksOwn = !model.includes('/') && findProvider(provider)?.models.test(model);
  if (looksOwn && !virtual.has(model) && !aliases.has(model)) return undefined;

  const [providers, prices] = await Promise.all([config.get(providersInForce), config.get(priceList)]);
  const isOurs = (each: { provider: string }) => each.provider === provider;
  const record = providers.find(isOurs);
  if (!record || record.models?.includes(model) || aliases.get(model)?.some(isOurs)) return undefined;
  if (prices.ownPrices.some((price) => isOurs(price) && price.model === model)) return undefined;
  if (looksOwn && prices.catalogue.lookUp(provider, model).tariff) return undefined;
  if (virtual.has(model)) return 'a virtual model';
  if (aliases.has(model)) return "an alias of another provider's model";
  return namesAProvider(model, record, providers) ? `not one of ${provider}'s own model names` : undefined;
}

/** A proxy route sends its model as typed. This keeps a prompt that was meant for another provider from going with it. */
@Injectable()
export class MisdirectedModels {
  constructor(routing: Routing) {
    routing.extend(async (config, { proxied, provider, model }) => {
      const meaning = proxied && provider && model && (await otherMeaningOf(config, { provider, model }));
      if (!meaning) return undefined;
      throw invalidRequest(
        'model',
        `"${model}" is ${meaning}, and this route sends every call to ${provider} as it is. ` +
          `To have Keel route it, call ${linkTo('/v1')} in place of /v1/proxy/${provider}, as in /v1/chat/completions. ` +
          `If ${provider} does have this model, add it to that provider's models.`,
      );
    });
  }
}
