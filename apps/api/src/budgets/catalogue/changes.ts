import { z } from 'zod';
import { canonicalJson } from '#evidence';
import { inTurns } from '../../platform/in-turns.js';
import type { Catalogue, KnownModel } from './catalogue.js';
import { LISTED_PROVIDERS } from './providers.js';

const plainRates = z
  .object({ input: z.int(), output: z.int() })
  .nullable()
  .describe('Micro-dollars for a million tokens. Null for a model that is not listed.');

export const modelChange = z
  .object({
    provider: z.string(),
    model: z.string(),
    change: z
      .enum(['added', 'changed', 'removed'])
      .describe('A change may be to a fee, a tier or a fact alone.'),
    before: plainRates,
    after: plainRates,
  })
  .meta({ id: 'PriceListChange' });
export type ModelChange = z.infer<typeof modelChange>;

const ratesOf = ({ source, tariff }: KnownModel) =>
  tariff && source !== 'assumed' ? tariff.on().plainRates(0) : null;

function fingerprint({ tariff, facts, billing: { adjustments, searchesPerPrompt } }: KnownModel): string {
  const terms = Object.values(adjustments).map((each) => Object.fromEntries(each));
  return canonicalJson([tariff?.on().card ?? null, facts, terms, searchesPerPrompt]);
}

/** The listed models that are treated differently today under `next`. */
export async function changesBetween(current: Catalogue, next: Catalogue): Promise<ModelChange[]> {
  const changes: ModelChange[] = [];
  for (const provider of LISTED_PROVIDERS.keys()) {
    const models = new Set([current, next].flatMap((each) => each.listedModels(provider)));
    for await (const model of inTurns(models)) {
      const [was, is] = [current.lookUp(provider, model), next.lookUp(provider, model)];
      const [before, after] = [ratesOf(was), ratesOf(is)];
      if (before && after ? fingerprint(was) === fingerprint(is) : before === after) continue;
      changes.push({
        provider,
        model,
        change: !before ? 'added' : after ? 'changed' : 'removed',
        before,
        after,
      });
    }
  }
  return changes;
}
