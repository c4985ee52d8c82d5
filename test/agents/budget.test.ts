import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, it } from 'vitest';
import { DOLLAR, budgeted } from '../models/billing/budget.js';
import { meetingOf } from '../models/billing/meeting.js';
import { prose } from '../models/billing/provider/prose.js';
import { useKeel } from './keel.js';
import { runAgent } from './launch.js';
import { AGENTS, CLAUDE_CODE, askingFor, rating } from './programs.js';

/** An answer lasts until every copy is getting its own, or this long if Keel has the others wait for its hold. */
const LONGEST_ANSWER_MS = 8000;

const DAY_MS = 86_400_000;
const TESTS_MS = 300_000;

const keel = useKeel();

beforeAll(async () => {
  // At midnight the budget would reset mid-test.
  const leftOfDay = DAY_MS - (Date.now() % DAY_MS);
  if (leftOfDay < TESTS_MS) await sleep(leftOfDay);
}, 2 * TESTS_MS);

/** One copy's folders, the file that it is to read, and the answer that it is to get. */
function newTask() {
  const place = keel.newPlace();
  const content = prose(50, place.file);
  writeFileSync(place.file, content);
  return { ...place, content, answer: prose(6000, place.home) };
}

/** The model asks for a task's file, and answers only once it has been sent what the file holds. */
const modelFor = (agent, tasks, copies) => (call) => {
  if (rating(call)) return rating(call);
  const { file, content, answer } = tasks.find(({ prompt }) => call.text.includes(prompt));
  if (!call.text.includes(content)) return { reasoning: 200, ...askingFor(agent, file, call) };
  const beforeUsage = () => Promise.race([copies.arrive(), sleep(LONGEST_ANSWER_MS)]);
  return { reasoning: 500, text: answer, beforeUsage };
};

async function expectWholeAnswers(agent, copies, cap, root = '') {
  const tasks = Array.from({ length: copies }, newTask);
  const model = modelFor(agent, tasks, meetingOf(copies));
  const { client, provider, expectBudgetKept } = await budgeted(cap, model, { owner: keel.owner });
  const runs = await Promise.all(tasks.map((task) => runAgent(agent, { ...task, key: client.token, root })));

  for (const [index, { code, stdout, stderr }] of runs.entries()) {
    const { content, answer } = tasks[index];
    expect(code, stdout + stderr).toBe(0);
    const withFile = provider.generations.filter(({ call }) => call.text.includes(content));
    // Claude Code meets a 403 by trying older models, which would hide it.
    expect(withFile.map(({ model }) => model)).toEqual([agent.model]);
    expect(stdout.trim(), stderr).toBe(answer);
  }
  expect(provider.generations.filter(({ cut }) => cut)).toEqual([]);
  expect(provider.refusals).toEqual([]);
  await expectBudgetKept();
}

describe('on its default model and settings', () => {
  for (const agent of AGENTS)
    it(`${agent.name} reads a file and gives a long answer whole, two at once under $5`, () =>
      expectWholeAnswers(agent, 2, 5 * DOLLAR));

  it('Claude Code does so alone under $2', () => expectWholeAnswers(CLAUDE_CODE, 1, 2 * DOLLAR));

  it.each(AGENTS)("$name does so on its provider's proxy route", (agent) =>
    expectWholeAnswers(agent, 1, 5 * DOLLAR, `/v1/proxy/${agent.provider}`),
  );
});
