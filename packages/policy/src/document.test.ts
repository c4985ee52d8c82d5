import { expect, test } from 'vitest';
import { z } from 'zod';
import { policyDocumentSchema } from './document.js';

const ALWAYS = { all: [] };
const denyIf = (condition) => ({ if: condition, action: 'deny' });
const always = (action, params) => ({ if: ALWAYS, action, params });
const pattern = (value) => denyIf({ field: 'model', op: 'matches_regex', value });
const nested = (depth) =>
  Array.from({ length: depth }).reduce((inner) => ({ all: [inner] }), { field: 'model', op: 'exists' });

function problem(...rules) {
  const [issue] = policyDocumentSchema.safeParse({ rules }).error?.issues ?? [];
  return issue && `${z.core.toDotPath(issue.path)}: ${issue.message}`;
}

test.each([
  [
    { if: ALWAYS, action: 'deny_if_cost_exceed' },
    /^rules\[0\]\.action: .*Did you mean "deny_if_cost_exceeds"\?/,
  ],
  [{ if: ALWAYS }, /^rules\[0\]\.action: is required/],
  [{ action: 'deny' }, /^rules\[0\]\.if: .*\{"all": \[\]\}/],
  [{ ...denyIf(ALWAYS), parms: {} }, /^rules\[0\]\.parms: .*Did you mean "params"\?/],
  [
    always('deny_if_cost_exceeds', { window: 'daily', cap_micro: 5 }),
    /params\.cap_micro: .*Did you mean "cap_micros"\?/,
  ],
  [
    always('deny_if_cost_exceeds', { window: 'dayly', cap_micros: 5 }),
    /params\.window: .*Did you mean "daily"\?/,
  ],
  [
    always('deny_if_cost_exceeds', { window: 'daily', cap_micros: 5.5 }),
    /cap_micros: .*For \$5\.5 write 5500000/,
  ],
  [
    always('deny_if_cost_exceeds', { window: 'daily', cap_micros: 5, per: 'subjekt' }),
    /per: .*Did you mean "subject"\?/,
  ],
  [
    always('deny_if_cost_exceeds', { window: 'daily', cap_micros: 5, per: 'estimated_cost' }),
    /per: .*not a known scope/,
  ],
  [always('deny_if_rate_exceeds', { window_seconds: 60 }), /params\.max_requests: is required/],
  [
    always('deny_outside_schedule', { time_zone: 'Mars/Base', days: ['mon'], from: '09:00', to: '17:00' }),
    /time_zone: expected an IANA/,
  ],
  [always('redact', {}), /params: needs detectors or patterns/],
  [
    { if: ALWAYS, action: 'require_human_review', approval_requirement: { type: 'team' } },
    /approval_requirement\.type: "team" is not/,
  ],
  [
    denyIf({ any: [ALWAYS, { not: { field: 'modle', op: 'eq', value: 'x' } }] }),
    /if\.any\[1\]\.not\.field: .*Did you mean "model"\?/,
  ],
  [denyIf({ field: 'contxt.tier', op: 'eq', value: 'x' }), /if\.field: .*Did you mean "context\.tier"\?/],
  [
    denyIf({ field: 'context._keel.request_hour', op: 'gt', value: 9 }),
    /Did you mean "context\._keel\.request_hour_utc"\?/,
  ],
  [denyIf({ field: 'model', op: 'startswith', value: 'x' }), /if\.op: .*Did you mean "starts_with"\?/],
  [denyIf({ field: 'model', op: 'eq', vaule: 'x' }), /if\.vaule: .*Did you mean "value"\?/],
  [denyIf({ field: 'model', op: 'in', value: 'x' }), /if\.value: expected a list/],
  [denyIf({ field: 'token_estimate', op: 'gt', value: '5' }), /if\.value: expected a number/],
  [denyIf({ logic: { log: 1 } }), /if\.logic: "log" is not a known JSON Logic operator/],
  [denyIf({ logic: { var: 'modle' } }), /if\.logic: .*Did you mean "model"\?/],
  [denyIf({ logic: { some: [[1], { some: [[1], true] }] } }), /if\.logic: nests one of/],
  [pattern('(a)\\1'), /if\.value: is not an RE2 pattern/],
  [pattern('a(?=b)'), /if\.value: is not an RE2 pattern/],
  [pattern('((a+)b)*'), /if\.value: repeats a group/],
  [denyIf(nested(17)), /nested more than 36 levels/],
  [denyIf(nested(100_000)), /nested more than 36 levels/],
  [denyIf({ field: 'model', op: 'in', value: Array(10_001).fill('x') }), /more than 10000 values/],
])('refuses rule %# with its path and reason', (rule, expected) => {
  expect(problem(rule)).toMatch(expected);
});

test('states its limits on rules and patterns', () => {
  expect(problem(...Array(201).fill(denyIf(ALWAYS)))).toMatch(/more than 200 rules/);
  expect(problem(...Array(11).fill(pattern('a')))).toMatch(/more than 10 patterns/);
});

test.each([denyIf(nested(16)), pattern('(ab)+[(+]*(c+)?\\(d+\\)+'), always('allow', {})])(
  'accepts rule %#',
  (rule) => {
    expect(problem(rule)).toBeUndefined();
  },
);
