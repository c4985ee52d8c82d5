import { evaluate, type CompiledPolicy, type Facts } from '#policy';
import { priceList, type PriceList } from '../../budgets/project-prices.js';
import { keyById, limitsOf } from '../../identity/key.js';
import type { ProjectConfig } from '../../ledger/config.js';
import { findProvider } from '../../models/providers/catalogue.js';
import { providersInForce, type ProviderRecord } from '../../models/providers/endpoints/stored-providers.js';
import { openAiEmbeddings } from '../../models/providers/openai/embeddings.js';
import { aliasesInForce } from '../../models/routing/aliases.js';
import type { ModelRef } from '../../models/routing/routing.js';
import { virtualModelsInForce } from '../../models/routing/virtual-models/stored-virtual-models.js';
import { rulesInForce } from '../../policies/rules-in-force.js';

/** The rules that can refuse a model as such. A schedule, say, refuses an hour and not a model. */
const JUDGES_A_MODEL = ['deny', 'deny_if_model_not_in', 'deny_if_cost_exceeds'];

export type Asker = Pick<Facts, 'key_id' | 'derived_keys' | 'subject' | 'context'>;

export interface UsableModel {
  /** What to send as `model`. */
  id: string;
  /** The provider, or `keel` for an alias or a virtual model. */
  owner: string;
}

/** Providers are never asked. These are the models that the project named, or else those with a list price. */
function modelsOf(
  { kind, models }: ProviderRecord,
  { rules }: CompiledPolicy,
  { catalogue }: PriceList,
): string[] {
  if (models) return models;
  const listed = catalogue.listedModels(kind);
  const ownIds = findProvider(kind)?.models;
  if (!ownIds) return listed;
  const allowed = rules.flatMap(({ rule }) =>
    rule.action === 'deny_if_model_not_in' ? rule.params.allowed : [],
  );
  // Some entries in either list are patterns or prefixes.
  return [...new Set([...listed, ...allowed])].filter((id) => ownIds.test(id) && !/[*:]|-$/.test(id));
}

/** Whether policy would let the smallest of calls through to a model, on an unspent budget. */
async function judge(config: ProjectConfig, asker: Asker, providers: ProviderRecord[]) {
  const [all, prices] = await Promise.all([config.get(rulesInForce), config.get(priceList)]);
  const policy = { ...all, rules: all.rules.filter(({ rule }) => JUDGES_A_MODEL.includes(rule.action)) };
  const key_limits = limitsOf(await config.get(keyById, asker.key_id));
  const needsPrices = policy.rules.some(({ limit }) => limit) || key_limits || asker.derived_keys;
  const kinds = new Map(providers.map(({ provider, kind }) => [provider, kind]));
  return ({ provider, model }: ModelRef): boolean => {
    if (!kinds.has(provider)) return false;
    const where = { listedAs: kinds.get(provider) };
    const operation = prices.factsOf(provider, model, where).endpoints?.includes(openAiEmbeddings.name)
      ? 'embed.text'
      : 'generate.text';
    const price = needsPrices ? prices.find(provider, model, where) : null;
    const facts: Facts = {
      ...asker,
      project_id: config.projectId,
      provider,
      model,
      budget_envelope_id: null,
      action: { name: `ai.${operation}` },
      resource: { type: 'model', id: model },
      attrs: {
        provider,
        model,
        operation,
        execution_mode: 'sync',
        estimated_input_tokens: 0,
        estimated_output_tokens: 0,
      },
    };
    const demand = { input_tokens: 0, output_tokens: 0, choices: 1, rates: price?.ceiling(0) ?? null };
    return evaluate(policy, { time: Date.now(), facts, demand, key_limits }).decision !== 'deny';
  };
}

/** A model that is too new for any list can still be called, if it has a price. */
export async function usableUnlisted(
  config: ProjectConfig,
  asker: Asker,
  id: string,
): Promise<UsableModel | undefined> {
  const [prices, providers] = await Promise.all([config.get(priceList), config.get(providersInForce)]);
  const [, provider = '', model = ''] = /^([^/]+)\/(.{1,256})$/.exec(id) ?? [];
  const listedAs = providers.find((each) => each.provider === provider)?.kind;
  if (!listedAs || !prices.find(provider, model, { listedAs })) return undefined;
  return (await judge(config, asker, providers))({ provider, model }) ? { id, owner: provider } : undefined;
}

/** The models that a key may use: at one provider by their own ids, or at all of them by Keel's. */
export async function usableModels(
  config: ProjectConfig,
  asker: Asker,
  only?: string,
): Promise<UsableModel[]> {
  const [prices, providers, policy] = await Promise.all([
    config.get(priceList),
    config.get(providersInForce),
    config.get(rulesInForce),
  ]);
  const mayUse = await judge(config, asker, providers);
  const direct = providers
    .filter(({ provider }) => provider === (only ?? provider))
    .flatMap((record) =>
      modelsOf(record, policy, prices).map((model) => ({ provider: record.provider, model })),
    )
    .filter(mayUse)
    .map(({ provider, model }) => ({ id: only ? model : `${provider}/${model}`, owner: provider }));
  if (only) return direct;

  const [aliases, virtual] = await Promise.all([
    config.get(aliasesInForce),
    config.get(virtualModelsInForce),
  ]);
  // A denial ends a call, so a name is listed only if every target that may go first is allowed.
  const names = new Map<string, ModelRef[]>([
    ...[...aliases].map(([name, targets]): [string, ModelRef[]] => [name, targets.slice(0, 1)]),
    ...[...virtual].map(([name, { definition }]): [string, ModelRef[]] => [
      name,
      definition.strategy === 'priority' ? definition.targets.slice(0, 1) : definition.targets,
    ]),
  ]);
  const named = [...names]
    .filter(([, targets]) => targets.every(mayUse))
    .map(([id]) => ({ id, owner: 'keel' }));
  return [...named, ...direct];
}
