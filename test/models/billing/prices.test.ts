import { describe, expect, it } from 'vitest';
import { DOLLAR, budgeted } from './budget.js';
import { wav } from './media.js';
import { MODELS } from './provider/models.js';
import { prose } from './provider/prose.js';
import { requestFor } from './requests.js';

const UNLISTED = ['gpt-6.3-astra', 'claude-opus-5-6'];
const PROTOCOLS = { openai: 'responses', anthropic: 'messages', google: 'gemini' };
const protocolOf = (model) => (model === 'gpt-audio' ? 'chat' : PROTOCOLS[MODELS[model].vendor]);

/** The ways to call a model that have a price of their own. */
function variants(model, storage) {
  const { vendor, tiers, longAbove, reasons, audioSecond } = MODELS[model];
  const otherTiers = Object.keys(tiers).filter((tier) => tier !== 'standard');
  const file = { mime: 'application/pdf', id: storage.keep('file-long', longAbove) };
  return {
    first: { ttl: '5m' },
    repeated: { ttl: '5m' },
    ...Object.fromEntries(otherTiers.map((tier) => [tier, { tier, text: prose(10_000, tier) }])),
    ...(vendor === 'anthropic' && { 'cached for an hour': { ttl: '1h', text: prose(10_000, 'hour') } }),
    ...(longAbove && { 'long context': { files: [file] } }),
    ...(reasons && { searching: { search: true } }),
    ...(audioSecond && { audio: { files: [{ mime: 'audio/wav', data: wav(5) }] } }),
  };
}

describe("Keel's charge", () => {
  const listed = Object.keys(MODELS).filter((model) => !UNLISTED.includes(model));

  it.each(listed)('is the bill, rounded up, for each way to call %s', async (model) => {
    const plan = { reasoning: 500, answer: 500, searches: 2 };
    const { client, provider } = await budgeted(1000 * DOLLAR, () => plan);
    const [charged, billed] = [{}, {}];
    for (const [name, fields] of Object.entries(variants(model, provider.storage))) {
      const call = { protocol: protocolOf(model), model, text: prose(10_000), cap: 2000, ...fields };
      const { path, body, headers } = requestFor(call);
      const reply = await client.post(path, body, headers);
      expect(reply.status, reply.text).toBe(200);
      charged[name] = Math.round(Number(reply.headers.get('x-keel-cost-usd')) * DOLLAR);
      billed[name] = Math.ceil(provider.generations.at(-1).cost);
    }
    expect(charged).toEqual(billed);
  });

  it.each(UNLISTED)('covers the bill for %s, at a price that the reply says is assumed', async (model) => {
    const { client, expectBudgetKept } = await budgeted(5 * DOLLAR, () => ({ answer: 1000 }));
    const call = { protocol: protocolOf(model), model, text: prose(10_000), cap: 2000, ttl: '5m' };
    const { path, body, headers } = requestFor(call);
    const reply = await client.post(path, body, headers);

    expect(reply.status, reply.text).toBe(200);
    expect(reply.headers.get('x-keel-price-assumed')).toBeTruthy();
    await expectBudgetKept();
  });
});
