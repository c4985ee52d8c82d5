import { z } from 'zod';
import { microsSchema } from '#policy';
import { freeForm, shortText, timestamp, uuid } from '../../platform/http/validation.js';
import { PERMIT_STATUSES } from '../permit.js';
import { tokenCount, webLink } from '../permits.schemas.js';

/** A million dollars. No one call costs more, and a larger figure would block a budget for good. */
const MAX_COST_MICROS = 1e12;
const MAX_DETAIL_LENGTH = 16 * 1024;

const method = z.enum(['provider_receipt', 'signed_callback', 'caller_report', 'manual_reconciliation']);
const verificationStatus = z.enum(['pending', 'verified', 'rejected', 'reconciled']);

const small = <Schema extends z.ZodType>(schema: Schema) =>
  schema.refine(
    (value) => JSON.stringify(value).length <= MAX_DETAIL_LENGTH,
    `is longer than ${MAX_DETAIL_LENGTH} characters`,
  );

const proof = {
  method,
  provider_request_id: shortText.nullish(),
  receipt_json: freeForm.nullish().describe('Only its SHA-256 is kept.'),
  receipt_sha256: z
    .string()
    .regex(/^[0-9a-fA-F]{64}$/, 'expected 64 hexadecimal characters')
    .nullish(),
  signature: z.string().min(1).max(2000).nullish(),
  signature_key_id: shortText.nullish(),
  signed_at: z.iso.datetime({ offset: true }).nullish(),
  evidence_url: webLink.nullish(),
  metadata: small(freeForm).nullish(),
};
const NO_PROOF =
  'is required, such as {"method": "provider_receipt", "provider_request_id": "<the id of the reply>", "receipt_json": <its usage>}';

const proofSchema = z
  .strictObject(proof, { error: ({ input }) => (input === undefined ? NO_PROOF : undefined) })
  .meta({ id: 'UsageProof' });
export type Proof = z.infer<typeof proofSchema>;

/** Reads decimal text digit by digit, since 0.07 * 1e6 is not 70000. Part of a micro-dollar rounds up. */
function toMicros(dollars: string | number): number {
  const [whole = '', fraction = ''] = (typeof dollars === 'number' ? dollars.toFixed(10) : dollars).split(
    '.',
  );
  return Number(whole + fraction.padEnd(6, '0').slice(0, 6)) + (/[1-9]/.test(fraction.slice(6)) ? 1 : 0);
}

export const usageReport = z
  .strictObject({
    actual_input_tokens: tokenCount.nullish(),
    actual_output_tokens: tokenCount.nullish(),
    actual_total_tokens: tokenCount.nullish().describe('Any excess over input and output counts as output.'),
    usage: z.object({ input_tokens: tokenCount.nullish(), output_tokens: tokenCount.nullish() }).nullish(),
    cost_usd_micros: microsSchema
      .max(MAX_COST_MICROS)
      .nullish()
      .describe('Without a cost, the tokens are priced.'),
    cost_usd: z
      .union(
        [
          z
            .number()
            .min(0)
            .max(MAX_COST_MICROS / 1e6),
          z.string().regex(/^\d{1,6}(\.\d{1,30})?$/),
        ],
        {
          error: 'expected dollars, such as 0.25',
        },
      )
      .transform(toMicros)
      .nullish(),
    provider: shortText.nullish(),
    model: shortText.nullish(),
    usage_idempotency_key: shortText.nullish(),
    usage_metrics: small(z.union([z.array(freeForm), freeForm])).nullish(),
    metadata: small(freeForm).nullish(),
    verification: proofSchema,
  })
  .meta({ id: 'UsageReport' });
export type UsageReportInput = z.infer<typeof usageReport>;

export const usageRecord = z
  .object({
    ok: z.literal(true),
    usage_recorded: z.boolean(),
    permit_id: uuid,
    project_id: uuid,
    status: z.enum(PERMIT_STATUSES),
    usage_reported_at: timestamp.nullable(),
    actual_input_tokens: z.int().nullable(),
    actual_output_tokens: z.int().nullable(),
    actual_total_tokens: z.int().nullable(),
    actual_cost_usd_micros: z.int().nullable(),
    actual_usage_json: freeForm.nullable(),
    usage_source: z.enum(['caller_report', 'provider', 'estimate']).nullable(),
    usage_verification: z.object({ method, status: verificationStatus, updated_at: timestamp }).nullable(),
  })
  .meta({ id: 'PermitUsage' });

export const usageReview = z
  .strictObject({ ...proof, status: verificationStatus, reason: z.string().max(2000).nullish() })
  .meta({ id: 'UsageReview' });
export type UsageReview = z.infer<typeof usageReview>;

export const usageReviewRecord = usageReview
  .extend({
    id: z.string().describe('Of its chain event.'),
    // As it was written, so it may hold a space or an accent, which a strict URI may not.
    evidence_url: z.string().nullish(),
    permit_id: uuid,
    project_id: uuid,
    created_at: timestamp,
    verified_at: timestamp.nullable(),
  })
  .meta({ id: 'UsageReviewRecord' });
