import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  compileSnapshot,
  evaluate,
  holdOf,
  holding,
  metersFor,
  move,
  outcomeOf,
  policyDocumentSchema,
} from './index.js';

/** A Wednesday. */
const NOON = Date.parse('2026-05-13T12:00:00Z');
const DAY = 86_400_000;

const always = (action, params = undefined, extra = {}) => ({ if: { all: [] }, action, params, ...extra });
const daily = (cap_micros) => always('deny_if_cost_exceeds', { window: 'daily', cap_micros });
const spentToday = (micros) => ({ 'usd_micros/daily/project': [[NOON, micros, 0]] });

const compile = (rules, overrides = undefined) =>
  compileSnapshot({
    schema_version: 1,
    overrides: overrides && { version: 1, values: overrides },
    policies: [{ id: 'p', version: 1, document: policyDocumentSchema.parse({ rules }) }],
  });

/** Ten tokens in and a hundred out, at a micro-dollar each. */
const request = ({ facts = {}, demand = {}, ...rest } = {}) => ({
  time: NOON,
  facts: {
    project_id: 'project',
    key_id: 'key',
    provider: 'openai',
    model: 'large',
    budget_envelope_id: null,
    subject: { type: 'agent', id: 'a' },
    action: { name: 'ai.generate' },
    resource: { type: 'request', id: 'r' },
    attrs: { operation: 'generate.text', estimated_input_tokens: 10, estimated_output_tokens: 100 },
    context: {},
    ...facts,
  },
  demand: { input_tokens: 10, output_tokens: 100, choices: 1, rates: { input: 1e6, output: 1e6 }, ...demand },
  ...rest,
});

const decide = (rules, input = {}) => evaluate(compile(rules), request(input));

/** Decides requests one after another, each against the holds of those before it. */
function sequence(rules, inputs) {
  const policy = compile(rules);
  const counters = {};
  return inputs.map((given) => {
    const input = request({ ...given, counters });
    const verdict = evaluate(policy, input);
    if (verdict.decision === 'allow') {
      for (const meter of metersFor(policy.meters, input.facts))
        counters[meter.id] = move(
          meter,
          counters[meter.id] ?? [],
          holding(input.time, holdOf(verdict)),
          input.time,
        );
    }
    return verdict;
  });
}

test('the verdict agrees with a plain reading of the rules, in order', () => {
  const rule = fc
    .tuple(
      fc.boolean(),
      fc.boolean(),
      fc.oneof(
        fc.constantFrom('allow', 'deny', 'require_human_review').map((action) => always(action)),
        fc
          .constantFrom('large', 'small')
          .map((model) => always('deny_if_model_not_in', { allowed: [model] })),
        fc
          .integer({ min: 1, max: 150 })
          .map((cap_tokens) => always('constrain_max_output_tokens', { cap_tokens })),
        fc.nat(300).map(daily),
        fc.nat(150).map((cap_micros) => always('deny_if_cost_exceeds', { window: 'request', cap_micros })),
        fc
          .integer({ min: 1, max: 4 })
          .map((max_requests) => always('throttle_if_rate_exceeds', { window_seconds: 60, max_requests })),
      ),
    )
    .map(([matches, preview, each]) => ({ ...each, if: matches ? each.if : { any: [] }, preview }));

  function reference(rules, spent, requests) {
    const live = [...rules.entries()].filter(([, each]) => each.if.all && !each.preview);
    const cost = 10 + Math.min(100, ...live.map(([, { params }]) => params?.cap_tokens ?? Infinity));
    for (const [index, { action, params }] of live) {
      if (action === 'deny' || params?.allowed?.[0] === 'small') return ['deny', index, cost];
      if (params?.window && cost + (params.window === 'daily' ? spent : 0) > params.cap_micros)
        return ['deny', index, cost];
      if (requests >= params?.max_requests) return ['throttle', index, cost];
    }
    const first = (action) => live.find(([, each]) => each.action === action)?.[0];
    const review = first('require_human_review');
    return review === undefined ? ['allow', first('allow'), cost] : ['challenge', review, cost];
  }

  fc.assert(
    fc.property(
      fc.array(rule, { maxLength: 10, size: 'max' }),
      fc.nat(200),
      fc.nat(4),
      (rules, spent, requests) => {
        const counters = { ...spentToday(spent), 'requests/60s/project': [[NOON - 1, requests, 0]] };
        const verdict = decide(rules, { counters });
        expect([outcomeOf(verdict), verdict.source?.rule_index, verdict.estimated_cost_micros]).toEqual(
          reference(rules, spent, requests),
        );
      },
    ),
    { seed: 3, numRuns: 1500 },
  );
});

