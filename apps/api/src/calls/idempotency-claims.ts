import { Injectable } from '@nestjs/common';
import { withProjectClient } from '../ledger/project-client.js';
import { Database } from '../platform/database/database.js';
import type { IdempotentCall } from '../platform/database/generated/client.js';
import { isOutage } from '../platform/database/outage.js';

const MAX_BATCH_ROWS = 256;
/** A batch ends with the reply that takes it past this. */
const MAX_BATCH_BYTES = 4 * 1024 * 1024;

/** A key, and the request that holds it or wants to. */
export type Claim = Pick<IdempotentCall, 'project_id' | 'id' | 'fingerprint' | 'request_id'>;

export interface Terms {
  expires_at: Date;
  sealed_reply?: Uint8Array;
}

interface Write extends Claim, Terms {
  resolve: (written: boolean) => void;
  reject: (reason: unknown) => void;
}

// The replies travel end to end as one binary value, since `pg` would spell an array of them in hex.
// Rows are locked in the order of their ids, so that two replicas cannot deadlock.
const UPSERT = `INSERT INTO idempotent_calls AS held (project_id, id, fingerprint, request_id, expires_at, sealed_reply)
  SELECT $1, id, fingerprint, request_id, expires_at, substr($3::bytea, reply_start + 1, reply_length)
  FROM json_to_recordset($2)
    AS (id text, fingerprint text, request_id text, expires_at timestamptz, reply_start int, reply_length int)
  ORDER BY id
  ON CONFLICT (project_id, id) DO UPDATE SET fingerprint = EXCLUDED.fingerprint, request_id = EXCLUDED.request_id,
    expires_at = EXCLUDED.expires_at, sealed_reply = EXCLUDED.sealed_reply
  WHERE held.expires_at <= $4 OR (held.request_id = EXCLUDED.request_id AND held.sealed_reply IS NULL)
  RETURNING id`;

/** Takes the next batch from a queue. One statement can write a key only once, so a repeat waits its turn. */
function takeBatch(waiting: Write[]): Write[] {
  const batch = new Map<string, Write>();
  const later: Write[] = [];
  let bytes = 0;
  for (const write of waiting.splice(0, MAX_BATCH_ROWS)) {
    if (batch.has(write.id) || bytes > MAX_BATCH_BYTES) {
      later.push(write);
    } else {
      batch.set(write.id, write);
      bytes += write.sealed_reply?.length ?? 0;
    }
  }
  waiting.unshift(...later);
  return [...batch.values()];
}

/** Who holds each Idempotency-Key. Like the ledger, it commits together whatever arrived during its last commit. */
@Injectable()
export class IdempotencyClaims {
  private readonly queues = new Map<string, Write[]>();

  constructor(private readonly database: Database) {}

  /** Sets a key's terms if it is free, or is this request's and has no reply yet. Says whether it did. */
  write(claim: Claim, terms: Terms): Promise<boolean> {
    return new Promise((resolve, reject) => {
      const write = { ...claim, ...terms, resolve, reject };
      const waiting = this.queues.get(claim.project_id);
      if (waiting) waiting.push(write);
      else void this.drain(claim.project_id, [write]);
    });
  }

  holder({ project_id, id }: Claim): Promise<IdempotentCall | null> {
    return this.database.tenant(project_id, (db) =>
      db.idempotentCall.findUnique({ where: { project_id_id: { project_id, id } } }),
    );
  }

  private async drain(projectId: string, waiting: Write[]): Promise<void> {
    this.queues.set(projectId, waiting);
    while (waiting.length > 0) {
      const batch = takeBatch(waiting);
      try {
        const written = await this.upsert(projectId, batch);
        for (const { id, resolve } of batch) resolve(written.has(id));
      } catch (error) {
        // In an outage those behind would each wait out a timeout of their own.
        for (const { reject } of isOutage(error) ? [...batch, ...waiting.splice(0)] : batch) reject(error);
      }
    }
    this.queues.delete(projectId);
  }

  private async upsert(projectId: string, batch: Write[]): Promise<Set<string>> {
    let end = 0;
    const claims = batch.map(({ id, fingerprint, request_id, expires_at, sealed_reply }) => {
      const reply_start = end;
      end += sealed_reply?.length ?? 0;
      return { id, fingerprint, request_id, expires_at, reply_start, reply_length: sealed_reply?.length };
    });
    const replies = Buffer.concat(batch.flatMap(({ sealed_reply }) => sealed_reply ?? []));
    const values = [projectId, JSON.stringify(claims), replies, new Date()];
    const { rows } = await withProjectClient(this.database.ledgerPool, projectId, (client) =>
      client.query<{ id: string }>({ name: 'idempotency_claims', text: UPSERT, values }),
    );
    return new Set(rows.map(({ id }) => id));
  }
}
