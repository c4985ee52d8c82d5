import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { OPERATORS, compileCondition, conditionSchema } from '../conditions.js';
import { policyDocumentSchema } from '../document.js';
import { FIELDS } from '../fields.js';
import { contradictionIn } from './contradictions.js';
import { perFor } from './scopes.js';
import { Traffic } from './traffic.js';
import { ValueSet } from './value-set.js';
import { overrideWarnings, policyWarnings } from './warnings.js';

const KEY = '01a297fd-0000-7000-8000-000000000001';
const OFFLINE = {
  providers: ['openai', 'anthropic', 'google', 'openrouter'],
  operations: ['generate.text', 'embed.text'],
  models: new ValueSet(['gpt-4o', 'claude-haiku-4-5']),
  aliases: new Map([['fast', ['openai/gpt-4o-mini']]]),
};
const after = (...requests) => ({
  ...OFFLINE,
  project: { keys: [{ id: KEY, name: 'My app' }], traffic: new Traffic(requests) },
});
const USUAL = after(
  { provider: 'openai', model: 'gpt-4o', tools: ['send_email'], context: { tier: 'free', seats: '5' } },
  { provider: 'openai', model: 'gpt-4o', subject: { type: 'user', id: 'Ada' }, context: {} },
);

const is = (field, op, value = undefined) => ({ field, op, value });
const warningsOf = (rule, known = USUAL) =>
  policyWarnings(
    policyDocumentSchema.parse({ rules: [{ if: { all: [] }, action: 'deny', ...rule }] }).rules,
    known,
  );
const one = (path, text) => [{ path: `rules[0].${path}`, message: expect.stringContaining(text) }];
const HOUR = 'context._keel.request_hour_utc';

