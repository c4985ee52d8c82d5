import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  compileSnapshot,
  evaluate,
  holdOf,
  holding,
  isForbidden,
  judgeArguments,
  keyLimitsSchema,
  metersFor,
  move,
  outcomeOf,
  policyDocumentSchema,
  scopeOf,
  toolDemand,
  trace,
} from './index.js';

/** A Wednesday. */
const NOON = Date.parse('2026-05-13T12:00:00Z');
const HOUR = 'context._keel.request_hour_utc';

const is = (field, op, value = undefined) => ({ field, op, value });
const when = (condition, action = 'deny', params = undefined) => ({ if: condition, action, params });
const always = (action, params = undefined) => when({ all: [] }, action, params);
const compile = (rules) =>
  compileSnapshot({
    schema_version: 1,
    policies: [{ id: 'p', version: 1, document: policyDocumentSchema.parse({ rules }) }],
  });

const CALLER = {
  project_id: 'project',
  key_id: 'key',
  budget_envelope_id: null,
  subject: { type: 'agent', id: 'a' },
  resource: { type: 'request', id: 'r' },
  context: {},
};
function mcp(operation, model, attrs) {
  const estimates = { estimated_input_tokens: 0, estimated_output_tokens: 0 };
  const target = { provider: 'mcp', model, action: { name: operation } };
  return { ...CALLER, ...target, kind: 'tool', attrs: { operation, ...estimates, ...attrs } };
}
const tool = (server = 'pay', name = 'refund') => ({
  ...mcp('mcp.tool.call', `${server}__${name}`, { server, tool: name }),
  tools: [`${server}__${name}`],
});
const resource = (server) => mcp('mcp.resource.read', server, { server });
const MODEL_CALL = {
  time: NOON,
  facts: {
    ...CALLER,
    provider: 'openai',
    model: 'large',
    action: { name: 'ai.generate' },
    attrs: { operation: 'generate.text', estimated_input_tokens: 1, estimated_output_tokens: 1 },
  },
  demand: { input_tokens: 1, output_tokens: 1, choices: 1, rates: { input: 1, output: 1 } },
};

/** As a permit signs it. */
function signed(policy, args, { facts = tool(), price = 0, ...rest } = {}) {
  const argument_results = judgeArguments(policy, facts, args);
  const input = { time: NOON, facts: { ...facts, argument_results }, demand: toolDemand(price), ...rest };
  return JSON.parse(JSON.stringify(input));
}
function decide(rules, args = {}, more = {}) {
  const policy = compile(rules);
  return evaluate(policy, signed(policy, args, more));
}
const stops = (condition, args = {}, more = {}) => decide([when(condition)], args, more).decision === 'deny';
const stopsModel = (condition) => evaluate(compile([when(condition)]), MODEL_CALL).decision === 'deny';

