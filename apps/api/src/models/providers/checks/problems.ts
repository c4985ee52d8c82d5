import { z } from 'zod';
import { UNLISTED_MODELS } from '../../../budgets/price-list.js';

const MAX_NAMED_MODELS = 5;

export const providerProblem = z
  .object({
    code: z.enum(['private_address', 'wrong_path', 'key_refused', 'unpriced_models']),
    message: z.string().describe('What is wrong, and the fix.'),
    host: z.string().optional().describe('What to add to KEEL_ALLOW_PRIVATE_HOSTS.'),
    base_url: z.string().optional().describe('The address to save instead.'),
    models: z.array(z.string()).optional().describe('Those with no price. Empty if no name is known.'),
  })
  .meta({ id: 'ProviderProblem' });
export type ProviderProblem = z.infer<typeof providerProblem>;

export const privateAddress = (host: string): ProviderProblem => ({
  code: 'private_address',
  message:
    `${host} is private or plain HTTP, so Keel will not call it. ` +
    "Add it to KEEL_ALLOW_PRIVATE_HOSTS in the server's environment, and restart the server.",
  host,
});

export const wrongPath = (cause: string, base_url: string): ProviderProblem => ({
  code: 'wrong_path',
  message: `${cause} Use ${base_url} as the base URL.`,
  base_url,
});

export const noApiAt = ({ origin, pathname }: URL): ProviderProblem => ({
  code: 'wrong_path',
  message: `No API answers at ${origin}${pathname}. Check the base URL. If this server just has no such list, calls may still work.`,
});

export const keyRefused = (hasKey: boolean): ProviderProblem => ({
  code: 'key_refused',
  message: hasKey
    ? 'The provider refused the key. Check that it is whole, current and for this provider, and save it again.'
    : 'The provider wants a key. Save it again with one.',
});

export function unpricedModels(provider: string, models: string[]): ProviderProblem {
  const others = models.length - MAX_NAMED_MODELS;
  const names = models.slice(0, MAX_NAMED_MODELS).join(', ') + (others > 0 ? ` and ${others} more` : '');
  return {
    code: 'unpriced_models',
    message:
      `Keel has no price for ${names || `any model of ${provider}`}, so a budget will deny those calls. ` +
      `Set one price for them all as ${provider}/${UNLISTED_MODELS}. It can be 0 for a server of your own.`,
    models,
  };
}