describe('a condition', () => {
  test.each([
    [is('model', 'eq', 'openai/gpt-4o'), 'value', 'Use the operator matches_model'],
    [is('attrs.model', 'neq', 'gemini/gemini-2.5-pro'), 'value', 'matches_model, inside a "not"'],
    [is('model', 'starts_with', 'models/gemini'), 'value', 'takes "models/" off'],
    [is('model', 'in', ['gpt-4o-2024-08-06', 'gpt-4*']), 'value[1]', 'reads * as a plain character'],
    [is('model', 'eq', 'GPT-4o'), 'value', 'letter for letter'],
    [is('model', 'eq', 'claude-haiku-4.5'), 'value', 'letter for letter'],
    [is('model', 'eq', 'gpt-4o'), 'op', 'snapshot of it escapes'],
    [is('model', 'matches_model', 'fast'), 'value', 'stands for "openai/gpt-4o-mini"'],
    [is('model', 'matches_model', 'gpt4o'), 'value', 'Did you mean "gpt-4o"?'],
    [is('model', 'matches_model', 'opneai/gpt-4o'), 'value', 'Did you mean "openai/gpt-4o"?'],
    [is('model', 'matches_model', '*-mini'), 'value', 'only as the last character'],
    [is('model', 'matches_model', 'o3, o4-mini'), 'value', 'write a list'],
    [is('model', 'matches_model', 'haiku'), 'value', 'match "claude-haiku*"'],
    [is('estimated_cost', 'gt', 5_000_000), 'value', 'This is in dollars'],
    [is('estimated_cost_usd_micros', 'gt', 0.5), 'value', 'For $0.5, write 500000'],
    [{ any: [is('context.tier', 'neq', 'free'), is('context.tier', 'neq', 'paid')] }, 'any', 'always holds'],
    [is('provider', 'eq', 'OpenAI'), 'value', 'Did you mean "openai"?'],
    [is('provider', 'not_in', ['gemini']), 'value[0]', 'Did you mean "google"?'],
    [is('provider', 'eq', 'ollama'), 'value', 'no provider called "ollama"'],
    [is('subject.id', 'eq', 'agent:triage'), 'value', 'subject.type for "agent" and subject.id for "triage"'],
    [is('subject.id', 'eq', 42), 'value', 'Write "42", in quotes'],
    [is('subject.id', 'eq', 'ada'), 'value', 'Did you mean "Ada"?'],
    [is('subject.id', 'eq', 'bot-*'), 'value', 'use starts_with'],
    [is('subject.id', 'eq', 'My app'), 'value', `test key_id for "${KEY}"`],
    [is('subject.id', 'gt', 5), 'op', 'subject.id is text'],
    [is('key_id', 'eq', 'My app'), 'value', `write "${KEY}"`],
    [is('key_id', 'eq', KEY.replace(/1$/, '2')), 'value', 'not the id of a key'],
    [is('budget_envelope_id', 'eq', 'Launch'), 'value', "an envelope's id"],
    [is('attrs.operation', 'eq', 'chat'), 'value', 'generate.text'],
    [is('action.name', 'eq', 'ai.generate'), 'value', '"ai.generate.text"'],
    [is('tools', 'eq', 'send_email'), 'op', 'Use contains'],
    [is('tools', 'contains', 'send_*'), 'value', 'deny_if_tool_in'],
    [is('cache_hit', 'eq', 'true'), 'value', 'Write true, without quotes'],
    [is('context.tier', 'eq', 'Free'), 'value', 'Did you mean "free"?'],
    [is('context.tier', 'eq', null), 'value', 'use exists'],
    [is('context.tier', 'in', []), 'value', 'empty'],
    [is('context.seats', 'gt', 3), 'op', 'send a number'],
    [is('context.teir', 'eq', 'free'), 'field', 'Did you mean "context.tier"?'],
    [is('attrs.tier', 'eq', 'free'), 'field', 'Did you mean "context.tier"?'],
    [is('context.region', 'neq', 'eu'), 'field', 'None of the latest 2 requests had context.region'],
    [is(HOUR, 'gte', 24), 'value', 'from 0 to 23'],
    [is('context._keel.request_day_of_week', 'eq', 7), 'value', '6 for Sunday'],
    [is('org_id', 'exists'), 'field', 'always null'],
    [{ any: [] }, 'any', 'never holds'],
    [{ not: { all: [] } }, 'not', 'never holds'],
    [{ all: [is(HOUR, 'gte', 22), is(HOUR, 'lt', 6)] }, 'all', 'use "any"'],
    [{ all: [is('provider', 'eq', 'openai'), is('attrs.provider', 'eq', 'google')] }, 'all', 'use "any"'],
    [{ all: [is('model', 'matches_model', 'o3'), is('model', 'matches_model', 'o1')] }, 'all', 'use "any"'],
    [{ not: { any: [is('provider', 'eq', 'Google')] } }, 'not.any[0].value', '"google"'],
    [{ logic: { '==': [42, { var: 'subject.id' }] } }, 'logic', 'Write "42"'],
    [{ logic: { '>': [{ var: 'context.age' }, 3] } }, 'logic', 'had context.age'],
  ])('%j is warned of at %s', (condition, path, text) => {
    expect(warningsOf({ if: condition })).toEqual(one(`if.${path}`, text));
  });

  test.each([
    { all: [] },
    is('model', 'matches_model', ['openai/gpt-4o', 'claude-*', 'claude-haiku-4.5', 'a-model-of-next-year']),
    is('model', 'eq', 'gpt-4o-2024-08-06'),
    is('model', 'starts_with', 'gpt-4'),
    is('model', 'matches_regex', '^gpt-.*'),
    is('provider', 'in', ['anthropic', 'google']),
    is('subject.id', 'in', ['someone-new', 'arn:aws:iam::1:user/a', 'https://example.com/a']),
    is('key_id', 'eq', KEY),
    is('action.name', 'in', ['ai.embed.text', 'payment.send']),
    is('context.tier', 'eq', 'paid'),
    is('tools', 'contains', 'send_payment'),
    is('attrs.max_output_tokens_requested', 'gt', 100),
    { all: [is(HOUR, 'gte', 9), is(HOUR, 'lt', 17)] },
    { not: is('estimated_cost', 'lte', 1) },
    { logic: { some: [{ var: 'tools' }, { '==': [{ var: '' }, 'x'] }] } },
    { logic: { '==': [{ var: ['context.age', 0] }, 0] } },
  ])('%j is not', (condition) => {
    expect(warningsOf({ if: condition })).toEqual([]);
  });

  test('is not warned of for an odd value that requests really have', () => {
    const odd = { provider: 'OpenAI', model: 'openai/gpt-4o', subject: { id: 'agent:triage' } };
    const all = [
      is('provider', 'eq', odd.provider),
      is('model', 'eq', odd.model),
      is('subject.id', 'eq', 'agent:triage'),
    ];
    expect(warningsOf({ if: { all } }, after(odd))).toEqual([]);
  });

  test('is not judged by traffic, keys or providers that cannot be seen', () => {
    const all = [is('context.region', 'eq', 'eu'), is('key_id', 'eq', KEY), is('provider', 'eq', 'ollama')];
    expect(warningsOf({ if: { all } }, OFFLINE)).toEqual([]);
    expect(warningsOf({ if: all[0] }, after())).toEqual([]);
  });

  test("does not repeat a key's secret", () => {
    const [{ message }] = warningsOf({ if: is('key_id', 'eq', 'keel_sk_abc123') });
    expect(message).toContain('revoke');
    expect(message).not.toContain('abc123');
  });
});