describe('money', () => {
  test.each([
    ['daily', '2026-05-13T00:00:00Z', '2026-05-14T00:00:00Z'],
    ['weekly', '2026-05-11T00:00:00Z', '2026-05-18T00:00:00Z'],
    ['monthly', '2026-12-01T00:00:00Z', '2027-01-01T00:00:00Z'],
    ['quarterly', '2026-04-01T00:00:00Z', '2026-07-01T00:00:00Z'],
  ])('a %s cap counts from %s until %s', (window, start, end) => {
    const times = [Date.parse(start), Date.parse(end) - 1, Date.parse(end)];
    const verdicts = sequence(
      [always('deny_if_cost_exceeds', { window, cap_micros: 110 })],
      times.map((time) => ({ time })),
    );
    expect(verdicts.map(({ reason_code }) => reason_code)).toEqual([
      'policy.allow',
      `budget.${window}_cap_exceeded`,
      'policy.allow',
    ]);
    expect(verdicts[1].limits[0]).toMatchObject({
      cap: 110,
      held: 110,
      remaining: 0,
      resets_at: Date.parse(end),
    });
  });

  test('an unpriced model is denied under a money limit, and otherwise allowed with no cost, never as free', () => {
    const unpriced = { demand: { rates: null } };
    expect(decide([daily(1e9)], unpriced).reason_code).toBe('budget.pricing_unavailable');
    expect(decide([], unpriced)).toMatchObject({ decision: 'allow', estimated_cost_micros: null });
  });

  test('a cache hit costs nothing, and so fits a budget that is used up', () => {
    const verdict = decide([daily(500)], { facts: { cache_hit: true }, counters: spentToday(500) });
    expect(verdict).toMatchObject({ decision: 'allow', estimated_cost_micros: 0, estimated_tokens: 0 });
  });

  test.each([
    ['current', 500, 'allow'],
    ['current', 501, 'deny'],
    ['estimated', 390, 'allow'],
    ['estimated', 391, 'deny'],
  ])('half of a monthly cap of 1000, projected as %s, with %i spent: %s', (projection, spent, decision) => {
    const rule = always('deny_if_projected_monthly_ratio_exceeds', {
      ratio_pct: 50,
      monthly_cap_micros: 1000,
      projection,
    });
    expect(decide([rule], { counters: { 'usd_micros/monthly/project': [[NOON, spent, 0]] } }).decision).toBe(
      decision,
    );
  });

  test('a spike is measured against the mean of the baseline days, and never against nothing', () => {
    const days = [0, 0, 0, 0, 2, 2, 2, 2, 2, 9];
    const rule = always('deny_if_spike_detected', { multiplier: 2, baseline_days: 4 });
    const verdicts = sequence(
      [rule],
      days.map((day) => ({ time: NOON + day * DAY })),
    );
    expect(verdicts.map(({ decision }) => decision[0]).join('')).toBe('aaaaaaddda');
    expect(verdicts[6].reason_code).toBe('budget.daily_spike_detected');
  });

  test('a budget warns, then switches model, and the cheaper model is then judged on its own', () => {
    const budget = { window: 'daily', cap_micros: 1000 };
    const rules = [
      daily(1000),
      always('warn_if_cost_exceeds', { ...budget, ratio_pct: 50 }),
      always('downgrade_if_cost_exceeds', { ...budget, ratio_pct: 80, model: 'small' }),
    ];
    const after = (spent, input = {}) => decide(rules, { counters: spentToday(spent), ...input });
    expect(after(500).warnings).toBeUndefined();
    expect(after(501)).toMatchObject({ decision: 'allow', warnings: [{ code: 'budget.threshold_warning' }] });
    expect(after(950)).toMatchObject({
      decision: 'deny',
      reason_code: 'budget.model_downgraded',
      downgrade: { provider: 'openai', model: 'small' },
    });
    const child = { facts: { model: 'small', downgraded_from: 'large' } };
    expect([after(850, child).reason_code, after(950, child).reason_code]).toEqual([
      'policy.allow',
      'budget.daily_cap_exceeded',
    ]);
    expect(decide([...rules, always('deny')], { counters: spentToday(950) }).downgrade).toBeUndefined();
  });
});

