import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileSnapshot, evaluate } from '#policy';
import { SYNTAX, damaged, mistyped, outcomesOf } from '../../../../../test/support/damage.js';
import { checkDocument } from './check-document.js';

const marked = (text) => {
  const { from, to, message } = checkDocument(text).mistake;
  return [text.slice(from, to), message];
};

test('marks the very value that is wrong', () => {
  const [place, message] = marked('{"rules": [{"if": {"all": []}, "action": "denny"}]}');
  expect(place).toBe('"denny"');
  expect(message).toMatch(/^rules\[0\]\.action: .*"deny"/);
});

test('marks the rule that lacks a member', () => {
  expect(marked('{"rules": [{"action": "deny"}]}')[0]).toBe('{"action": "deny"}');
});

test.each([
  ['{\n"rules": [] "name": "a"}', 'Line 2 is not valid JSON: comma expected.'],
  ['{"rules": [],}', 'Line 1 is not valid JSON: property name expected.'],
  ['', 'Line 1 is not valid JSON: value expected.'],
])('names the line of the broken JSON %j', (text, message) => {
  expect(marked(text)[1]).toBe(message);
});

test('a damaged policy is one that the engine can decide by, or has its mistake marked', async () => {
  const when = (condition, action, params) => ({ if: condition, action, params });
  const always = { all: [] };
  const policy = {
    rules: [
      when({ not: { field: 'model', op: 'matches_regex', value: '^gpt-(4|5)' } }, 'deny', { message: 'No.' }),
      when({ any: [{ field: 'context.team', op: 'in', value: ['a'] }] }, 'require_human_review'),
      when({ logic: { '>': [{ var: 'attrs.estimated_input_tokens' }, 99] } }, 'deny'),
      when(always, 'redact', { patterns: [{ id: 'staff', pattern: 'EMP-\\d+' }] }),
      when(always, 'deny_if_cost_exceeds', { window: 'daily', cap_micros: 5000, per: 'context.team' }),
      when(always, 'throttle_if_rate_exceeds', { window_seconds: 60, max_requests: 5 }),
      when(always, 'deny_outside_schedule', {
        time_zone: 'Europe/Paris',
        days: ['thu'],
        from: '00:00',
        to: '24:00',
      }),
    ],
  };
  const request = {
    time: 0,
    facts: { model: 'gpt-4o', budget_envelope_id: null, subject: {}, attrs: {}, context: { team: 'b' } },
    demand: { input_tokens: 10, output_tokens: 100, choices: 1, rates: { input: 1e6, output: 1e6 } },
    counters: {},
  };
  const texts = fc.oneof(damaged(policy), mistyped(JSON.stringify(policy), SYNTAX));

  const outcomes = await outcomesOf(texts, 300, (text) => {
    const { document, mistake } = checkDocument(text);
    if (mistake) {
      expect(0 <= mistake.from && mistake.from <= mistake.to && mistake.to <= text.length).toBe(true);
      return 'marked';
    }
    const compiled = compileSnapshot({ schema_version: 1, policies: [{ id: 'p', version: 1, document }] });
    return evaluate(compiled, request).decision;
  });
  expect(outcomes).toEqual(expect.arrayContaining(['allow', 'deny', 'marked']));
});
