import { Injectable } from '@nestjs/common';
import { actorOf, type ProjectCaller } from '../../identity/caller.js';
import type { LedgerTx } from '../../ledger/batch.js';
import { Ledger } from '../../ledger/ledger.js';
import { Background, type Enqueue } from '../../platform/background.js';
import { Database } from '../../platform/database/database.js';
import { Outbound } from '../../platform/outbound/outbound.js';
import { Vault } from '../../platform/secrets/vault.js';
import { deliverWebhook, newWebhookSecret, type Delivery } from '../../platform/webhooks.js';
import { JobContents } from './job-contents.js';
import { toJobRecord } from './job-record.js';
import { JOBS, hasEnded, recordJob, secondsAfter, type Job } from './job.js';

const CONCURRENCY = 16;
/** The pause after each failed attempt but the last. */
const RETRY_SECONDS = [1, 30, 300, 1800, 7200];

async function recordAttempt(tx: LedgerTx, { id, callback_attempts }: Job, { ok, status, error }: Delivery) {
  const job = await tx.get(JOBS, id);
  if (job?.callback_attempts !== callback_attempts) return;
  const pause = ok ? undefined : RETRY_SECONDS[callback_attempts];
  const attempted: Job = {
    ...job,
    callback_status: ok ? 'delivered' : pause ? 'pending' : 'failed',
    callback_attempts: callback_attempts + 1,
    callback_error: error,
    due_at: pause ? secondsAfter(tx.now, pause) : null,
  };
  const payload = { attempt: attempted.callback_attempts, status_code: status };
  recordJob(tx, attempted, ok ? 'job.callback_delivered' : 'job.callback_failed', { failed: !ok, payload });
}

/** Tells a job's caller that it has ended: at least once, if the receiver ever answers. */
@Injectable()
export class Callbacks {
  readonly enqueue: Enqueue;

  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly vault: Vault,
    private readonly outbound: Outbound,
    private readonly contents: JobContents,
    background: Background,
  ) {
    this.enqueue = background.queue('job-callbacks', CONCURRENCY, (project, id) => this.deliver(project, id));
  }

  async secret(project_id: string): Promise<{ secret: string }> {
    const row = await this.database.tenant(project_id, (db) =>
      db.callbackSecret.findUnique({ where: { project_id } }),
    );
    return this.derive(project_id, row?.generation ?? 0);
  }

  rotateSecret(caller: ProjectCaller): Promise<{ secret: string }> {
    const project_id = caller.projectId;
    return this.ledger.change(project_id, async (db, chain) => {
      const { generation } = await db.callbackSecret.upsert({
        where: { project_id },
        create: { project_id, generation: 1 },
        update: { generation: { increment: 1 } },
      });
      chain.append({
        type: 'callback_secret.rotated',
        resource: { type: 'project', id: project_id },
        payload: { generation, ...actorOf(caller) },
      });
      return this.derive(project_id, generation);
    });
  }

  private derive(projectId: string, generation: number) {
    return { secret: newWebhookSecret(this.vault.derive(`job callbacks:${projectId}:${generation}`)) };
  }

  private async deliver(projectId: string, id: string): Promise<void> {
    const job = await this.ledger.submit(projectId, (tx) => tx.get(JOBS, id), { admitted: true });
    if (!job?.due_at || !hasEnded(job) || job.due_at > new Date()) return;
    const record = toJobRecord(job, await this.contents.read(job));
    if (!record.callback_url) throw new Error(`${id} owes a callback but has no URL`);
    const { secret } = await this.secret(projectId);
    const delivery = await deliverWebhook(this.outbound, {
      url: record.callback_url,
      secret,
      id,
      body: JSON.stringify(record),
    });
    await this.ledger.submit(projectId, (tx) => recordAttempt(tx, job, delivery), { admitted: true });
  }
}
