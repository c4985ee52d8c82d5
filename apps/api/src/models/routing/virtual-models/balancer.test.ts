import { describe, expect, it } from 'vitest';
import { Balancer } from './balancer.js';
import { statusOf } from './provider-health.js';
import { virtualModelDefinition } from './virtual-model.js';

function balancer(targets, settings = {}, waits = false) {
  const clock = { now: 0 };
  const definition = virtualModelDefinition.parse({
    targets: Object.entries(targets).map(([model, fields]) => ({ provider: 'openai', model, ...fields })),
    ...settings,
  });
  const made = new Balancer(definition, () => clock.now);
  /** Follows a plan as a call does, and gives the models that it tried. */
  const call = (failing = '', tokens = 1, fault = { blame: 'provider' }) => {
    let tried = '';
    for (const target of made.plan(tokens)) {
      if (target.skip()) continue;
      tried += target.model;
      clock.now += waits ? target.delayMs : 0;
      target.report(failing.includes(target.model) ? fault : undefined);
      if (!failing.includes(target.model)) break;
    }
    return tried;
  };
  return {
    made,
    clock,
    call,
    calls: (count, failing = '') => Array.from({ length: count }, () => call(failing)).join(' '),
  };
}

describe('a strategy', () => {
  it('of priority always starts with the first target', () => {
    expect(balancer({ a: {}, b: {} }).calls(3)).toBe('a a a');
  });

  it('of round robin takes turns, whatever the weights', () => {
    expect(balancer({ a: { weight: 9 }, b: {}, c: {} }, { strategy: 'round_robin' }).calls(6)).toBe(
      'a b c a b c',
    );
  });

  it('of weights gives exact shares, and keeps a target of weight 0 for failures', () => {
    const { calls, call } = balancer({ a: { weight: 3 }, b: {}, c: { weight: 0 } }, { strategy: 'weighted' });

    expect(calls(8)).toBe('a a b a a a b a');
    expect(call('ab')).toBe('abc');
  });

  it("spreads an open target's share over the others", () => {
    const { call, calls } = balancer(
      { a: {}, b: {}, c: {} },
      { strategy: 'round_robin', breaker: { failures: 1 } },
    );
    call('a');

    expect(calls(4)).toBe('b c b c');
  });
});

it('offers a request only to targets that take its size', () => {
  const { call } = balancer({
    a: { max_input_tokens: 10 },
    b: { min_input_tokens: 11, max_input_tokens: 20 },
  });

  expect([10, 11, 21].map((tokens) => call('', tokens))).toEqual(['a', 'b', '']);
});

it('makes no more than max_attempts, and waits only before it tries a target again', () => {
  const { call, made } = balancer({ a: {}, b: {} }, { max_attempts: 5, retry_delay_ms: 100 });
  const [first, second, again, , third] = made.plan(1).map(({ delayMs }) => delayMs);

  expect(call('ab')).toBe('ababa');
  expect([first, second]).toEqual([0, 0]);
  expect(again).toSatisfy((delay) => delay >= 50 && delay <= 100);
  expect(third).toSatisfy((delay) => delay >= 100 && delay <= 200);
});

it('offers a request only once to a target that cannot take it', () => {
  const plan = balancer({ a: {} }).made.plan(1);

  expect(plan.map((target) => target.skip())).toEqual([false, true, true]);
});

describe('a wait that a provider asks for', () => {
  const asking = (retryAfterMs) => ({ blame: 'provider', retryAfterMs });
  const waiting = (targets, settings = {}) => balancer(targets, { retry_delay_ms: 0, ...settings }, true);

  it('passes before each retry, for up to ten seconds in all', () => {
    const { call, clock } = waiting({ a: {} }, { max_attempts: 10, breaker: { failures: 100 } });

    expect([call('a', 1, asking(4000)), clock.now]).toEqual(['aaa', 8000]);
  });

  it('is kept by later calls too, which go elsewhere meanwhile', () => {
    const { call, clock } = waiting({ a: {}, b: {} });

    expect([call('a', 1, asking(2000)), call(), clock.now]).toEqual(['ab', 'b', 0]);
    expect([call('b'), clock.now]).toEqual(['ba', 2000]);
    expect(call()).toBe('a');
  });

  it('ends the call if it is too long, and is checked again after a minute', () => {
    const { call, clock } = waiting({ a: {} });

    expect([call('a', 1, asking(3_600_000)), call(), clock.now]).toEqual(['a', '', 0]);
    clock.now = 60_000;
    expect(call()).toBe('a');
  });
});

describe('a key that is refused', () => {
  const refused = { blame: 'key' };
  const settings = { max_attempts: 5, breaker: { failures: 2 } };

  it('is tried once in a call, and then passed over while another works', () => {
    const { call } = balancer({ a: {}, b: {} }, settings);

    expect([1, 2, 3].map(() => call('a', 1, refused))).toEqual(['ab', 'ab', 'b']);
  });

  it('is still tried when no other is left, so that the caller learns why', () => {
    const { call } = balancer({ a: {}, b: {} }, settings);

    expect([1, 2, 3].map(() => call('ab', 1, refused))).toEqual(['ab', 'ab', 'ab']);
  });
});

describe('a breaker', () => {
  it("is neither opened nor reset by a caller's mistake", () => {
    const { call, made } = balancer({ a: {} }, { max_attempts: 1, breaker: { failures: 2 } });
    const isOpenAfter = (blame) => call('a', 1, { blame }) && made.members[0].breaker.isOpen;

    expect(['provider', 'caller', 'caller', 'provider'].map(isOpenAfter)).toEqual([
      false,
      false,
      false,
      true,
    ]);
  });

  const settings = { breaker: { failures: 2, cooldown_seconds: 30 } };

  it('opens only after failures in a row', () => {
    const { call, calls } = balancer({ a: {}, b: {} }, settings);

    expect([call('a'), call(), calls(3, 'a')]).toEqual(['ab', 'a', 'ab ab b']);
  });

  it('lets a trial through after its cooldown, and closes only if that works', () => {
    const { calls, clock } = balancer({ a: {}, b: {} }, settings);
    calls(2, 'a');

    clock.now = 29_999;
    expect(calls(1)).toBe('b');
    clock.now = 30_000;
    expect(calls(2, 'a')).toBe('ab b');
    clock.now = 60_000;
    expect(calls(2)).toBe('a a');
  });

  it('allows another trial soon when one never reports', () => {
    const { calls, clock, made } = balancer({ a: {}, b: {} }, settings);
    calls(2, 'a');
    clock.now = 30_000;

    expect(made.plan(1)[0].skip()).toBe(false);
    expect(calls(1)).toBe('b');
    clock.now = 31_000;
    expect(calls(1)).toBe('a');
  });
});

it.each([
  ['', 'unknown'],
  ['++++-', 'ok'],
  ['+++-', 'degraded'],
  ['+++-----', 'down'],
  ['-----+', 'degraded'],
])('rates a provider whose recent attempts were "%s" as %s', (outcomes, status) => {
  expect(statusOf([...outcomes].map((each) => each === '+'))).toBe(status);
});
