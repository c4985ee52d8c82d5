import { expect, test } from 'vitest';
import { PriceList } from '../price-list.js';
import { NO_USAGE } from '../prices.js';
import { LISTED_PROVIDERS } from './providers.js';

const list = new PriceList([]);
const DEFAULTS = [...LISTED_PROVIDERS].flatMap(([provider, { default_models }]) =>
  Object.entries(default_models).map(([operation, model]) => ({ provider, operation, model })),
);

test.each(DEFAULTS)(
  "$provider's default for $operation has a list price of its own",
  ({ provider, model }) => {
    const tariff = list.find(provider, model);
    expect(tariff.assumedFrom).toBeUndefined();
    expect(tariff.cost({ ...NO_USAGE, input: 1000 })).toBeGreaterThan(0);
  },
);

test.each([
  ['google', 'gemini-3.5-flash-lite', 2800, { maxOutputTokens: 65_536, signedCalls: true }],
  ['xai', 'grok-4.3', 3750, { contextWindow: 1_000_000 }],
])('%s writes with %s, at %i micro-dollars for 1,000 tokens each way', (provider, model, micros, facts) => {
  expect(DEFAULTS).toContainEqual({ provider, operation: 'generate.text', model });
  expect(list.find(provider, model).cost({ ...NO_USAGE, input: 1000, output: 1000 })).toBe(micros);
  expect(list.factsOf(provider, model)).toMatchObject(facts);
});
