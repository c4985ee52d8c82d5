// What OpenAI's two protocols have in common.
import { refuse } from './refusal.js';

export const error = ({ message }) => ({
  error: { message, type: 'invalid_request_error', param: null, code: null },
});

export function tierOf(model, asked) {
  const tier = ['auto', 'default'].includes(asked ?? 'auto') ? 'standard' : asked;
  return model.tiers[tier] ? tier : refuse(`The service tier ${asked} is not offered for this model.`);
}

export const tierName = (tier) => (tier === 'standard' ? 'default' : tier);

/** OpenAI caches a prompt without being asked. */
export const cachedToTheEnd = (blocks) => blocks.with(-1, { ...blocks.at(-1), ttl: '30m' });
