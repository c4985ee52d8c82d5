import { z } from 'zod';
import data from './providers.json' with { type: 'json' };

const entry = z.strictObject({
  /** Its id in the price list, whose own matching would give an endpoint named `my-openai` the prices of OpenAI. */
  listed_as: z.string(),
  /** Makers whose tiers and families stand in where this provider's own entries have none. */
  resells: z.array(z.string()).default([]),
  ids: z.string().optional(),
  ids_in_any_case: z.boolean().default(false),
  default_models: z.record(z.string(), z.string()).default({}),
});

/** The providers and presets that have list prices. */
export const LISTED_PROVIDERS = new Map(Object.entries(z.record(z.string(), entry).parse(data)));

/** Those that every project knows. */
export const BUILT_IN_PROVIDERS = [...LISTED_PROVIDERS].flatMap(([name, { ids }]) => (ids ? name : []));

/** How a built-in provider's model ids look, and which it uses when a request names none. */
export function modelsOfProvider(name: keyof typeof data) {
  const { ids, ids_in_any_case, default_models } = entry.required({ ids: true }).parse(data[name]);
  return { models: new RegExp(ids, ids_in_any_case ? 'i' : ''), defaultModels: default_models };
}