describe('a comparison on an argument', () => {
  const outcomeFor = (comparison, args) =>
    ({ 'true,false': true, 'false,true': false, 'true,true': 'doubt' })[
      String([stops(comparison, args), stops({ not: comparison }, args)])
    ];

  test.each([
    ['gt', 100, [101, 100.01], [100, -5], ['500', '5', null, undefined, true, [500], { value: 500 }]],
    ['lte', 100, [100], [101], ['5', undefined]],
    ['eq', true, [true], [false, undefined, null], ['true', 1, [true]]],
    ['eq', 'main', ['main'], ['dev', undefined], [['main'], 5, {}]],
    ['neq', 5, [6, undefined], [5], ['5']],
    ['in', ['a', 1], ['a', 1], ['1', 2, undefined], [true, ['a']]],
    ['not_in', ['a'], ['b', undefined], ['a'], [['a'], 1]],
    ['contains', 'x', ['axb', ['x', 1]], ['ab', ['ax'], [], undefined], [5, { x: 1 }, [['x']]]],
    ['contains', 5, [[5]], [[6]], ['5', ['5']]],
    ['starts_with', 'a', ['ab'], ['ba', undefined], [['ab'], 1]],
    ['matches_regex', '^\\d+$', ['12'], ['a', undefined], [12]],
    ['len_lt', 2, ['a', [], {}, undefined], ['ab', [1, 2]], [123, true]],
    ['exists', undefined, [0, '', false], [null, undefined], []],
    [
      'within_folder',
      '/p',
      ['/p/a', ['/p/a', '/p']],
      ['/q', ['/q'], [], undefined],
      ['a', 5, ['/p', '/q'], [['/p']]],
    ],
  ])(
    '%s %j holds, fails or leaves a doubt under which its rule applies',
    (op, value, holds, fails, doubts) => {
      const outcomesOf = (values) => values.map((x) => outcomeFor(is('arguments.x', op, value), { x }));

      expect(outcomesOf(holds)).toEqual(holds.map(() => true));
      expect(outcomesOf(fails)).toEqual(fails.map(() => false));
      expect(outcomesOf(doubts)).toEqual(doubts.map(() => 'doubt'));
    },
  );

  test.each([
    ['items.1.n', { items: [{ n: 1 }, { n: 2 }] }, true],
    ['items.2.n', { items: [{ n: 2 }] }, false],
    ['items.*.n', { items: [{ n: 2 }, { n: 2 }] }, true],
    ['items.*.n', { items: [{ n: 1 }, {}] }, false],
    ['items.*.n', { items: [{ n: 1 }, { n: 2 }] }, 'doubt'],
    ['items.*.*', { items: [[2], [2, 2]] }, true],
    ['items.*.n', { items: { 0: { n: 2 } } }, 'doubt'],
    ['items.n', { items: '{"n": 2}' }, 'doubt'],
    ['items.n', { items: [{ n: 2 }] }, 'doubt'],
    ['items.length', { items: [1, 1] }, 'doubt'],
    ['n', { n: 1, N: 2 }, 'doubt'],
    ['size', { ſize: 2 }, 'doubt'],
    ['constructor', {}, false],
  ])('reads %s of %j', (path, args, outcome) => {
    expect(outcomeFor(is(`arguments.${path}`, 'eq', 2), args)).toBe(outcome);
  });

  test('spares a missing argument if the rule tests that it exists', () => {
    const optional = { all: [is('arguments.limit', 'exists'), is('arguments.limit', 'gt', 10)] };

    expect([{}, { limit: 11 }, { limit: '1' }].map((args) => stops(optional, args))).toEqual([
      false,
      true,
      true,
    ]);
  });

  test('tells the caller what could not be read, and names no allow in doubt', () => {
    const large = is('arguments.amount', 'gt', 100);

    expect(decide([when(large, 'require_human_review')], { amount: '5' })).toMatchObject({
      decision: 'challenge',
      message: expect.stringContaining('could not read arguments.amount'),
    });
    expect(decide([when(large)], { amount: 500 }).message).toBe(
      'A policy rule denies this call. The rule reads arguments.amount.',
    );
    expect(
      [500, '500'].map((amount) => decide([when(large, 'allow')], { amount }).source?.rule_index),
    ).toEqual([0, undefined]);
  });

  test.each([
    [when({ logic: { '>': [{ var: 'arguments.amount' }, 1] } }), 'which JSON Logic cannot'],
    [when({ logic: { some: [{ var: 'arguments' }, true] } }), 'which JSON Logic cannot'],
    [when(is('arguments.paths[0]', 'exists')), 'Write arguments.paths.0'],
    [when(is('arguments.paths[*]', 'exists')), 'arguments.paths.* for each'],
    [when(is('arguments.*', 'exists')), 'needs the name of an argument'],
    [when(is('argument.path', 'exists')), 'Did you mean "arguments.path"?'],
    [
      always('deny_if_rate_exceeds', { window_seconds: 1, max_requests: 1, per: 'arguments.to' }),
      'cannot be an argument',
    ],
  ])('is refused where it could not work: %j', (rule, reason) => {
    expect(policyDocumentSchema.safeParse({ rules: [rule] }).error.issues[0].message).toContain(reason);
  });
});

