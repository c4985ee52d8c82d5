import { describe, expect, it } from 'vitest';
import { DOLLAR, budgeted } from './budget.js';
import { attempt, leaving } from './leaving.js';
import { requestFor } from './requests.js';

/** Under a $1 cap, makes a call and leaves it at `point`, up to `times` times or until Keel refuses. */
async function keepLeaving({ point, times, plan, call }) {
  let caller;
  const budget = await budgeted(DOLLAR, () => ({ ...plan, ...caller.plan }));
  const statuses = [];
  do {
    caller = leaving(point);
    const request = requestFor({ text: `Question ${statuses.length}.`, ...call(budget.provider.storage) });
    statuses.push((await attempt(budget.client, request, caller.signal)).status);
    await budget.settledLimits();
  } while (statuses.length < times && statuses.at(-1) === 'left');
  return { statuses, ...(await budget.expectBudgetKept()) };
}

describe('a caller that leaves before the usage', () => {
  it('pays for a stored file, until the cap stops it', async () => {
    let files = 0;
    const { statuses, billed, charged } = await keepLeaving({
      point: 'beforeUsage',
      times: 30,
      plan: { answer: 50 },
      call: (storage) => ({
        protocol: 'chat',
        model: 'gpt-4o',
        stream: true,
        cap: 1000,
        files: [{ mime: 'application/pdf', id: storage.keep(`file-${files++}`, 100_000) }],
      }),
    });
    expect(statuses).toEqual(['left', 'left', 'left', 403]);
    expect(charged - billed).toBeLessThan(statuses.length);
  });

  it.each(['chat', 'responses'])(
    'pays for hidden reasoning in %s, until the cap stops it',
    async (protocol) => {
      const { statuses, billed, charged } = await keepLeaving({
        point: 'beforeUsage',
        times: 30,
        plan: { reasoning: 20_000, answer: 50 },
        call: () => ({ protocol, model: 'o3', stream: true, cap: 25_000 }),
      });
      expect(statuses).toEqual([...Array(6).fill('left'), 403]);
      expect(charged - billed).toBeLessThan(statuses.length);
    },
  );

  it.each([
    { protocol: 'chat', model: 'gpt-4o' },
    { protocol: 'messages', model: 'claude-sonnet-4-6' },
    { protocol: 'gemini', model: 'gemini-2.5-pro' },
    { protocol: 'messages', model: 'claude-sonnet-4-6', route: 'execute' },
    { protocol: 'chat', model: 'claude-sonnet-4-6', route: 'compatible' },
  ])('pays the real cost when it times out on a whole reply: %o', async (call) => {
    const { statuses, billed, charged } = await keepLeaving({
      point: 'beforeReply',
      times: 1,
      plan: { answer: 3000 },
      call: () => ({ ...call, cap: 4000 }),
    });
    expect(statuses).toEqual(['left']);
    expect(charged).toBe(Math.ceil(billed));
  });
});
