import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { jobIdOf } from '../../compliance/events/entries-about.js';
import { Expiry } from '../../permits/expiry.js';
import { Background } from '../../platform/background.js';
import { Database } from '../../platform/database/database.js';
import { Callbacks } from './callbacks.js';
import { JobContents } from './job-contents.js';
import { JobRuns } from './job-runs.js';
import { JOBS, hasEnded, type Job } from './job.js';

const PAUSE_MS = 2000;
/** For each status, so that a backlog of one kind never hides another. */
const BATCH = 100;

/** Finds from the rows whatever is owed, which is why losing the queue loses no job. */
@Injectable()
export class JobSweep implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly background: Background,
    private readonly runs: JobRuns,
    private readonly callbacks: Callbacks,
    private readonly contents: JobContents,
    expiry: Expiry,
  ) {
    // After a long outage a job's hold is overdue too, and either sweep may reach it first.
    expiry.spareWaiting(
      'jobs',
      async (tx, { request_id }) => (await tx.get(JOBS, jobIdOf(request_id)))?.status === 'queued',
    );
  }

  onApplicationBootstrap(): void {
    this.background.every('sweep jobs', PAUSE_MS, () => this.sweep());
    this.background.every('delete job contents', PAUSE_MS, () => this.contents.deleteExpired());
  }

  private async sweep(): Promise<void> {
    const now = new Date();
    const owed = await this.database.system.$queryRaw<Job[]>`
      SELECT owed.* FROM unnest(ARRAY['submitted', 'queued', 'processing', 'completed', 'failed']) AS wanted, LATERAL (
        SELECT * FROM jobs
        WHERE status = wanted AND due_at <= CASE WHEN wanted = 'queued' THEN 'infinity' ELSE ${now}::timestamptz END
          AND (wanted <> 'submitted' OR 'awaiting_attestation' <> (
            SELECT status FROM permit_states WHERE project_id = jobs.project_id AND permit_id = jobs.permit_id))
        ORDER BY due_at LIMIT ${BATCH}
      ) owed`;
    await Promise.all(
      owed.map(async (job) => {
        if (hasEnded(job)) this.callbacks.enqueue(job.project_id, job.id);
        else if (job.status !== 'submitted' && job.due_at && job.due_at <= now) await this.runs.giveUp(job);
        else this.runs.enqueue(job.project_id, job.id);
      }),
    );
  }
}