describe('a limit', () => {
  const cap = (condition, params = {}) =>
    warningsOf({
      if: condition,
      action: 'deny_if_cost_exceeds',
      params: { window: 'daily', cap_micros: 1, ...params },
    });
  const support = is('subject.id', 'eq', 'support');

  test.each([
    [support, 'subject'],
    [{ all: [is('model', 'matches_model', 'o3'), is('key_id', 'eq', KEY)] }, 'key'],
    [is('context.tier', 'exists'), 'context.tier'],
    [is('attrs.provider', 'eq', 'openai'), 'provider'],
  ])('under %j is to be counted per %s', (condition, per) => {
    expect(perFor(condition)).toBe(per);
    expect(cap(condition)).toEqual(one('params.per', `Set per to "${per}"`));
    expect(cap(condition, { per })).toEqual([]);
    expect(cap(condition, { per: 'project' })).toEqual([]);
  });

  test('is warned of for a per that mixes callers, counts nothing, or is in no request', () => {
    expect(cap(support, { per: 'model' })).toEqual(one('params.per', 'Did you mean per "subject"?'));
    expect(cap(support, { per: 'subject', window: 'request' })).toEqual(one('params.per', 'no effect'));
    expect(cap({ all: [] }, { per: 'context.region' })).toEqual(one('params.per', 'share one count'));
  });

  test('is not warned of for an exemption, or for a budget for each member of a group', () => {
    expect(cap(is('subject.id', 'neq', 'admin'))).toEqual([]);
    expect(cap(is('context.tier', 'eq', 'free'), { per: 'subject' })).toEqual([]);
    expect(cap(support, { window: 'request' })).toEqual([]);
  });
});

test('a list of models is warned of for a spelling that only with_snapshots reads', () => {
  const listed = (params) => warningsOf({ action: 'deny_if_model_not_in', params });
  const allowed = ['gpt-4o', 'claude-*', 'openai/o3'];
  expect(listed({ allowed })).toEqual(one('params.allowed[2]', 'Set with_snapshots'));
  expect(listed({ allowed, with_snapshots: true })).toEqual([]);
  expect(overrideWarnings({ allowed_models: allowed }, USUAL)).toMatchObject([{ path: 'allowed_models[2]' }]);
  expect(overrideWarnings({ allowed_models: allowed, allowed_models_with_snapshots: true }, USUAL)).toEqual(
    [],
  );
});

test('an allow that was meant as an exception to a denial is warned of', () => {
  const rules = [
    { if: is('subject.id', 'eq', 'Ada'), action: 'allow' },
    { if: { all: [] }, action: 'deny' },
  ];
  expect(policyWarnings(rules, USUAL)).toEqual(one('action', 'rules[1] denies every request'));
});

const SEEDED = { seed: 15, numRuns: 500 };
const scalar = fc.constantFrom(0, 1, 2, 1.5, 'a', 'ab', 'o3', 'o3-0416', 'a/b*', true, null);
const comparison = (fields) =>
  fc
    .record({
      field: fc.constantFrom(...fields),
      op: fc.constantFrom(...OPERATORS),
      value: fc.oneof(scalar, fc.array(scalar, { maxLength: 3 })),
    })
    .filter((each) => conditionSchema.safeParse(each).success);

test('no value meets a condition that is called a contradiction', () => {
  const values = [
    -1,
    0,
    0.5,
    1,
    1.25,
    1.5,
    1.75,
    2,
    3,
    'a',
    'ab',
    'b',
    'o3',
    'o3-0416',
    'a/b*',
    true,
    null,
    ['a'],
  ];
  const found = fc
    .sample(fc.array(comparison(['context.x']), { minLength: 2, maxLength: 3 }), SEEDED)
    .filter(contradictionIn);
  expect(found.length).toBeGreaterThan(50);
  for (const all of found)
    expect(
      values.filter((x) => compileCondition({ all })({ context: { x } })),
      JSON.stringify(all),
    ).toEqual([]);
});

test('every warning on any comparison is a whole sentence at a path of its rule', () => {
  const warnings = fc
    .sample(comparison([...FIELDS, 'context.tier', 'context.constructor', 'attrs.x']), SEEDED)
    .flatMap((condition) => warningsOf({ if: condition }));
  expect(warnings.length).toBeGreaterThan(100);
  for (const { path, message } of warnings) {
    expect(path).toMatch(/^rules\[0\]\.if\.(field|op|value(\[\d\])?)$/);
    expect(message).toMatch(/^(?!.*undefined).+[.?]$/);
  }
});

test('a cap of a few micro-dollars is taken for dollars', () => {
  const capOf = (cap_micros) =>
    warningsOf({ action: 'deny_if_cost_exceeds', params: { window: 'daily', cap_micros } });

  expect([capOf(5), capOf(0), capOf(5000)]).toEqual([
    one('params.cap_micros', 'For $5, write 5000000'),
    [],
    [],
  ]);
});

test('an allow is no exception to a list of models', () => {
  const rules = [
    { if: is('context.tier', 'eq', 'free'), action: 'allow' },
    { if: { all: [] }, action: 'deny_if_model_not_in', params: { allowed: ['gpt-4o'] } },
  ];

  expect(policyWarnings(rules, USUAL)).toEqual(one('action', 'rules[1] limits the models of every request'));
});
