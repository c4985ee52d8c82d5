import type { JsonObject } from '#evidence';
import { SYSTEM_ACTOR } from '../../identity/caller.js';
import type { LedgerTx } from '../../ledger/batch.js';
import type { Table } from '../../ledger/table.js';
import type { Permit } from '../../permits/permit.js';
import type { Job as StoredJob, JobIdempotencyKey } from '../../platform/database/generated/client.js';
import { refusalOf } from '../refusal.js';
import type { JobError, JobRecord } from './jobs.schemas.js';

export type Job = Omit<StoredJob, 'status' | 'error' | 'callback_status'> & {
  status: JobRecord['status'];
  error: JobError | null;
  callback_status: NonNullable<JobRecord['callback']>['status'] | null;
};

export const JOBS: Table<Job> = { name: 'jobs', key: 'id' };
export const JOB_KEYS: Table<JobIdempotencyKey> = {
  name: 'job_idempotency_keys',
  key: 'idempotency_key',
  appendOnly: true,
};

export const hasEnded = ({ status }: Pick<Job, 'status'>) => status === 'completed' || status === 'failed';

export const secondsAfter = (time: Date, seconds: number) => new Date(time.getTime() + seconds * 1000);

/** Stores a job as it now is, with the event that says why. */
export function recordJob(
  tx: LedgerTx,
  job: Job,
  type: string,
  { failed = false, payload = {} }: { failed?: boolean; payload?: JsonObject } = {},
): Job {
  tx.append({
    type,
    resource: { type: 'job', id: job.id },
    ...(failed && { outcome: 'failure', severity: 'warning' }),
    payload: {
      job_id: job.id,
      permit_id: job.permit_id,
      request_id: job.request_id,
      ...SYSTEM_ACTOR,
      ...payload,
    },
  });
  tx.put(JOBS, job);
  return job;
}

export function queueJob(tx: LedgerTx, job: Job, waitSeconds: number): Job {
  return recordJob(tx, { ...job, status: 'queued', due_at: secondsAfter(tx.now, waitSeconds) }, 'job.queued');
}

export function endJob(tx: LedgerTx, job: Job, error: JobError | null): Job {
  const status = error ? 'failed' : 'completed';
  const ended = {
    ...job,
    status,
    error,
    completed_at: tx.now,
    due_at: job.callback_status && tx.now,
  } as const;
  return recordJob(tx, ended, `job.${status}`, {
    failed: !!error,
    payload: { error_code: error?.code ?? null },
  });
}

export function denialOf(permit: Permit): JobError {
  const { code, message, details } = refusalOf(permit, 'denied').error;
  return { code, message, stage: 'permit', details };
}
