import { describe, expect, it } from 'vitest';
import { DOLLAR, budgeted } from './budget.js';
import { attempt } from './leaving.js';
import { requestFor } from './requests.js';

/** Makes one streamed call, and checks that its charge covers its bill. */
async function expectCovered(call, plan) {
  const { client, provider, expectBudgetKept } = await budgeted(25 * DOLLAR, () => plan);
  await attempt(client, requestFor({ ...call, stream: true, text: 'Explain the tides.', cap: 4000 }));
  expect(provider.generations).toHaveLength(1);
  await expectBudgetKept();
}

describe('a stream whose usage never comes is charged no less than its bill', () => {
  it.each([
    { protocol: 'messages', model: 'claude-haiku-4-5' },
    { protocol: 'responses', model: 'gpt-5-mini' },
    { protocol: 'gemini', model: 'gemini-2.5-flash' },
  ])('after searches, in $protocol', (call) =>
    expectCovered({ ...call, search: true }, { searches: 2, breaksOff: 'reset' }),
  );

  describe.each(['midway', 'unanswered'])('when it is reset %s', (breaksOff) => {
    it.each([
      { protocol: 'chat', model: 'gpt-4o' },
      { protocol: 'messages', model: 'claude-haiku-4-5' },
      { protocol: 'gemini', model: 'gemini-2.5-flash' },
    ])('in $protocol', (call) => expectCovered(call, { answer: 4000, breaksOff }));
  });
});
