import { z } from 'zod';
import type { ModelRequest } from '../models/routing/routing.js';
import { shortText } from '../platform/http/validation.js';

const MAX_FALLBACKS = 8;

const hint = 'Accepted, and not used in choosing a target.';

export const routingFields = z
  .strictObject({
    provider: shortText.nullish(),
    model: shortText.nullish(),
    fallback_chain: z
      .array(z.strictObject({ provider: shortText, model: shortText }))
      .max(MAX_FALLBACKS)
      .nullish()
      .describe('Tried in order after a timeout, a connection error, a 429 or a 5xx.'),
    allow_cross_provider_fallback: z.boolean().nullish(),
    priority: z.enum(['cheap', 'balanced', 'quality']).nullish().describe(hint),
    task_type: shortText.nullish().describe(hint),
    latency_target_ms: z.int().min(0).nullish().describe(hint),
  })
  .meta({ id: 'RoutingRequest' });
export type RoutingFields = z.infer<typeof routingFields>;

export function fallbacksOf(
  routing: RoutingFields | null | undefined,
): Pick<ModelRequest, 'fallbacks' | 'crossProvider'> {
  return {
    fallbacks: routing?.fallback_chain ?? undefined,
    crossProvider: routing?.allow_cross_provider_fallback ?? false,
  };
}