describe('recorded results', () => {
  const above = (amount, action = 'deny') => when(is('arguments.amount', 'gt', amount), action);
  const input = signed(compile([above(100, 'require_human_review')]), { amount: 500 });
  const reasonUnder = (rules, more = {}) => evaluate(compile(rules), { ...input, ...more }).reason_code;

  test('cover only the rules that could apply, at any hour', () => {
    const policy = compile([
      when({ all: [is('attrs.tool', 'eq', 'other'), is('arguments.a', 'exists')] }),
      when({ all: [is('model', 'neq', 'x'), is('arguments.b', 'exists')] }),
      when({ all: [is(HOUR, 'eq', 22), is('estimated_cost', 'gt', 1), is('arguments.c', 'exists')] }),
      when({ not: is('arguments.c', 'exists') }),
    ]);

    expect(Object.values(judgeArguments(policy, tool(), { c: 1 }))).toEqual([true]);
    expect(judgeArguments(compile([always('deny')]), tool(), {})).toBeUndefined();
  });

  test('keep their names, which old evidence depends on', () => {
    expect(input.facts.argument_results).toEqual({ '2b3ca3b7fcfec2df': true });
  });

  test('outlast an edit to the rest of the policy', () => {
    expect(reasonUnder([always('allow'), above(100)])).toBe('policy.rule_denied');
    expect(reasonUnder([when({ not: above(100).if })])).toBe('policy.allow');
  });

  test('are never guessed: a new comparison that could stop the call denies it', () => {
    for (const rule of [above(1000), when({ not: above(1).if }), above(50, 'require_human_review')])
      expect(evaluate(compile([rule]), input)).toMatchObject({
        decision: 'deny',
        reason_code: 'policy.arguments_not_judged',
        message: expect.stringContaining('A rule on arguments.amount came into force after'),
      });
    expect(reasonUnder([above(1000)], { approved: true })).toBe('policy.arguments_not_judged');
    expect(trace(compile([above(1000)]), input)[0].conditions).toMatchObject([{ undecided: 'not_judged' }]);
  });

  test('are not missed where the decision is the same either way', () => {
    expect(reasonUnder([above(50, 'require_human_review')], { approved: true })).toBe('policy.allow');
    expect(reasonUnder([{ ...above(50), preview: true }, above(50, 'allow')])).toBe('policy.allow');
    expect(reasonUnder([when({ all: [above(50).if, is('attrs.tool', 'eq', 'other')] })])).toBe(
      'policy.allow',
    );
    expect(reasonUnder([above(50), above(100)])).toBe('policy.rule_denied');
  });
});

describe('a rule about the other kind of call', () => {
  const OF_MODELS = [
    is('model', 'neq', 'large'),
    is('model', 'eq', 'pay__refund'),
    is('provider', 'not_in', ['openai']),
    is('attrs.model', 'exists', false),
    is('resource.attributes.provider', 'neq', 'openai'),
    is('model', 'matches_model', 'large'),
    is('token_estimate', 'lt', 5),
    is('attrs.estimated_input_tokens', 'eq', 0),
    is('attrs.max_output_tokens_requested', 'lte', 100),
    is('cache_hit', 'eq', false),
    { logic: { '!=': [{ var: 'model' }, 'large'] } },
  ];

  test.each(OF_MODELS)('does not stop a tool by %j, negated or not', (condition) => {
    expect([stops(condition), stops({ not: condition })]).toEqual([false, false]);
  });

  test.each([is('arguments.x', 'neq', 1), is('arguments.x', 'gt', 1), is('arguments.x', 'exists', false)])(
    'does not stop a model call by %j, negated or not',
    (condition) => expect([stopsModel(condition), stopsModel({ not: condition })]).toEqual([false, false]),
  );

  test('applies where the rest of its condition settles it', () => {
    const [model, caller] = [{ '==': [{ var: 'model' }, 'x'] }, { '==': [{ var: 'subject.id' }, 'a'] }];

    expect(stops({ any: [is('model', 'eq', 'x'), is('subject.id', 'eq', 'a')] })).toBe(true);
    expect(stops({ not: { all: [is('model', 'eq', 'x'), is('subject.id', 'eq', 'b')] } })).toBe(true);
    expect(stops({ logic: { or: [model, caller] } })).toBe(true);
    expect(stops({ logic: { and: [{ '!': model }, caller] } })).toBe(false);
    expect(stopsModel({ any: [is('arguments.x', 'eq', 1), is('subject.id', 'eq', 'a')] })).toBe(true);
  });

  test('is told apart by kind', () => {
    const kinds = ['tool', 'model'].map((kind) => is('kind', 'eq', kind));

    expect([kinds.map((each) => stops(each)), kinds.map(stopsModel)]).toEqual([
      [true, false],
      [false, true],
    ]);
  });

  test('leaves a tool alone if its action is about models or tokens', () => {
    const rules = [
      always('deny_if_model_not_in', { allowed: ['large'] }),
      always('constrain_max_output_tokens', { cap_tokens: 5 }),
      always('deny_if_tokens_exceed', { window_seconds: 60, max_tokens: 1 }),
      always('throttle_if_tokens_exceed', { window_seconds: 60, max_tokens: 1 }),
      always('downgrade_if_cost_exceeds', { window: 'daily', cap_micros: 1, ratio_pct: 1, model: 'small' }),
    ];
    const counters = { 'tokens/60s/project': [[NOON, 9, 0]], 'usd_micros/daily/project': [[NOON, 9, 0]] };

    expect(decide(rules, {}, { counters, price: 5, key_limits: { models: ['large'] } })).toMatchObject({
      decision: 'allow',
      constraints: null,
    });
  });
});

