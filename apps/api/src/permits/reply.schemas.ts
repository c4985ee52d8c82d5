import { z } from 'zod';
import { approvalRequirementSchema, conditionSchema } from '#policy';
import { envelopeTotals } from '../budgets/envelopes.js';
import { freeForm, timestamp, uuid } from '../platform/http/validation.js';
import { limitFields } from '../policies/limits.js';
import { warningList } from '../policies/policies.schemas.js';
import { callRecord } from './call-record.js';
import { PERMIT_STATUSES } from './permit.js';

const text = z.string();
const decision = z.enum(['allow', 'deny', 'challenge']);
const status = z.enum(PERMIT_STATUSES);
const actions = z.array(z.object({ type: text, message: text }));
const ruleSource = { policy_id: text, policy_version: z.int(), rule_index: z.int() };
const source = z.object(ruleSource).meta({ id: 'RuleSource' }).nullable();

export const constraintsSchema = z
  .object({
    schema_version: z.literal(1),
    max_output_tokens: z.int().optional(),
    redact: z.array(text).optional(),
  })
  .meta({ id: 'Constraints' });

const windowBudget = z.object({ current_spend: z.int(), cap: z.int(), remaining: z.int() }).optional();

export const budgetsSchema = z
  .object({
    schema_version: z.literal(1),
    currency_unit: z.literal('usd_micros'),
    estimated_cost_usd_micros: z.int().nullable(),
    request: windowBudget,
    daily: windowBudget,
    weekly: windowBudget,
    monthly: windowBudget,
    quarterly: windowBudget,
  })
  .catchall(z.int())
  .meta({
    id: 'Budgets',
    description:
      'The tightest money cap in each window; also flat, as `daily_cost_usd_micros_cap`, ' +
      '`remaining_daily_cost_usd_micros` and `day_to_date_spend_usd_micros`.',
  });

const outcomeDetail = z
  .object({
    retry_after_seconds: z.int().optional(),
    downgrade: z.object({ provider: text, model: text }).optional(),
  })
  .meta({ id: 'OutcomeDetail' });

/** What a permit and a dry run both say. */
const verdictFields = z.object({
  decision,
  display_decision: z.enum(['allow', 'deny', 'challenge', 'throttle']),
  reason: text.describe('The reason code as it was signed.'),
  reason_code: text.describe('As `reason`, until a review has ended.'),
  message: text,
  display_reason: text,
  reason_detail: z.object({ category: text, kind: text, outcome: text, outcome_detail: outcomeDetail }),
  outcome_detail: outcomeDetail,
  decision_source: z.enum(['policy', 'project_overrides', 'built_in']),
  decision_details: z.object({ decision, code: text, deny_code: text.nullable(), reason: text }),
  metadata: z.object({ policy_id: text, policy_version: text, evaluated_at: timestamp }),
  rule: source,
  actions,
  constraints: constraintsSchema.nullable(),
  budgets: budgetsSchema.nullable(),
  limits: z.array(z.object(limitFields).meta({ id: 'LimitState' })),
  warnings: z.array(z.object({ code: text, message: text, source })),
  previews: z.array(z.object({ would: text, code: text, message: text, source })),
  estimated_cost_usd: z.number().nullable(),
  projected_cost: z.object({ amount_micros: z.int(), currency: z.literal('USD') }).nullable(),
  budget_envelope: z
    .object({
      envelope_id: uuid,
      reservation_status: z.enum(['not_reserved', 'reserved', 'settled', 'released']),
      estimated_cost_usd_micros: z.int().nullable(),
      correction_usd_micros: z.int().nullable(),
      ...envelopeTotals,
    })
    .meta({
      id: 'EnvelopeReservation',
      description: "The totals are the envelope's just after the decision.",
    })
    .nullable(),
});
export type VerdictFields = z.infer<typeof verdictFields>;

const review = z
  .object({
    attestation_type: z.enum(['approve', 'reject']),
    actor_type: text,
    actor_id: text,
    role: text.nullable(),
    attestor: text.nullable(),
    rationale: text.nullable(),
    evidence_url: text.nullable(),
    attested_at: timestamp,
  })
  .meta({ id: 'Review' });

