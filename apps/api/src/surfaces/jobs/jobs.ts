import { Inject, Injectable } from '@nestjs/common';
import { Admission } from '../../calls/admission.js';
import { Freshness } from '../../calls/freshness.js';
import { jobIdOf } from '../../compliance/events/entries-about.js';
import { actorOf, type KeyCaller, type ProjectCaller } from '../../identity/caller.js';
import { assertKeyInForce, lineOf } from '../../identity/key.js';
import type { LedgerTx } from '../../ledger/batch.js';
import { Ledger } from '../../ledger/ledger.js';
import type { ModelCall } from '../../models/model-call.js';
import { ModelCalls } from '../../models/model-calls.js';
import { visibleTo } from '../../permits/ownership.js';
import type { Permit } from '../../permits/permit.js';
import { Database } from '../../platform/database/database.js';
import { ApiError, conflict, notFound } from '../../platform/errors.js';
import type { RawRequest } from '../../platform/http/fastify.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { idempotencyKeyOf } from '../call-origin.js';
import { envelopeReplies } from '../execute/envelope.js';
import { jobCall, jobOrigin, parseJobRequest } from './job-call.js';
import { JobContents, type JobDetails } from './job-contents.js';
import { toJobRecord } from './job-record.js';
import { JobRuns } from './job-runs.js';
import { JOB_KEYS, denialOf, endJob, hasEnded, queueJob, recordJob, type Job } from './job.js';
import type { JobRecord } from './jobs.schemas.js';

/** A throttle is an answer to the submission, to be tried again, so it leaves a permit and no job. */
export type Submitted = { job: JobRecord } | { throttled: Permit };

interface Submission {
  caller: KeyCaller;
  call: ModelCall;
  details: JobDetails;
  idempotencyKey: string | undefined;
}

/** The submission repeats an earlier one. Thrown in a ledger command, it also undoes the second decision. */
class Repeat extends Error {
  constructor(readonly jobId: string) {
    super('This job was already submitted');
  }
}

async function assertFirst(tx: LedgerTx, { call, idempotencyKey }: Submission): Promise<void> {
  const earlier = idempotencyKey && (await tx.get(JOB_KEYS, idempotencyKey));
  if (!earlier) return;
  await assertKeyInForce(tx, lineOf(call.key));
  if (earlier.fingerprint === call.fingerprint) throw new Repeat(earlier.job_id);
  throw new ApiError(409, 'idempotency_conflict', 'This idempotency key was used for a different job.');
}

/** Takes jobs in, and reads them back. */
@Injectable()
export class Jobs {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly freshness: Freshness,
    private readonly admission: Admission,
    private readonly models: ModelCalls,
    private readonly contents: JobContents,
    private readonly runs: JobRuns,
  ) {}

  async submit(caller: KeyCaller, request: RawRequest): Promise<Submitted> {
    const parsed = parseJobRequest(request.body);
    const { permit, metadata } = parsed;
    const origin = jobOrigin(caller, request, parsed);
    const call = jobCall(origin, parsed);
    const submission = {
      caller,
      call,
      details: {
        origin,
        metadata: metadata ?? {},
        callback_url: permit.resource.attributes.callback_url ?? null,
      },
      idempotencyKey: idempotencyKeyOf(request) ?? permit.idempotency_key ?? undefined,
    };
    await this.freshness.check({ ...call, headers: request.headers });
    try {
      if (submission.idempotencyKey)
        await this.ledger.submit(caller.projectId, (tx) => assertFirst(tx, submission));
      return await this.accept(submission, parsed.body.bytes);
    } catch (error) {
      if (error instanceof Repeat) return { job: await this.get(caller, error.jobId) };
      throw error;
    }
  }

  async get(caller: ProjectCaller, id: string): Promise<JobRecord> {
    const job = await this.find(caller, id);
    return toJobRecord(job, await this.contents.read(job));
  }

  async result(caller: ProjectCaller, id: string): Promise<Buffer> {
    const job = await this.find(caller, id);
    if (!hasEnded(job)) throw conflict(`This job is still ${job.status}. Ask again once it has ended.`);
    const result = (await this.contents.read(job))?.result;
    if (!result) throw notFound('result; the job failed without one, or it has expired');
    return result;
  }

  /** The content is stored first and the job commits with its permit, so an accepted job can always be run. */
  private async accept(submission: Submission, body: Uint8Array): Promise<Submitted> {
    const { call, details } = submission;
    const ref = { project_id: call.key.project_id, id: jobIdOf(call.requestId) };
    await this.contents.keep(ref, body, details);
    let job: Job | undefined;
    const { permit } = await this.admission
      .admit(this.models.of(call, envelopeReplies), {
        waitSeconds: this.settings.KEEL_JOB_QUEUE_SECONDS,
        alongside: async (tx, decided) => void (job = await this.create(tx, submission, decided)),
      })
      .catch(async (error: unknown) => {
        // After any other failure the job may have been committed.
        if (error instanceof Repeat || (error instanceof ApiError && error.status < 500))
          await this.contents.discard(ref);
        throw error;
      });
    if (!job) {
      await this.contents.discard(ref);
      return { throttled: permit };
    }
    await this.runs.proceed(job);
    return { job: toJobRecord(job, { details, result: undefined }) };
  }

  private async create(tx: LedgerTx, submission: Submission, permit: Permit): Promise<Job | undefined> {
    const { caller, call, details, idempotencyKey } = submission;
    await assertFirst(tx, submission);
    if (permit.verdict.retry_after_seconds !== undefined) return undefined;
    const { project_id, request_id, key_id, provider, model } = permit;
    const job: Job = {
      project_id,
      id: jobIdOf(request_id),
      request_id,
      key_id,
      permit_id: permit.id,
      status: 'submitted',
      provider,
      model,
      operation: permit.signed.resource_attributes_json.facts.attrs.operation,
      error: null,
      callback_status: details.callback_url ? 'pending' : null,
      callback_attempts: 0,
      callback_error: null,
      submitted_at: tx.now,
      started_at: null,
      completed_at: null,
      due_at: tx.now,
    };
    recordJob(tx, job, 'job.submitted', { payload: { ...actorOf(caller) } });
    if (idempotencyKey)
      tx.put(JOB_KEYS, {
        project_id,
        idempotency_key: idempotencyKey,
        fingerprint: call.fingerprint,
        job_id: job.id,
      });
    if (permit.state.decision === 'challenge') return job;
    return permit.state.decision === 'allow'
      ? queueJob(tx, job, this.settings.KEEL_JOB_QUEUE_SECONDS)
      : endJob(tx, job, denialOf(permit));
  }

  /** An `agent` key reads only its own jobs. */
  private async find(caller: ProjectCaller, id: string): Promise<Job> {
    const job = await this.database.tenant(caller.projectId, async (db) => {
      const found = await db.job.findFirst({ where: { project_id: caller.projectId, id } });
      return (
        found &&
        (await db.permit.count({ where: { ...visibleTo(caller), id: found.permit_id } })) > 0 &&
        found
      );
    });
    if (!job) throw notFound('job');
    return job as Job;
  }
}
