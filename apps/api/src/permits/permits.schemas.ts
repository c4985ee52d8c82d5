import { z } from 'zod';
import { subjectSchema } from '../identity/subject.js';
import { pageLimit } from '../platform/http/paging.js';
import { freeForm, instant, queryFlag, shortText, uuid } from '../platform/http/validation.js';
import { draftSchema } from '../policies/drafts.js';
import { PERMIT_STATUSES } from './permit.js';

export const tokenCount = z.int().min(0).max(1e9);
export const webLink = z.url({ protocol: /^https?$/, error: 'expected an http or https URL' }).max(2000);

const unenforced = z.null({
  error: 'restricts a permit in a way that this server does not enforce. Leave it out.',
});

export const newPermit = z
  .strictObject({
    project_id: uuid,
    idempotency_key: shortText.nullish(),
    subject: subjectSchema,
    action: z.strictObject({ name: shortText, attributes: freeForm.optional() }),
    resource: z.strictObject({
      type: shortText,
      id: shortText,
      attributes: z.looseObject({
        provider: shortText,
        model: shortText,
        operation: shortText,
        modality: shortText.nullish(),
        execution_mode: z.enum(['sync', 'async', 'realtime', 'stream']).nullish(),
        estimated_input_tokens: tokenCount.nullish(),
        estimated_output_tokens: tokenCount.nullish(),
        max_output_tokens_requested: tokenCount.nullish(),
        routing: freeForm.nullish().describe('Recorded only.'),
        tool_names: z.array(shortText).max(1000).optional().describe('For rules about tools.'),
        similarity_digest: shortText
          .optional()
          .describe('For loop detection: equal for near-identical requests.'),
      }),
    }),
    context: freeForm.nullish(),
    parent_permit_id: uuid.nullish(),
    budget_envelope_id: uuid.nullish(),
    session_id: shortText.nullish(),
    identity: freeForm.nullish().describe('Accepted and not recorded: `subject` says who is asking.'),
    custom_metadata: freeForm.nullish(),
    conditions: unenforced.optional(),
    authority_envelope: unenforced.optional(),
    usage_limits: unenforced.optional(),
  })
  .meta({ id: 'NewPermit' });
export type NewPermit = z.infer<typeof newPermit>;

export const dryRunRequest = newPermit
  .extend({
    arguments: freeForm
      .optional()
      .describe(
        'Decides it as an MCP call with these arguments, which are not stored. The provider is then `mcp`, the model `<server>__<tool>` and the operation `mcp.tool.call`.',
      ),
    key_id: uuid.optional().describe('Users only: the key to ask as.'),
    draft: draftSchema.optional().describe('Users only: rules to try in place of those in force.'),
  })
  .meta({ id: 'DryRunRequest' });
export type DryRunRequest = z.infer<typeof dryRunRequest>;

const searchText = z.string().trim().pipe(shortText);
const cursor = z.coerce.number().int().min(1).optional();

export const permitQuery = z.object({
  limit: pageLimit,
  cursor,
  before: cursor.describe('Another name for `cursor`.'),
  decision: z
    .enum(['allow', 'deny', 'challenge', 'review'])
    .optional()
    .describe('`review` means `challenge`.'),
  status: z.enum(PERMIT_STATUSES).optional().describe('`awaiting_attestation` gives the approval queue.'),
  challenged: queryFlag.optional().describe('Only permits that went to review, whatever came of it.'),
  failed: queryFlag.optional().describe('Only calls that Keel made and that did not work; or all but those.'),
  search: searchText
    .optional()
    .describe(
      'The id of a permit, request, job, event, session, subject, policy or envelope; an idempotency key; ' +
        "or a key's id, prefix or name.",
    ),
  subject: searchText
    .optional()
    .describe("An id such as `42`, a type and an id such as `user:42`, or a key's name."),
  subject_id: shortText.optional(),
  subject_type: shortText.optional(),
  action_name: shortText.optional(),
  policy_id: shortText.optional(),
  provider: shortText.optional(),
  model: shortText.optional(),
  kind: z.enum(['model', 'tool']).optional().describe('`tool` is any request to an MCP server.'),
  server: shortText.optional().describe("An MCP server's slug."),
  tool: shortText.optional().describe('A tool, as its MCP server names it.'),
  request_id: shortText.optional(),
  start_date: instant.optional().describe('Inclusive.'),
  end_date: z
    .union([z.iso.date().transform((day) => `${day}T23:59:59.999Z`), z.string()])
    .pipe(instant)
    .optional()
    .describe('Inclusive: a date takes in its whole day.'),
});
export type PermitQuery = z.infer<typeof permitQuery>;

export const attestation = z
  .strictObject({
    attestation_type: z.enum(['approve', 'reject']),
    attestor: shortText.nullish().describe('A label. The credential says who the reviewer is.'),
    rationale: z.string().max(4000).nullish(),
    evidence_url: webLink.nullish(),
  })
  .meta({ id: 'Attestation' });
export type Attestation = z.infer<typeof attestation>;

export const revocation = z
  .strictObject({
    reason_code: z
      .string()
      .max(128)
      .regex(
        /^[a-z][a-z0-9_]*(\.[a-z][a-z0-9_]*)+$/,
        'expected a dotted lower-case code such as operator.requested',
      ),
  })
  .meta({ id: 'Revocation' });
export type Revocation = z.infer<typeof revocation>;