export const permitRecord = verdictFields
  .extend({
    id: uuid,
    permit_id: uuid,
    project_id: uuid,
    request_id: text,
    session_id: text.nullable(),
    surface: text,
    key_id: uuid,
    key_is_derived: z.boolean().describe('The request was made with a key derived from `key_id`.'),
    team: text.nullable().describe('The label `context.team`.'),
    parent_permit_id: uuid.nullable(),
    delegation_depth: z.int(),
    status,
    actions_json: actions,
    constraints_json: constraintsSchema.nullable(),
    budgets_json: budgetsSchema.nullable(),
    subject_type: text,
    subject_id: text,
    action_name: text,
    resource_provider: text,
    resource_model: text,
    resource_operation: text,
    resource_modality: text.nullable(),
    estimated_input_tokens: z.int(),
    estimated_output_tokens: z.int(),
    max_output_tokens_requested: z.int().nullable(),
    hold_usd_micros: z.int(),
    actual_input_tokens: z.int().nullable(),
    actual_output_tokens: z.int().nullable(),
    actual_total_tokens: z.int().nullable(),
    actual_cost_usd_micros: z.int().nullable(),
    accounting_disposition: text
      .nullable()
      .meta({ examples: ['metered', 'estimated', 'reported', 'unpriced', 'missing_usage_report'] }),
    usage_verification_method: text.nullable(),
    usage_verification_status: text.nullable(),
    usage_verification_updated_at: timestamp.nullable(),
    closure_status: text.nullable(),
    call: callRecord.nullable().describe('How the call went. Null unless Keel made it.'),
    request_fingerprint: text,
    binding_request_hash: text.nullable(),
    idempotency_key: text,
    policy_id: text,
    policy_version: text,
    routing: freeForm.nullable(),
    created_at: timestamp,
    issued_at: timestamp,
    expires_at: timestamp
      .nullable()
      .describe('When the open hold or review ends; afterwards, as it was signed.'),
    review: z
      .object({ requirements: z.array(approvalRequirementSchema), reviews: z.array(review) })
      .nullable()
      .describe('Null unless the permit was challenged.'),
    permit_decision: freeForm.describe('The signed permit, with the facts and counters that were read.'),
  })
  .meta({ id: 'Permit' });
export type PermitRecord = z.infer<typeof permitRecord>;

/** What every governed route adds to its usual body when it answers 429. */
export const throttleSchema = z.object({
  permit: z.object({
    permit_id: uuid,
    decision: z.literal('throttled'),
    reason_code: text,
    message: text,
    outcome_detail: outcomeDetail,
  }),
  error: z.object({ code: text, message: text }),
});

export const throttledPermit = permitRecord.extend(throttleSchema.shape).meta({ id: 'ThrottledPermit' });

export const dryRunRecord = verdictFields
  .extend({
    status,
    delegation_depth: z.int(),
    routing: freeForm.nullable(),
    dry_run: z.literal(true),
    project_id: uuid,
    existing_permit_id: uuid.nullable(),
    replay_outcome: z.enum(['fresh', 'would_reuse_existing']),
    draft_warnings: warningList.optional(),
    trace: z.array(
      z
        .object({
          ...ruleSource,
          action: text,
          matched: z.boolean(),
          conditions: z.array(
            z.object({
              path: text,
              condition: conditionSchema,
              actual: z.unknown().describe('The value that it read. Always null for an argument.'),
              matched: z.boolean(),
              undecided: z
                .enum(['other_kind', 'mixed', 'unreadable', 'not_judged'])
                .optional()
                .describe(
                  'Why it is neither true nor false: it is about the other kind of call, it holds for only some of a list, the argument does not tell, or no argument was read.',
                ),
            }),
          ),
        })
        .meta({ id: 'RuleTrace' }),
    ),
  })
  .meta({ id: 'DryRun' });

export const revocationRecord = z
  .object({ revocation_event_id: text, revocation_event: freeForm, permit: permitRecord })
  .meta({ id: 'RevokedPermit' });

const lineageNode = z
  .object({
    permit_id: uuid,
    parent_permit_id: uuid.nullable(),
    delegation_depth: z.int(),
    decision,
    status,
    call_outcome: callRecord.shape.outcome.nullable(),
    reason: text,
    action_name: text,
    resource_provider: text,
    resource_model: text,
    created_at: timestamp,
    expires_at: timestamp.nullable(),
    usage_reported_at: timestamp.nullable(),
    actual_total_tokens: z.int().nullable(),
    actual_cost_usd_micros: z.int().nullable(),
  })
  .meta({ id: 'LineageNode' });
export type LineageNode = z.infer<typeof lineageNode>;
export type LineageTree = LineageNode & { children: LineageTree[] };

const lineageTree: z.ZodType<LineageTree> = z
  .lazy(() => z.object({ ...lineageNode.shape, children: z.array(lineageTree) }))
  .meta({ id: 'LineageTree' });

export const lineageRecord = z
  .object({
    project_id: uuid,
    root_permit_id: uuid,
    current_permit_id: uuid,
    parent: lineageNode.nullable(),
    ancestors: z.array(lineageNode).describe('From the root down.'),
    current: lineageTree,
    truncated: z.boolean().describe('There are more descendants than are shown.'),
  })
  .meta({ id: 'Lineage' });
