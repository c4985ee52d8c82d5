import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { checkReceipts, type JsonObject } from '#evidence';
import type { Actor } from '../../identity/caller.js';
import { Database } from '../../platform/database/database.js';
import { describeError, notFound } from '../../platform/errors.js';
import { pageLimit, toPage } from '../../platform/http/paging.js';
import { timestamp, uuid } from '../../platform/http/validation.js';
import { Keyring } from '../../platform/secrets/keyring.js';
import { Signatures } from '../integrity/signatures.js';
import { Anchors } from './anchors.js';
import { CheckpointRuns } from './checkpoint-runs.js';
import { checkpointDocument, fromStored, signedHead, toDocument, type CheckpointRow } from './checkpoint.js';
import { fileNameOf, type CheckpointStore } from './stores.js';

export const checkpointQuery = z.object({ limit: pageLimit, cursor: uuid.optional() });
export type CheckpointQuery = z.infer<typeof checkpointQuery>;

export const checkpointRecord = z
  .object({
    checkpoint_id: uuid,
    sequence_number: z.int(),
    computed_at: timestamp,
    anchor_status: z
      .enum(['none', 'pending', 'anchored'])
      .describe('`none` if no store or timestamp authority was configured.'),
    published_to: z.array(z.string()).meta({ examples: [['folder', 'bucket']] }),
    timestamped: z.boolean(),
    anchor_error: z.string().nullable().describe('Why the last try failed. It will be made again.'),
    checkpoint: checkpointDocument,
  })
  .meta({ id: 'CheckpointRecord' });

const checkResult = z.object({
  name: z.enum(['signature', 'chain', 'timestamp', 'folder', 'bucket']),
  ok: z.boolean(),
  message: z.string(),
});
type CheckResult = z.infer<typeof checkResult>;

export const checkpointVerification = z
  .object({ checkpoint_id: uuid, ok: z.boolean(), checks: z.array(checkResult) })
  .meta({ id: 'CheckpointVerification' });

function toRecord(row: CheckpointRow): z.infer<typeof checkpointRecord> {
  return {
    checkpoint_id: row.id,
    sequence_number: row.sequence_number,
    computed_at: row.computed_at.toISOString(),
    anchor_status: row.anchor_after ? 'pending' : row.anchor_attempts > 0 ? 'anchored' : 'none',
    published_to: row.published_to,
    timestamped: row.tsa_receipt !== null,
    anchor_error: row.anchor_error,
    checkpoint: toDocument(row),
  };
}

/** Runs one check, which says what it proved or throws what is wrong. */
function attempt(name: CheckResult['name'], check: Promise<string>): Promise<CheckResult> {
  return check.then(
    (message) => ({ name, ok: true, message }),
    (error: unknown) => ({ name, ok: false, message: describeError(error) }),
  );
}

async function checkTimestamp({ signed, tsa_receipt }: CheckpointRow): Promise<string> {
  const [stamp] = await checkReceipts([tsa_receipt], signed.composite_hash, 'CHECKPOINT', {});
  return `"${stamp?.authority}" stamped it at ${stamp?.time}. Only keel-verify checks who issued that certificate.`;
}

@Injectable()
export class Checkpoints {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    private readonly runs: CheckpointRuns,
    private readonly anchors: Anchors,
  ) {}

  async create(projectId: string, actor: Actor) {
    return toRecord(await this.runs.onDemand(projectId, actor));
  }

  async list(project_id: string, { limit, cursor }: CheckpointQuery) {
    const stored = await this.database.tenant(project_id, (db) =>
      db.checkpoint.findMany({
        where: { project_id, id: { lt: cursor } },
        orderBy: { id: 'desc' },
        take: limit + 1,
      }),
    );
    return toPage(stored.map(fromStored), limit, toRecord, ({ id }) => id);
  }

  async get(projectId: string, id: string) {
    return toDocument(await this.find(projectId, id));
  }

  /** Verifies one checkpoint, or the latest. */
  async verify(projectId: string, id?: string): Promise<z.infer<typeof checkpointVerification>> {
    const row = await this.find(projectId, id);
    const stores = this.anchors.stores.filter(({ name }) => row.published_to.includes(name));
    const checks = await Promise.all([
      attempt('signature', this.checkSignature(row)),
      attempt('chain', this.checkHead(row)),
      ...(row.tsa_receipt ? [attempt('timestamp', checkTimestamp(row))] : []),
      ...stores.map((store) => attempt(store.name, this.checkCopy(row, store))),
    ]);
    return { checkpoint_id: row.id, ok: checks.every(({ ok }) => ok), checks };
  }

  private async checkSignature({ id, signed }: CheckpointRow): Promise<string> {
    const keys = await this.keyring.list('integrity_checkpoint');
    if (!new Signatures(keys).coverCheckpoint(signed) || signed.checkpoint_id !== id)
      throw new Error('It is not as it was signed.');
    if (keys.some(({ signer, revokedAt }) => revokedAt && signer.keyId === signed.key_id))
      throw new Error(`Its key, ${signed.key_id}, is revoked.`);
    return `Signed by ${signed.key_id}.`;
  }

  private async checkHead({ project_id, signed }: CheckpointRow): Promise<string> {
    const { sequence_number, last_record_hash: record_hash } = signedHead(signed);
    const matching = await this.database.tenant(project_id, (db) =>
      db.chainEntry.count({ where: { project_id, sequence_number, record_hash } }),
    );
    if (matching === 0)
      throw new Error(`Entry ${sequence_number} is missing, or not the one that it signed.`);
    return `Entry ${sequence_number} has the hash that it signed.`;
  }

  private async checkCopy(row: CheckpointRow, store: CheckpointStore): Promise<string> {
    const { tsa, tsa_receipts, ...copy } = JSON.parse(
      await store.read(row.project_id, fileNameOf(row)),
    ) as JsonObject;
    if (!isDeepStrictEqual(copy, row.signed)) throw new Error('The published copy differs.');
    return 'The published copy is the same.';
  }

  private async find(project_id: string, id?: string): Promise<CheckpointRow> {
    const stored = await this.database.tenant(project_id, (db) =>
      db.checkpoint.findFirst({ where: { project_id, id }, orderBy: { id: 'desc' } }),
    );
    if (!stored) throw notFound('checkpoint');
    return fromStored(stored);
  }
}
