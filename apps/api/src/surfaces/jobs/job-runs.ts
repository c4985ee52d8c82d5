import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { Admission } from '../../calls/admission.js';
import { Calls } from '../../calls/calls.js';
import { CollectingSink } from '../../calls/collecting-sink.js';
import type { LedgerTx } from '../../ledger/batch.js';
import { Ledger } from '../../ledger/ledger.js';
import type { ModelCall } from '../../models/model-call.js';
import { ModelCalls } from '../../models/model-calls.js';
import { loadPermit, type Permit } from '../../permits/permit.js';
import { NEVER_SENT, Settlements, abandoned } from '../../permits/settlements.js';
import { Background, type Enqueue } from '../../platform/background.js';
import { isOutage } from '../../platform/database/outage.js';
import { ApiError } from '../../platform/errors.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { envelopeReplies } from '../execute/envelope.js';
import { Callbacks } from './callbacks.js';
import { jobCall, parseJobRequest } from './job-call.js';
import { JobContents } from './job-contents.js';
import { parseEnvelope } from './job-record.js';
import { JOBS, endJob, hasEnded, queueJob, recordJob, secondsAfter, type Job } from './job.js';
import type { JobError } from './jobs.schemas.js';

/** How long past its call's time limit a worker may take to record the result. */
const RECORDING_SECONDS = 5;
const STORE_ATTEMPTS = 10;

const WORKER_LOST: JobError = {
  code: 'worker_lost',
  stage: 'dispatch',
  message:
    'The server running this job stopped. The provider may have been called, so the job was not run again.',
};
const NEVER_STARTED: JobError = {
  code: 'job_expired',
  stage: 'dispatch',
  message: 'No worker took this job in time. The provider was not called.',
};

const notAllowed = ({ state }: Permit): JobError => ({
  code: 'denied',
  stage: 'permit',
  message: `This job's permit is ${state.status}. The provider was not called.`,
});

/** How a stored result ended, without the provider's words. */
function errorOf(result: Buffer): JobError | null {
  const { error } = parseEnvelope(result);
  return error && { code: error.code, stage: error.stage, message: 'The provider call failed.' };
}

/**
 * Runs each job at most once. A worker commits `processing` before it sends anything, and nothing leads
 * back from there, so neither a repeated queue entry nor a dead worker can cause a second call.
 */
