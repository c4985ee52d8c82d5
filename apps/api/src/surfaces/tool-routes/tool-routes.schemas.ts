import { z } from 'zod';
import { throttleSchema } from '../../permits/reply.schemas.js';
import { freeForm, shortText, timestamp } from '../../platform/http/validation.js';
import { ACTIONS } from '../../tools/request.js';
import { keelFields } from '../call-origin.js';

const sharedFields = z.strictObject({
  ...keelFields.shape,
  arguments: freeForm.nullish(),
  requested_action: z.literal(ACTIONS['tools/call']).optional(),
  challenge_required: z
    .literal(false, { error: 'must be false; write a rule that asks for a review' })
    .optional(),
  matched_policy_ids: z.array(z.string()).max(0).nullish(),
});

export const toolCallRequest = sharedFields
  .extend({ idempotency_key: shortText.nullish().describe('The same as the header `Idempotency-Key`.') })
  .meta({ id: 'McpCallRequest' });

export const decisionRequest = sharedFields
  .extend({ server_ref: shortText.describe("The server's slug, or its id."), tool_name: shortText })
  .meta({ id: 'McpDecisionRequest' });

const record = z.object({ id: z.uuid(), kind: z.enum(['permit', 'mcp_decision']) });

export const decisionRecord = z
  .object({
    id: z.uuid().describe("For a call, its permit's id."),
    governance_record_id: z.uuid().describe('The same as `id`.'),
    record,
    permit_ids: z.array(z.uuid()).describe('Empty if nothing was to be run.'),
    project_id: z.uuid(),
    request_id: z.string(),
    mcp_server_id: z.uuid().nullable(),
    server_slug: z.string(),
    tool_name: z.string(),
    tool_schema_hash: z.string().nullable().describe("The digest of the tool's pinned definition."),
    tool_arguments_hash: z.string(),
    normalized_tool_arguments_hash_version: z.literal('sha256-rfc8785'),
    requested_action: z.literal(ACTIONS['tools/call']),
    decision: z.enum(['allow', 'deny', 'review', 'throttle']),
    reason_code: z.string(),
    message: z.string(),
    matched_policy_ids_json: z.array(z.string()).describe('The policy that decided, if one did.'),
    estimated_cost_usd_micros: z.int().nullable(),
    retry_after_seconds: z.int().nullable(),
    decision_trace_hash: z
      .string()
      .describe("For a call, the hash that its permit signs. Otherwise that of the decision's chain entry."),
    created_at: timestamp,
  })
  .meta({ id: 'McpDecision' });
export type DecisionRecord = z.infer<typeof decisionRecord>;

export const toolCallReply = z
  .object({
    result: freeForm.optional().describe("The tool's own result, which may have `isError`."),
    error: z.object({ code: z.string(), message: z.string(), details: freeForm.optional() }).optional(),
    decision: decisionRecord,
    record,
    permit_id: z.uuid(),
    permit_ref: z.string().describe('The same as `permit_id`.'),
    permit: throttleSchema.shape.permit.partial().extend({ id: z.uuid(), present: z.literal(true) }),
    status: z.string().optional().describe("Of a refused call, its permit's."),
    permit_lifecycle_required: z.boolean().describe('It waits for a review.'),
    dispatch_attempted: z.boolean(),
    upstream_called: z.boolean().describe('The server got the call, or may have.'),
    execution_performed: z.boolean().describe('The tool gave a result, even one that was withheld.'),
    cost_usd_micros: z.int(),
  })
  .meta({ id: 'McpCallReply' });
export type ToolCallReply = z.infer<typeof toolCallReply>;
