import { z } from 'zod';
import { chainScope } from '#evidence';
import type { Checkpoint } from '../../platform/database/generated/client.js';
import { plain, type Plain } from '../../platform/database/rows.js';
import { timestamp, uuid } from '../../platform/http/validation.js';

const timestampReceipt = z
  .object({
    provider: z.string(),
    url: z.string(),
    requested_at: timestamp,
    receipt_b64: z.string().describe('The RFC 3161 token, in DER and base64.'),
    receipt_hash: z.string(),
  })
  .meta({ id: 'TimestampReceipt' });
export type TimestampReceipt = z.infer<typeof timestampReceipt>;

const signedCheckpoint = z.object({
  checkpoint_id: uuid,
  project_id: uuid,
  computed_at: timestamp,
  chain_heads: z.record(z.string(), z.object({ sequence_number: z.int(), last_record_hash: z.string() })),
  chain_integrity: z
    .object({ ok: z.boolean(), first_sequence_number: z.int(), problem_count: z.int() })
    .describe('Of the entries since the checkpoint before.'),
  keel_version: z.string(),
  composite_hash: z.string(),
  signature: z.string(),
  public_key: z.string(),
  key_id: z.string(),
  statement_signature: z.string(),
});
export type SignedCheckpoint = z.infer<typeof signedCheckpoint>;

export const checkpointDocument = signedCheckpoint
  .extend({
    tsa: timestampReceipt.optional().describe('The first receipt again, for readers that know only one.'),
    tsa_receipts: z.array(timestampReceipt).optional(),
  })
  .meta({ id: 'Checkpoint' });

export type CheckpointRow = Omit<Plain<Checkpoint>, 'signed' | 'tsa_receipt'> & {
  signed: SignedCheckpoint;
  tsa_receipt: TimestampReceipt | null;
};

export function fromStored(stored: Checkpoint): CheckpointRow {
  return plain(stored) as unknown as CheckpointRow;
}

/** A checkpoint as it is published, and as verifiers read it. */
export function toDocument({ signed, tsa_receipt }: CheckpointRow): z.infer<typeof checkpointDocument> {
  return tsa_receipt ? { ...signed, tsa: tsa_receipt, tsa_receipts: [tsa_receipt] } : signed;
}

export function signedHead({ chain_heads, project_id, checkpoint_id }: SignedCheckpoint) {
  const head = chain_heads[chainScope(project_id)];
  if (!head) throw new Error(`Checkpoint ${checkpoint_id} does not name its project's chain`);
  return head;
}