describe('money', () => {
  const [yesterday, today] = [
    [NOON - 86_400_000, 10, 0],
    [NOON, 900, 0],
  ];
  const counters = {
    'usd_micros/daily/project': [today],
    'usd_micros/daily/key': [today],
    'usd_micros/monthly/project': [today],
    'usd_micros/1d/project': [yesterday, today],
    'usd_micros/total/budget_envelope_id': [today],
  };
  const threshold = { ratio_pct: 50, monthly_cap_micros: 100, projection: 'current' };

  test.each([
    ['budget.daily_cap_exceeded', [always('deny_if_cost_exceeds', { window: 'daily', cap_micros: 100 })], {}],
    ['budget.monthly_threshold_exceeded', [always('deny_if_projected_monthly_ratio_exceeds', threshold)], {}],
    [
      'budget.daily_spike_detected',
      [always('deny_if_spike_detected', { multiplier: 2, baseline_days: 1 })],
      {},
    ],
    ['budget.daily_cap_exceeded', [], { key_limits: { budgets: [{ window: 'daily', cap_micros: 100 }] } }],
    [
      'budget.envelope_exhausted',
      [],
      { facts: { ...tool(), budget_envelope_id: 'e' }, envelope: { total_micros: 100, is_active: true } },
    ],
  ])('stops a priced tool with %s, and never a free one', (code, rules, more) => {
    const [free, priced] = [0, 10_000].map((price) => decide(rules, {}, { counters, price, ...more }));

    expect([free.reason_code, priced.reason_code]).toEqual(['policy.allow', code]);
    expect(priced.message).toMatch(/^This tool costs \$0\.01 a call\./);
    expect(priced.message).not.toMatch(/token|model|answer/);
  });

  test('is held at the price', () => {
    expect(holdOf(decide([], {}, { price: 250 }))).toEqual({ usd_micros: 250, tokens: 0 });
  });
});

test('a limit for each tool is used up by no other tool, server or model', () => {
  const params = { window_seconds: 60, max_requests: 1, per: 'tool' };
  const policy = compile([when(is('kind', 'eq', 'tool'), 'throttle_if_rate_exceeds', params)]);
  const calls = [tool('a', 'x'), tool('a', 'y'), tool('b', 'x'), tool('a', 'x')].map((facts) =>
    signed(policy, {}, { facts }),
  );
  const counts = new Map();

  const outcomes = [MODEL_CALL, MODEL_CALL, ...calls].map((input) => {
    const [meter] = metersFor(policy.meters, input.facts);
    const counter = counts.get(scopeOf(meter, input.facts)) ?? [];
    const verdict = evaluate(policy, { ...input, counters: { [meter.id]: counter } });
    counts.set(scopeOf(meter, input.facts), move(meter, counter, holding(NOON, holdOf(verdict)), NOON));
    return outcomeOf(verdict);
  });

  expect(outcomes).toEqual([...Array(5).fill('allow'), 'throttle']);
});

