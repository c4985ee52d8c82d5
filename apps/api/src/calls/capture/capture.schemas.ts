import { z } from 'zod';
import { callRecord } from '../../permits/call-record.js';
import { pageOf } from '../../platform/http/paging.js';
import { shortText, timestamp, uuid } from '../../platform/http/validation.js';

const settingFields = {
  mode: z
    .enum(['off', 'all', 'failures', 'sample'])
    .describe('`failures` are calls that failed or were denied. A call whose caller left is neither.'),
  sample_percent: z.number().gt(0).max(100).describe('The share of calls that `sample` keeps.'),
  retention_days: z.int().min(1).max(365).describe('It applies to what is already stored too.'),
};

export const captureSetting = z.object(settingFields);
export type CaptureSetting = z.infer<typeof captureSetting>;

export const settingChange = z
  .strictObject(settingFields)
  .partial()
  .meta({ id: 'CaptureSettingChange', examples: [{ mode: 'failures', retention_days: 7 }] });
export type SettingChange = z.infer<typeof settingChange>;

export const captureStatus = captureSetting
  .extend({
    dropped_calls: z.int().describe('Calls that should have been captured, but could not be stored.'),
    last_dropped_at: timestamp.nullable(),
  })
  .meta({ id: 'CaptureSetting' });

export const part = z
  .object({
    role: z.enum(['system', 'user', 'assistant', 'tool']),
    type: z.enum(['text', 'reasoning', 'tool_call', 'tool_result', 'other', 'error']),
    text: z.string().describe("A tool call's arguments. For `other`, such as an image, only what it is."),
    tool: z.string().optional(),
    cut: z.literal(true).optional().describe('The text goes on in the body that it was read from.'),
  })
  .meta({ id: 'CapturedPart' });
export type Part = z.infer<typeof part>;

export const BODY_NAMES = ['request', 'provider_reply', 'client_reply'] as const;
export type BodyName = (typeof BODY_NAMES)[number];

export const alteration = z.enum(['masked', 'cut', 'withheld']);
export type Alteration = z.infer<typeof alteration>;

const checkedBody = z
  .object({
    media_type: z.string(),
    size_bytes: z.int().describe('Of the original.'),
    sha256: z.string().describe('Of the bytes that are stored.'),
    signed_sha256: z
      .string()
      .nullable()
      .describe("The permit's `final_request_hash`, or the closure's digest."),
    check: z
      .enum(['matches', 'differs', 'altered', 'unsigned'])
      .describe(
        '`altered`: Keel changed the copy, so it cannot match. `unsigned`: no digest was signed for it.',
      ),
    alterations: z.array(alteration).describe('`withheld`: it could not be masked, so none of it is stored.'),
  })
  .meta({ id: 'CheckedBody' });
export type CheckedBody = z.infer<typeof checkedBody>;

const bodiesOf = <Body extends z.ZodType>(body: Body) =>
  z.object({
    request: body.nullable().describe('As it was sent to the provider, or would have been.'),
    provider_reply: body.nullable().describe('As it came from the provider.'),
    client_reply: body.nullable().describe('As Keel passed it on, or wrote it.'),
  });

const sessionCall = z
  .object({
    permit_id: z.uuid(),
    created_at: timestamp,
    kind: z.enum(['model', 'tool']).describe('`tool` is any request to an MCP server.'),
    provider: z.string(),
    model: z.string(),
    decision: z.enum(['allow', 'deny', 'challenge']),
    call: callRecord.nullable().describe('How it went. Null unless it was allowed.'),
    input_tokens: z.int().nullable(),
    output_tokens: z.int().nullable(),
    cost_usd_micros: z.int().nullable(),
    asked: z.array(part).describe('What the request adds to the conversation.'),
    answered: z.array(part),
    bodies: bodiesOf(checkedBody),
  })
  .meta({ id: 'CapturedCall' });
export type SessionCall = z.infer<typeof sessionCall>;

export const sessionId = z.string().regex(/^ses_[0-9a-f]{32}$/, { error: 'expected ses_ and 32 hex digits' });

export const capture = sessionCall
  .extend({
    session_id: z.string(),
    expires_at: timestamp,
    bodies: bodiesOf(
      checkedBody
        .extend({ encoding: z.enum(['utf8', 'base64']), content: z.string() })
        .meta({ id: 'CapturedBody' }),
    ),
  })
  .meta({ id: 'Capture' });
export type Capture = z.infer<typeof capture>;

export const captureSession = z
  .object({
    id: z.string(),
    named_by: z.string().nullable().describe('The header or field that named it. Null if its history did.'),
    subject_type: z.string(),
    subject_id: z.string(),
    models: z.array(z.string()),
    started_at: timestamp,
    last_call_at: timestamp,
    calls: z.int(),
    failed_calls: z.int().describe('With those that were denied.'),
    cost_usd_micros: z.int(),
  })
  .meta({ id: 'CaptureSession' });
export type CaptureSession = z.infer<typeof captureSession>;

const paging = { limit: z.coerce.number().int().min(1).max(50).default(25), cursor: uuid.optional() };

export const sessionQuery = z.object({
  ...paging,
  permit_id: uuid.optional().describe("Only the session that holds this permit's call."),
});
export type SessionQuery = z.infer<typeof sessionQuery>;

export const playQuery = z.object(paging);
export type PlayQuery = z.infer<typeof playQuery>;

export const playedSession = pageOf(sessionCall)
  .extend({ session: captureSession })
  .meta({ id: 'CaptureSessionCalls' });

export const erasure = z
  .strictObject({
    permit_id: uuid,
    session_id: sessionId,
    subject: z.strictObject({ type: shortText, id: shortText }),
    all: z.literal(true),
  })
  .partial()
  .refine((given) => Object.keys(given).length === 1, {
    error: 'expected exactly one of permit_id, session_id, subject and all',
  })
  .meta({ id: 'CaptureErasure', examples: [{ subject: { type: 'user', id: '42' } }] });
export type Erasure = z.infer<typeof erasure>;

export const erased = z.object({ erased_calls: z.int() });
