import { z } from 'zod';
import { closedObject, explained, microsSchema, oneOf, unknownName } from './authoring.js';
import { conditionSchema, leavesOf } from './conditions.js';
import { isArgumentField, isStoredField } from './fields.js';
import { CALENDAR_WINDOWS } from './meters.js';
import { patternSchema } from './patterns.js';
import { approvalRequirementSchema, attestationSchema } from './review.js';
import { scheduleSchema } from './schedule.js';

export const MAX_RULES = 200;
export const MAX_PATTERNS = 10;

const SCOPES = ['project', 'subject', 'key', 'tool'];

const name = z.string().min(1).max(256);
const names = z.array(name).max(1000);
const count = z.int().positive().max(1e12);
const percent = z.number().min(1).max(100);
const per = z
  .string()
  .max(128)
  .refine((text) => SCOPES.includes(text) || isStoredField(text), {
    error: ({ input }) =>
      isArgumentField(String(input))
        ? 'cannot be an argument, since Keel records no argument to count by. Use tool, attrs.server or context.<name>.'
        : unknownName('scope', input, [...SCOPES, 'model', 'provider', 'attrs.server', 'context.<name>']),
  })
  .optional()
  .describe(
    'Who gets a count of their own: project, subject, key, tool, or a field path such as context.team.',
  );
export { per as perSchema };
const window_seconds = z
  .int()
  .min(1)
  .max(31 * 86_400);

const requestRate = closedObject({ window_seconds, max_requests: count, per });
const tokenRate = closedObject({ window_seconds, max_tokens: count, per });
const budgetShare = {
  window: oneOf('window', CALENDAR_WINDOWS),
  cap_micros: microsSchema,
  ratio_pct: percent,
  per,
};
const noParams = closedObject({}).optional();
const review = {
  approval_requirement: approvalRequirementSchema.optional(),
  require_attestation: attestationSchema.optional(),
};

function rule<const Action extends string, Params extends z.ZodType>(action: Action, params: Params) {
  const preview = z.boolean().optional().describe('Record what the rule would do, and enforce nothing.');
  return { if: conditionSchema, action: z.literal(action), params, preview };
}

const RULES = [
  closedObject({ ...rule('allow', noParams), ...review }),
  closedObject({ ...rule('require_human_review', noParams), ...review }),
  closedObject(rule('preview', noParams)),
  closedObject(rule('deny', closedObject({ message: z.string().min(1).max(500).optional() }).optional())),
  closedObject(
    rule(
      'deny_if_model_not_in',
      closedObject({
        allowed: names.min(1),
        with_snapshots: z
          .boolean()
          .optional()
          .describe('Read `allowed` as matches_model does: each model with its snapshots, in any spelling.'),
      }),
    ),
  ),
  closedObject(rule('deny_if_tool_not_in', closedObject({ allowed: names }))),
  closedObject(rule('deny_if_tool_in', closedObject({ denied: names.min(1) }))),
  closedObject(rule('deny_outside_schedule', scheduleSchema)),
  closedObject(rule('require_budget_envelope', noParams)),
  closedObject(rule('constrain_max_output_tokens', closedObject({ cap_tokens: count.max(1e9) }))),
  closedObject(
    rule(
      'redact',
      closedObject({
        detectors: names.optional().describe('Ids of firewall detectors.'),
        patterns: z
          .array(closedObject({ id: z.string().regex(/^[\w-]{1,64}$/), pattern: patternSchema }))
          .optional(),
      }).refine(
        ({ detectors, patterns }) => detectors?.length || patterns?.length,
        'needs detectors or patterns',
      ),
    ),
  ),
  closedObject(
    rule(
      'deny_if_cost_exceeds',
      closedObject({
        window: oneOf('window', ['request', ...CALENDAR_WINDOWS, 'total']),
        cap_micros: microsSchema,
        per,
      }),
    ),
  ),
  closedObject(
    rule(
      'deny_if_projected_monthly_ratio_exceeds',
      closedObject({
        ratio_pct: percent,
        monthly_cap_micros: microsSchema.positive(),
        projection: oneOf('projection', ['current', 'estimated']),
        per,
      }),
    ),
  ),
  closedObject(
    rule(
      'deny_if_spike_detected',
      closedObject({
        multiplier: z.number().positive().max(1e6),
        baseline_days: z.int().min(1).max(90),
        per,
      }),
    ),
  ),
  closedObject(rule('warn_if_cost_exceeds', closedObject(budgetShare))),
  closedObject(
    rule(
      'downgrade_if_cost_exceeds',
      closedObject({ ...budgetShare, model: name, provider: name.optional() }),
    ),
  ),
  closedObject(rule('deny_if_rate_exceeds', requestRate)),
  closedObject(rule('throttle_if_rate_exceeds', requestRate)),
  closedObject(rule('deny_if_tokens_exceed', tokenRate)),
  closedObject(rule('throttle_if_tokens_exceed', tokenRate)),
  closedObject(rule('deny_if_loop_detected', closedObject({ window_seconds, max_repeats: count, per }))),
] as const;

export const ACTIONS = RULES.map(({ shape }) => shape.action.value);

const ruleSchema = z
  .discriminatedUnion('action', RULES, {
    error: ({ code, input }) =>
      code === 'invalid_union'
        ? unknownName('action', Reflect.get(Object(input), 'action'), ACTIONS)
        : undefined,
  })
  .meta({ id: 'PolicyRule' });
export type Rule = z.infer<typeof ruleSchema>;

function patternCount(each: Rule): number {
  const inCondition = leavesOf(each.if).filter(([, leaf]) => 'op' in leaf && leaf.op === 'matches_regex');
  return inCondition.length + (each.action === 'redact' ? (each.params.patterns?.length ?? 0) : 0);
}

export const policyDocumentSchema = explained(
  closedObject({
    name: z.string().min(1).max(256).optional(),
    rules: z
      .array(ruleSchema)
      .max(MAX_RULES, `holds more than ${MAX_RULES} rules. Split the policy up.`)
      .refine((rules) => rules.reduce((sum, each) => sum + patternCount(each), 0) <= MAX_PATTERNS, {
        error: `holds more than ${MAX_PATTERNS} patterns. Join some with |, or split the policy up.`,
      }),
  }).meta({ id: 'PolicyDocument' }),
);
export type PolicyDocument = z.infer<typeof policyDocumentSchema>;