describe("a key's list of tools", () => {
  const allows = (tools, facts) => decide([], {}, { facts, key_limits: { tools } }).decision === 'allow';

  test.each([
    [['pay__refund'], true, false],
    [['pay__re*'], true, false],
    [['pay__*'], true, true],
    [['*'], true, true],
    [['pay__charge', 'pay2__*'], false, false],
    [[], false, false],
  ])('%j allows the tool: %s, and its server’s resources: %s', (tools, ofTool, ofResource) => {
    expect([allows(tools, tool()), allows(tools, resource('pay'))]).toEqual([ofTool, ofResource]);
  });

  test('does not bind the tools that a request offers to a model', () => {
    const facts = { ...MODEL_CALL.facts, tools: ['search'] };

    expect(evaluate(compile([]), { ...MODEL_CALL, facts, key_limits: { tools: [] } }).decision).toBe('allow');
  });

  test('is only narrowed by a derived key', () => {
    const derived = (tools) => ({ ...tool(), derived_keys: [{ id: 'd', limits: { tools } }] });

    expect([allows(['mail__*'], derived(['*'])), allows(['*'], derived(['mail__*']))]).toEqual([
      false,
      false,
    ]);
  });

  test.each(['refund', 'pay__', '*__refund', ''])('refuses %j, which names no tool', (name) => {
    expect(keyLimitsSchema.safeParse({ tools: [name] }).error.issues[0].message).toContain(
      '<server>__<tool>',
    );
  });
});

test.each([
  [{ withheld: 'changed' }, 'mcp.definition_changed', '"refund" of the server "pay" has changed'],
  [{ withheld: 'new' }, 'mcp.definition_changed', 'is new, and is withheld'],
  [{ withheld: 'unknown' }, 'mcp.unknown_tool', 'has no tool "refund"'],
  [
    { firewall: { blocked: true, rule_id: 'aws_key' } },
    'firewall.blocked',
    'Take that text out of the arguments',
  ],
  [{}, 'policy.tool_not_allowed', '"pay__refund" may not be called'],
])('a call with %j is denied as %s, in words for a model', (more, reason_code, words) => {
  expect(
    decide([always('deny_if_tool_in', { denied: ['pay__*'] })], {}, { facts: { ...tool(), ...more } }),
  ).toMatchObject({
    decision: 'deny',
    reason_code,
    message: expect.stringContaining(words),
  });
});

test.each([
  [true, always('deny_if_tool_in', { denied: ['pay__*'] })],
  [true, always('deny_if_tool_not_in', { allowed: ['mail__*'] })],
  [true, when({ any: [is('attrs.server', 'eq', 'pay'), is('arguments.x', 'eq', 1)] })],
  [false, { ...always('deny'), preview: true }],
  [false, always('require_human_review')],
  [false, when(is('arguments.x', 'neq', 1))],
  [false, when(is(HOUR, 'lt', 9))],
  [false, when({ not: is('estimated_cost', 'gte', 0) })],
  [false, when(is('attrs.definition_digest', 'neq', 'abc'))],
  [false, when(is('model', 'neq', 'large'))],
  [false, always('deny_outside_schedule', { time_zone: 'UTC', days: ['mon'], from: '09:00', to: '10:00' })],
])('a tool is forbidden: %s, under %j', (forbidden, rule) => {
  expect(isForbidden(compile([rule]), { facts: tool() })).toBe(forbidden);
});

