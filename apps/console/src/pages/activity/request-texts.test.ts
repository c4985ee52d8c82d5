import { expect, test } from 'vitest';
import { textsOf } from './request-texts.js';

test.each([
  ['OpenAI chat', { model: 'm', messages: [{ role: 'user', content: 'Hi' }] }],
  ['OpenAI responses', { input: [{ role: 'user', content: [{ type: 'input_text', text: 'Hi' }] }] }],
  ['Gemini', { contents: [{ parts: [{ text: 'Hi' }], role: 'user' }] }],
])('finds who said what in a request for %s', (_, payload) => {
  expect(textsOf(JSON.stringify(payload))).toEqual([{ place: 'user', text: 'Hi' }]);
});

test('names a text with no speaker by its member, and finds none in what is not JSON', () => {
  expect(textsOf('{"system": "Be brief."}')).toEqual([{ place: 'system', text: 'Be brief.' }]);
  expect(textsOf('--boundary')).toEqual([]);
});
