import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { approvedDemand, compileSnapshot, evaluate, outcomeOf, policyDocumentSchema } from './index.js';

const NOON = Date.parse('2026-05-13T12:00:00Z');
const always = (action, params = undefined) => ({ if: { all: [] }, action, params });
const daily = (cap_micros) => always('deny_if_cost_exceeds', { window: 'daily', cap_micros });

/** A call that Keel makes, with 1,000 tokens in. Every token costs a micro-dollar. */
const call = ({ spent = 0, held = 0, ...demand } = {}) => ({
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
    attrs: { operation: 'generate.text', estimated_input_tokens: 1000, estimated_output_tokens: 0 },
    context: {},
  },
  demand: {
    input_tokens: 1000,
    output_tokens: null,
    choices: 1,
    rates: { input: 1e6, output: 1e6 },
    model_output_tokens: 128_000,
    ...demand,
  },
  counters: { 'usd_micros/daily/project': [[NOON, spent, held]] },
});

const compile = (rules, values = undefined) =>
  compileSnapshot({
    schema_version: 1,
    overrides: values && { version: 1, values },
    policies: [{ id: 'p', version: 1, document: policyDocumentSchema.parse({ rules }) }],
  });
const decide = (rules, given = {}, overrides = undefined) => evaluate(compile(rules, overrides), call(given));
const capOf = (verdict) => verdict.constraints?.max_output_tokens;
const warningsOf = (verdict) => verdict.warnings?.map(({ code }) => code) ?? [];

describe('a call with no cap', () => {
  test("gets its model's maximum, or the room left", () => {
    expect(capOf(decide([daily(1e9)]))).toBe(128_000);
    expect(capOf(decide([daily(50_000)], { spent: 24_000, held: 10_000 }))).toBe(15_000);
    expect(capOf(decide([daily(50_000)], { spent: 48_000 }))).toBe(1000);
  });

  test('leaves a twentieth of a large room, so that a small call need not wait for it', () => {
    const first = decide([daily(101_000)]);
    expect(capOf(first)).toBe(95_000);
    const held = first.estimated_cost_micros;
    expect(decide([daily(101_000)], { held, output_tokens: 1000 }).decision).toBe('allow');
  });

  test('to a free model is given none by a budget, and runs when that has been passed', () => {
    const verdict = decide([daily(1000)], { spent: 2000, rates: { input: 0, output: 0 } });
    expect(verdict).toMatchObject({ decision: 'allow', constraints: null });
  });

  test("gets the smaller of a rule's cap and its model's maximum", () => {
    const rules = [always('constrain_max_output_tokens', { cap_tokens: 32_000 })];
    expect(capOf(decide(rules, { model_output_tokens: 16_384 }))).toBe(16_384);
    expect(capOf(decide(rules))).toBe(32_000);
  });

  test('is left alone where nothing limits it', () => {
    expect(decide([]).constraints).toBeNull();
  });

  test('gets the longest answer that a rule on cost lets pass', () => {
    const review = { if: { field: 'estimated_cost', op: 'gt', value: 0.02 }, action: 'require_human_review' };
    expect(decide([review])).toMatchObject({ decision: 'allow', constraints: { max_output_tokens: 19_000 } });
  });

  test('waits for the holds of others rather than be cut short by them', () => {
    expect(decide([daily(50_000)], { held: 45_000 }).reason_code).toBe('budget.held_by_other_calls');
  });
});

describe("a caller's cap", () => {
  test('is kept if it fits', () => {
    const verdict = decide([daily(129_000)], { output_tokens: 128_000 });
    expect(verdict).toMatchObject({ decision: 'allow', constraints: null });
    expect(warningsOf(verdict)).toEqual([]);
  });

  test('is lowered to the room left, with a warning', () => {
    const verdict = decide([daily(15_000)], { output_tokens: 128_000 });
    expect(verdict).toMatchObject({
      constraints: { max_output_tokens: 14_000 },
      estimated_cost_micros: 15_000,
    });
    expect(warningsOf(verdict)).toEqual(['budget.output_cap_lowered']);
  });

  test('is lowered to 8,192 and no further', () => {
    expect(capOf(decide([daily(9192)], { output_tokens: 128_000 }))).toBe(8192);
    expect(outcomeOf(decide([daily(9191)], { output_tokens: 128_000 }))).toBe('deny');
    expect(outcomeOf(decide([daily(9191)], { output_tokens: 8192 }))).toBe('deny');
  });

  test('is never lowered on a request that its caller makes', () => {
    const verdict = decide([daily(50_000)], { output_tokens: 128_000, model_output_tokens: undefined });
    expect(verdict.reason_code).toBe('budget.daily_cap_exceeded');
  });
});