describe('for random policies and arguments', () => {
  const NAMES = ['a', 'b'];
  const [NUMBERS, TEXTS] = [
    [70_001, 70_002, 70_003],
    ['secret-one', 'secret-two'],
  ];
  const value = fc.constantFrom(...NUMBERS, ...TEXTS, null);
  const argumentsOf = fc.dictionary(
    fc.constantFrom(...NAMES),
    fc.oneof(value, value, fc.array(value, { maxLength: 2 })),
  );
  const field = fc.constantFrom(...NAMES.flatMap((name) => [`arguments.${name}`, `arguments.${name}.*`]));
  const leaf = fc.oneof(
    fc.record({ field, op: fc.constant('gt'), value: fc.constantFrom(...NUMBERS) }),
    fc.record({ field, op: fc.constant('eq'), value: fc.constantFrom(...NUMBERS, ...TEXTS) }),
    fc.constantFrom(
      is('model', 'eq', 'x'),
      is('attrs.tool', 'eq', 'refund'),
      is('attrs.tool', 'eq', 'x'),
      is(HOUR, 'eq', 12),
    ),
  );
  const { condition } = fc.letrec((tie) => ({
    condition: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.record({ not: tie('condition') }),
      fc.record({ all: fc.array(tie('condition'), { minLength: 1, maxLength: 3 }) }),
      fc.record({ any: fc.array(tie('condition'), { minLength: 1, maxLength: 3 }) }),
    ),
  }));
  const rule = fc.record({ if: condition, action: fc.constantFrom('deny', 'require_human_review') });
  const cases = fc.sample(fc.tuple(fc.array(rule, { maxLength: 3 }), argumentsOf, fc.constantFrom(3, 12)), {
    seed: 16,
    numRuns: 600,
  });

  /** The answers that a condition may have, read straight from the values. None if it is about models. */
  function answersOf(part, args, hour) {
    if (part.not) return answersOf(part.not, args, hour).map((answer) => !answer);
    if (part.all ?? part.any) {
      const [inner, decisive] = [
        (part.all ?? part.any).map((each) => answersOf(each, args, hour)),
        !part.all,
      ];
      return [
        ...(inner.some((answers) => answers.includes(decisive)) ? [decisive] : []),
        ...(inner.every((answers) => answers.includes(!decisive)) ? [!decisive] : []),
      ];
    }
    if (part.field === 'model') return [];
    const [root, name, star] = part.field.split('.');
    if (root !== 'arguments') return [part.value === (root === 'attrs' ? 'refund' : hour)];
    const given = args[name] ?? null;
    if (star && given !== null && !Array.isArray(given)) return [true, false];
    return (star ? (given?.length ? given : [null]) : [given]).flatMap((each) => {
      if (each === null && part.op === 'eq') return false;
      if (typeof each !== typeof part.value) return [true, false];
      return part.op === 'eq' ? each === part.value : each > part.value;
    });
  }

  test('the decision from recorded results is the decision from the values, and holds none of them', () => {
    const decisions = cases.map(([rules, args, hour]) => {
      const policy = compile(rules);
      const input = signed(policy, args, { time: NOON + (hour - 12) * 3_600_000 });
      const verdict = evaluate(policy, input);
      const actions = rules
        .filter((each) => answersOf(each.if, args, hour).includes(true))
        .map(({ action }) => action);

      const context = JSON.stringify([rules, args, hour]);
      expect(verdict.decision, context).toBe(
        actions.includes('deny') ? 'deny' : actions.length > 0 ? 'challenge' : 'allow',
      );
      expect(verdict.reason_code, context).not.toBe('policy.arguments_not_judged');
      expect(JSON.stringify([input, verdict]), context).not.toMatch(/secret|7000\d\b/);
      return verdict.decision;
    });
    for (const decision of ['allow', 'deny', 'challenge'])
      expect(decisions.filter((each) => each === decision).length).toBeGreaterThan(50);
  });

  test('a forbidden tool is denied whatever its arguments and the hour', () => {
    const forbidding = cases
      .map(([rules]) => compile(rules))
      .filter((policy) => isForbidden(policy, { facts: tool() }));

    expect(forbidding.length).toBeGreaterThan(10);
    for (const policy of forbidding)
      for (const [, args, hour] of cases.slice(0, 20))
        expect(evaluate(policy, signed(policy, args, { time: hour * 3_600_000 })).decision).toBe('deny');
  });
});