describe('a request with no output cap', () => {
  const uncapped = { demand: { output_tokens: null } };
  const tokens = (max_tokens) => always('throttle_if_tokens_exceed', { window_seconds: 60, max_tokens });

  test.each([
    ['no limit', [], {}, undefined],
    ['an ample budget', [daily(1e9)], {}, 4096],
    ['a small budget', [daily(1010)], {}, 1000],
    ['a budget partly spent', [daily(1010)], spentToday(600), 400],
    ['a token limit', [tokens(100)], {}, 90],
    [
      'a larger cap from a rule',
      [daily(9010), always('constrain_max_output_tokens', { cap_tokens: 20_000 })],
      {},
      9000,
    ],
  ])('under %s is allowed with a cap that fits', (_, rules, counters, cap) => {
    const verdict = decide(rules, { ...uncapped, counters });
    expect([verdict.decision, verdict.constraints?.max_output_tokens]).toEqual(['allow', cap]);
    expect(verdict.warnings?.[0].code).toBe(cap && 'budget.output_cap_inserted');
  });

  test('shares the room among its choices', () => {
    expect(
      decide([daily(1010)], { demand: { output_tokens: null, choices: 2 } }).constraints.max_output_tokens,
    ).toBe(500);
  });

  test('is denied, with the fix, where no wait would help', () => {
    for (const verdict of [decide([tokens(20)], uncapped), decide([tokens(100)])]) {
      expect([outcomeOf(verdict), verdict.reason_code]).toEqual(['deny', 'budget.token_limit_exceeded']);
      expect(verdict.message).toMatch(/Ask for fewer output tokens/);
    }
  });
});

test('a sliding window never admits more than its limit, and waiting as told always cures a throttle', () => {
  const rules = [
    always('throttle_if_rate_exceeds', { window_seconds: 10, max_requests: 4 }),
    always('throttle_if_tokens_exceed', { window_seconds: 30, max_tokens: 900 }),
  ];
  const arrival = fc.tuple(fc.nat(4000), fc.constantFrom(null, 20, 300));
  fc.assert(
    fc.property(fc.array(arrival, { minLength: 20, maxLength: 40 }), (arrivals) => {
      let time = NOON;
      const inputs = arrivals.map(([gap, output_tokens]) => ({
        time: (time += gap),
        demand: { output_tokens },
      }));
      const verdicts = sequence(rules, inputs);
      for (const [index, { time: now }] of inputs.entries()) {
        const within = (ms) =>
          verdicts.filter((each, i) => i <= index && each.decision === 'allow' && inputs[i].time > now - ms);
        expect(within(10_000).length).toBeLessThanOrEqual(4);
        expect(within(30_000).reduce((sum, each) => sum + each.estimated_tokens, 0)).toBeLessThanOrEqual(900);
      }
      const last = verdicts.findLastIndex(({ decision }) => decision === 'deny');
      fc.pre(last !== -1);
      const retry = { ...inputs[last], time: inputs[last].time + verdicts[last].retry_after_seconds * 1000 };
      expect(sequence(rules, [...inputs.slice(0, last), retry]).at(-1).decision).toBe('allow');
    }),
    { seed: 3, numRuns: 60 },
  );
});

test('a sliding window keeps at most eleven buckets, however many requests it counts', () => {
  const [meter] = compile([always('deny_if_rate_exceeds', { window_seconds: 60, max_requests: 1e9 })]).meters;
  let [counter, most] = [[], 0];
  for (let time = NOON; time < NOON + 200_000; time += 37) {
    counter = move(meter, counter, holding(time, { usd_micros: 0, tokens: 0 }), time);
    most = Math.max(most, counter.length);
  }
  expect(most).toBe(11);
});

