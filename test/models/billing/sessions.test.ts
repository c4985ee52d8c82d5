import { describe, expect, it } from 'vitest';
import { DOLLAR, budgeted } from './budget.js';
import { meetingOf } from './meeting.js';
import { LONG_ANSWER, sessionPlan, startSession } from './session.js';

const stopReasons = (turns) => new Set(turns.map(({ message }) => message.stop_reason));

describe("sessions shaped like Claude Code's", () => {
  it('spend nine tenths of a budget, four at once, before any is refused, and have no answer cut', async () => {
    const { client, provider, expectBudgetKept } = await budgeted(5 * DOLLAR, sessionPlan);
    const sessions = ['one', 'two', 'three', 'four'].map((name) => startSession(client, name));
    const turns = [];
    let refusal;
    const play = async (takeTurn) => {
      try {
        turns.push(await takeTurn());
      } catch (error) {
        refusal ??= { error, billed: provider.bill() };
      }
    };
    // In rounds, so that how far each history has grown does not depend on the machine.
    while (!refusal && provider.bill() <= 5 * DOLLAR) await Promise.all(sessions.map(play));

    await expectBudgetKept();
    expect(refusal.error.status, refusal.error.message).toBe(403);
    expect(refusal.billed, refusal.error.message).toBeGreaterThanOrEqual(4.5 * DOLLAR);
    expect(stopReasons(turns)).toEqual(new Set(['tool_use', 'end_turn']));
    const answers = turns.filter(({ message }) => message.stop_reason === 'end_turn');
    expect(new Set(answers.map(({ message }) => message.content[0].text.length))).toEqual(
      new Set([4 * LONG_ANSWER]),
    );
    expect(provider.refusals).toEqual([]);
  });

  it('are both with the provider at once under $5, although one largest answer costs more than half of it', async () => {
    const { arrive, open } = meetingOf(2);
    const planFor = (call) => ({ ...sessionPlan(call), beforeReply: arrive });
    const { client, expectBudgetKept } = await budgeted(5 * DOLLAR, planFor);
    const turns = ['one', 'two'].map((name) => startSession(client, name)());
    expect(stopReasons(await Promise.all(turns).finally(open))).toEqual(new Set(['tool_use']));
    await expectBudgetKept();
  });

  it('run under $2, with a lowered cap that the reply names', async () => {
    const { client, provider, expectBudgetKept } = await budgeted(2 * DOLLAR, sessionPlan);
    const takeTurn = startSession(client, 'one');
    const turns = [await takeTurn(), await takeTurn()];

    expect(turns[1].message.content[0].text).toHaveLength(4 * LONG_ANSWER);
    const caps = provider.generations.map(({ cap }) => cap);
    expect(turns.map(({ headers }) => Number(headers.get('x-keel-max-output-tokens')))).toEqual(caps);
    expect(Math.max(...caps)).toBeLessThan(100_000);
    await expectBudgetKept();
  });
});