@Injectable()
export class JobRuns {
  readonly enqueue: Enqueue;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly ledger: Ledger,
    private readonly admission: Admission,
    private readonly calls: Calls,
    private readonly models: ModelCalls,
    private readonly settlements: Settlements,
    private readonly contents: JobContents,
    private readonly callbacks: Callbacks,
    background: Background,
  ) {
    this.enqueue = background.queue('jobs', settings.KEEL_JOB_CONCURRENCY, (project, id) =>
      this.run(project, id),
    );
  }

  /** Starts whatever follows a job's new status. */
  async proceed(job: Job): Promise<void> {
    if (job.status === 'queued') this.enqueue(job.project_id, job.id);
    if (!hasEnded(job)) return;
    if (job.due_at) this.callbacks.enqueue(job.project_id, job.id);
    if (!job.started_at) await this.contents.conclude(job);
  }

  /** Ends a job that nobody started in time, or whose worker has died. */
  async giveUp(job: Job): Promise<void> {
    if (job.status === 'queued') return this.endUnsent(job, NEVER_STARTED);
    // The worker may have died with the result already stored.
    const result = (await this.contents.read(job))?.result;
    await this.contents.conclude(job);
    await this.advance(job, async (tx, current, permit) => {
      await this.settlements.settleWithin(tx, permit, abandoned(permit));
      return endJob(tx, current, result ? errorOf(result) : WORKER_LOST);
    });
  }

  private async run(project_id: string, id: string): Promise<void> {
    const job = await this.ledger.submit(project_id, (tx) => tx.get(JOBS, id), { admitted: true });
    if (job?.status !== 'submitted' && job?.status !== 'queued') return;
    const request = await this.contents.readRequest(job);
    if (!request) return;
    const call = jobCall(request.origin, parseJobRequest(request.body));
    const queued = job.status === 'queued' ? job : await this.takeUpReview(job, call);
    if (queued) await this.execute(queued, call);
  }

  /** Queues a job whose permit has been approved, and ends one whose review came to anything else. */
  private async takeUpReview(job: Job, call: ModelCall): Promise<Job | undefined> {
    const permit = await this.permitOf(job);
    if (permit.state.status === 'awaiting_attestation') return undefined;
    if (permit.state.status !== 'attested') return void (await this.endUnsent(job, notAllowed(permit)));
    const waitSeconds = this.settings.KEEL_JOB_QUEUE_SECONDS;
    let queued: Job | undefined;
    try {
      const alongside = (tx: LedgerTx) => void (queued = queueJob(tx, job, waitSeconds));
      await this.admission.admit(this.models.of({ ...call, approvedPermitId: permit.id }, envelopeReplies), {
        waitSeconds,
        alongside,
      });
      return queued;
    } catch (error) {
      return void (await this.refuse(job, error));
    }
  }

  private async execute(queued: Job, call: ModelCall): Promise<void> {
    const limit = this.settings.KEEL_PROVIDER_TIMEOUT_SECONDS + RECORDING_SECONDS;
    const job = await this.advance(queued, (tx, current, permit) => {
      if (permit.state.status !== 'dispatched') return endJob(tx, current, notAllowed(permit));
      // Past this point the hold could end in the middle of the call. The sweep gives the job up.
      if (current.due_at && current.due_at < tx.now) return undefined;
      const started = {
        status: 'processing',
        started_at: tx.now,
        due_at: secondsAfter(tx.now, limit),
      } as const;
      return recordJob(tx, { ...current, ...started }, 'job.started');
    });
    if (job?.status !== 'processing') return;

    const sink = new CollectingSink();
    try {
      await this.calls.resume(this.models.of(call, envelopeReplies), await this.permitOf(job), sink);
    } catch (error) {
      return this.refuse(job, error);
    }
    if (!sink.reply) throw new Error(`The call of ${job.id} ended without a reply`);
    const result = sink.reply.body;
    await this.store(job, result);
    await this.advance(job, (tx, current) => endJob(tx, current, errorOf(result)));
  }

  /** The result is paid for and cannot be had again, so it waits out a short outage of the database. */
  private async store(job: Job, result: Buffer): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.contents.conclude(job, result);
      } catch (error) {
        if (!isOutage(error) || attempt === STORE_ATTEMPTS) throw error;
        await sleep(1000);
      }
    }
  }

  /** Ends a job that the path refused, as it does when the job's key has been revoked since. */
  private refuse(job: Job, error: unknown): Promise<void> {
    if (!(error instanceof ApiError) || error.status >= 500) throw error;
    return this.endUnsent(job, { code: error.code, message: error.message, stage: 'permit' });
  }

  private async endUnsent(job: Job, error: JobError): Promise<void> {
    const ended = await this.advance(job, async (tx, current, permit) => {
      await this.settlements.settleWithin(tx, permit, NEVER_SENT);
      return endJob(tx, current, error);
    });
    if (ended?.started_at) await this.contents.conclude(job);
  }

  /** Changes a job only if its status is still the one in `seen`, so that of two replicas one acts. */
  private async advance(
    seen: Job,
    change: (tx: LedgerTx, job: Job, permit: Permit) => Job | undefined | Promise<Job>,
  ): Promise<Job | undefined> {
    const command = async (tx: LedgerTx) => {
      const job = await tx.get(JOBS, seen.id);
      return job?.status === seen.status ? change(tx, job, await loadPermit(tx, job.permit_id)) : undefined;
    };
    const changed = await this.ledger.submit(seen.project_id, command, { admitted: true });
    if (changed) await this.proceed(changed);
    return changed;
  }

  private permitOf({ project_id, permit_id }: Job): Promise<Permit> {
    return this.ledger.submit(project_id, (tx) => loadPermit(tx, permit_id), { admitted: true });
  }
}