describe('guardrails', () => {
  test.each([
    ['2026-03-06T13:59:00Z', '09:00', '17:00', 'deny'],
    ['2026-03-06T14:00:00Z', '09:00', '17:00', 'allow'],
    ['2026-03-06T22:00:00Z', '09:00', '17:00', 'deny'],
    // Daylight saving time began on the 8th.
    ['2026-03-13T13:00:00Z', '09:00', '17:00', 'allow'],
    ['2026-03-14T05:00:00Z', '22:00', '06:00', 'allow'],
    ['2026-03-13T05:00:00Z', '22:00', '06:00', 'deny'],
    ['2026-03-13T04:00:00Z', '00:00', '24:00', 'allow'],
  ])('at %s, Fridays from %s to %s in New York %s', (time, from, to, decision) => {
    const rule = always('deny_outside_schedule', { time_zone: 'America/New_York', days: ['fri'], from, to });
    expect(decide([rule], { time: Date.parse(time) }).decision).toBe(decision);
  });

  test('rules on tools name the first one that is refused', () => {
    const offering = (...tools) => ({ facts: { tools } });
    const [only, never] = [
      always('deny_if_tool_not_in', { allowed: ['read_*'] }),
      always('deny_if_tool_in', { denied: ['shell'] }),
    ];
    expect(decide([only], offering('read_file', 'write_file')).message).toMatch(/"write_file"/);
    expect(decide([never], offering('read_file', 'shell')).reason_code).toBe('policy.tool_not_allowed');
    expect(decide([only, never], offering('read_file')).decision).toBe('allow');
  });

  test("a payload's fallback models are judged like its model", () => {
    const input = { facts: { fallback_models: ['banned'] } };
    expect(decide([always('deny_if_model_not_in', { allowed: ['large'] })], input).message).toMatch(
      /"banned"/,
    );
    expect(
      decide([{ if: { field: 'model', op: 'eq', value: 'banned' }, action: 'deny' }], input).decision,
    ).toBe('deny');
  });

  test('a firewall block comes before every rule', () => {
    const verdict = decide([always('deny')], {
      facts: { firewall: { blocked: true, rule_id: 'ssn_like', field: 'input' } },
    });
    expect(verdict).toMatchObject({
      reason_code: 'firewall.blocked',
      source: null,
      message: expect.stringMatching(/ssn_like.*input/),
    });
  });

  test('redactions gather, and constraints name them without their patterns', () => {
    const custom = { id: 'codename', pattern: 'bluebird' };
    const verdict = decide([
      always('redact', { detectors: ['email_like'] }),
      always('redact', { patterns: [custom] }),
    ]);
    expect(verdict.constraints).toEqual({ schema_version: 1, redact: ['email_like', 'codename'] });
    expect(verdict.redactions).toEqual([{ id: 'email_like' }, custom]);
  });

  test('a rule in preview says what it would have done, and does nothing', () => {
    const preview = (rule) => ({ ...rule, preview: true });
    const verdict = decide(
      [daily(1), always('constrain_max_output_tokens', { cap_tokens: 1 })]
        .map(preview)
        .concat(always('preview')),
    );
    expect(verdict).toMatchObject({ decision: 'allow', constraints: null });
    expect(verdict.previews.map(({ would }) => would)).toEqual(['deny', 'constrain', 'match']);
  });

  test('a caller cannot set the fields that the server derives', () => {
    const rule = { if: { field: 'context._keel.request_day_of_week', op: 'eq', value: 2 }, action: 'deny' };
    expect(decide([rule], { facts: { context: { _keel: { request_day_of_week: 0 } } } }).decision).toBe(
      'deny',
    );
  });
});

test.each([
  [{ allowed_models: ['small'] }, 'policy.model_not_allowed'],
  [{ max_output_tokens_cap: 50, max_output_tokens_limit_mode: 'deny' }, 'policy.rule_denied'],
  [{ request_cost_usd_micros_cap: 0 }, 'budget.request_cap_exceeded'],
  [
    { monthly_cost_usd_micros_cap: 200, budget_guardrails: { freeze_on_monthly_threshold_pct: 50 } },
    'budget.monthly_threshold_exceeded',
  ],
  [{ budget_guardrails: { max_requests_per_minute: 1, action: 'throttle' } }, 'budget.rate_limit_throttled'],
  [{ budget_guardrails: { freeze_on_daily_spike: true } }, 'budget.daily_spike_detected'],
])('the overrides %j run before any policy', (overrides, reason_code) => {
  const input = request({
    counters: { 'requests/60s/project': [[NOON, 1, 0]], 'usd_micros/7d/project': [[NOON - DAY, 70, 0]] },
  });
  input.facts.attrs.max_output_tokens_requested = 100;
  expect(evaluate(compile([always('deny')], overrides), input)).toMatchObject({
    reason_code,
    source: { policy_id: 'project_overrides' },
  });
});

describe('a rule that reads the cost of a request with no output cap', () => {
  const above = (value) => ({ field: 'estimated_cost_usd_micros', op: 'gt', value });
  const uncapped = { demand: { output_tokens: null } };

  test.each([
    ['a denial', { if: above(5000), action: 'deny' }],
    ['a review', { if: { not: { ...above(5000), op: 'lte' } }, action: 'require_human_review' }],
    ['JSON Logic', { if: { logic: { '>': [{ var: 'estimated_cost' }, 0.005] } }, action: 'deny' }],
  ])('gives it the cap that its cost was worked out at, so that it cannot outgrow %s', (_, rule) => {
    expect(decide([rule], uncapped)).toMatchObject({
      decision: 'allow',
      estimated_cost_micros: 4106,
      constraints: { max_output_tokens: 4096 },
      warnings: [{ code: 'budget.output_cap_inserted' }],
    });
  });

  test.each([
    ['only previews', { if: above(5000), action: 'deny', preview: true }],
    [
      'is for others',
      { if: { all: [above(5000), { field: 'model', op: 'eq', value: 'small' }] }, action: 'deny' },
    ],
    ['has matched already', { if: above(4000), action: 'require_human_review' }],
  ])('leaves it uncapped if the rule %s', (_, rule) => {
    expect(decide([rule], uncapped).constraints).toBeNull();
  });
});
