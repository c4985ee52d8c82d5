import { expect, it } from 'vitest';
import { ANTHROPIC } from './cases/anthropic.js';
import { BEDROCK } from './cases/bedrock.js';
import { CHAT } from './cases/chat.js';
import { GEMINI } from './cases/gemini.js';
import { toAnthropic, user } from './cases/requests.js';
import { RESPONSES } from './cases/responses.js';
import { PROTOCOLS, refusalOf } from './index.js';

const CASES = [...ANTHROPIC, ...BEDROCK, ...CHAT, ...RESPONSES, ...GEMINI];

it.each(CASES)('$rule refuses a request, and serves its nearest neighbour', ({ rule, refused, served }) => {
  expect(refusalOf(refused)).toEqual({ rule, message: expect.any(String), source: expect.any(String) });
  expect(refusalOf(served)).toBeUndefined();
});

it('has a case for every rule', () => {
  const names = Object.values(PROTOCOLS).flatMap(({ name, rules }) => [
    `${name}.shape`,
    ...rules.map((rule) => rule.name),
  ]);
  expect(new Set(CASES.map(({ rule }) => rule))).toEqual(new Set(names));
});

it('names the place of an unknown field', () => {
  const { message } = refusalOf(toAnthropic({ messages: [user([{ type: 'text', text: 'Hi', name: 'a' }])] }));
  expect(message).toBe('messages.0.content.0: Unrecognized key: "name"');
});