describe('sharing', () => {
  test('calls that compete each take a part of the room, but at least 16,384 tokens if that fits', () => {
    const cap = (room, shared_by) => capOf(decide([daily(room + 1000)], { shared_by }));
    expect([cap(100_000, 2), cap(100_000, 50), cap(10_000, 2), cap(1e9, 50)]).toEqual([
      47_500, 16_384, 10_000, 128_000,
    ]);
  });

  test('a cap on each request is not shared', () => {
    const each = always('deny_if_cost_exceeds', { window: 'request', cap_micros: 101_000 });
    expect(capOf(decide([each], { shared_by: 4 }))).toBe(100_000);
  });

  test('a call under review can still be approved after others have spent', () => {
    const policy = compile([daily(101_000), always('require_human_review')]);
    const { decision, constraints } = evaluate(policy, call());
    const later = { ...call({ spent: 50_000 }), demand: approvedDemand(call(), constraints), approved: true };
    expect(decision).toBe('challenge');
    expect(evaluate(policy, later)).toMatchObject({ decision: 'allow', constraints: null });
  });
});

describe('a refusal', () => {
  test('is a denial only if the call would not fit with every hold given back', () => {
    const amount = fc.nat(60_000);
    const cap = fc.option(fc.integer({ min: 1, max: 128_000 }));
    fc.assert(
      fc.property(amount, amount, amount, cap, (limit, spent, held, output_tokens) => {
        const verdict = decide([daily(limit)], { spent, held, output_tokens });
        const alone = decide([daily(limit)], { spent, output_tokens });
        expect(outcomeOf(verdict) === 'deny').toBe(alone.decision === 'deny');
        if (verdict.decision === 'allow')
          expect(verdict.estimated_cost_micros).toBeLessThanOrEqual(limit - spent - held);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  test('that no wait can cure comes before one that a wait can', () => {
    expect(decide([daily(50_000), always('deny')], { held: 50_000 }).reason_code).toBe('policy.rule_denied');
  });

  test('says what was spent, when it resets and what would help', () => {
    expect(decide([daily(50_000)], { spent: 45_000, output_tokens: 128_000 }).message).toBe(
      'Even with a short answer, this call may cost $0.009192. $0.045 of the daily cap of $0.05 has been spent, which leaves $0.005. ' +
        'It resets at 2026-05-14T00:00Z. To go ahead now, have the cap raised, use a cheaper model, ' +
        'or ask for at most 4000 output tokens.',
    );
    expect(decide([daily(50_000)], { spent: 48_900 }).message).toContain('ask for at most 100 output tokens');
    expect(decide([daily(500)], { unseen_input: 'input[0].novelty' }).message).toContain(
      'leave out input[0].novelty',
    );
  });
});

test('the holds of other calls set off no warning and no downgrade', () => {
  const threshold = { window: 'daily', cap_micros: 1000, ratio_pct: 50 };
  const rules = [
    always('warn_if_cost_exceeds', threshold),
    always('downgrade_if_cost_exceeds', { ...threshold, model: 'small' }),
  ];
  const whileHeld = decide(rules, { held: 900 });
  expect([whileHeld.decision, warningsOf(whileHeld)]).toEqual(['allow', []]);
  expect(decide(rules, { spent: 900 }).downgrade).toEqual({ provider: 'openai', model: 'small' });
});

describe('an assumed price', () => {
  const assumed = { output_tokens: 100, assumed_price: { model: 'large', from: 'older' } };

  test('is used, and the verdict says so', () => {
    const verdict = decide([daily(5000)], assumed);
    expect([verdict.estimated_cost_micros, warningsOf(verdict)]).toEqual([1100, ['budget.price_assumed']]);
  });

  test('is refused under a money limit where the project chooses that, with the fix named', () => {
    const verdict = decide([daily(5000)], assumed, { unlisted_models: 'refuse' });
    expect(verdict.reason_code).toBe('budget.pricing_unavailable');
    expect(verdict.message).toContain('keel models set openai/large');
  });
});
