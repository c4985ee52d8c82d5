import { describe, expect, it } from 'vitest';
import { DOLLAR, budgeted } from './budget.js';
import { attempt } from './leaving.js';
import { MODELS } from './provider/models.js';
import { requestFor } from './requests.js';

const CALLS = [
  { protocol: 'responses', model: 'gpt-6.3-astra' },
  { protocol: 'responses', model: 'gpt-5.5' },
  { protocol: 'chat', model: 'gpt-4o' },
  { protocol: 'gemini', model: 'gemini-2.5-pro' },
  { protocol: 'gemini', model: 'gemini-3.8-flash' },
  { protocol: 'chat', model: 'claude-sonnet-4-6', route: 'compatible' },
];

describe.each(CALLS)('a call with no cap, to $model in $protocol', (call) => {
  const request = requestFor({ ...call, stream: true, text: 'Explain the tides.' });

  it('gets a long answer whole when there is money for it', async () => {
    const { client, provider, expectBudgetKept } = await budgeted(1000 * DOLLAR, () => ({ answer: 6000 }));
    const reply = await attempt(client, request);

    expect(reply.status, reply.text).toBe(200);
    const [{ cut, cap, pieces }] = provider.generations;
    expect(cut).toBe(false);
    expect(cap ?? MODELS[call.model].maxOutput).toBe(MODELS[call.model].maxOutput);
    expect(pieces.filter((piece) => !reply.text.includes(piece))).toEqual([]);
    await expectBudgetKept();
  });

  it('is stopped within the budget when the model runs on', async () => {
    const { client, provider, expectBudgetKept } = await budgeted(DOLLAR / 10, () => ({ answer: Infinity }));
    const reply = await attempt(client, request);

    expect(reply.status, reply.text).toBe(200);
    expect(provider.generations).toMatchObject([{ cut: true }]);
    await expectBudgetKept();
  });
});
