import { Inject, Injectable } from '@nestjs/common';
import type { JsonObject } from '#evidence';
import type { CallOrigin } from '../../calls/origin.js';
import { Database } from '../../platform/database/database.js';
import { Vault } from '../../platform/secrets/vault.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { secondsAfter, type Job } from './job.js';

type JobRef = Pick<Job, 'project_id' | 'id'>;
type Part = 'request' | 'details' | 'result';

/** Content is stored before its job is decided. This is how long it outlives a submission that broke off. */
const ORPHAN_SECONDS = 3600;

export interface JobDetails {
  origin: CallOrigin;
  callback_url: string | null;
  metadata: JsonObject;
}

export interface JobContent {
  details: JobDetails;
  /** The execution envelope, byte for byte as its closure signs it. */
  result: Buffer | undefined;
}

const rowOf = ({ project_id, id }: JobRef) => ({ project_id, job_id: id });
const placeOf = ({ project_id, id }: JobRef, part: Part) => `job:${project_id}:${id}:${part}`;

/** Prompts and results, encrypted and short-lived. They are no evidence, so they do not go through the ledger. */
@Injectable()
export class JobContents {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  async keep(job: JobRef, request: Uint8Array, details: JobDetails): Promise<void> {
    const data = {
      ...rowOf(job),
      sealed_request: this.vault.seal(request, placeOf(job, 'request')),
      sealed_details: this.vault.seal(JSON.stringify(details), placeOf(job, 'details')),
      expires_at: secondsAfter(new Date(), ORPHAN_SECONDS),
    };
    await this.database.tenant(job.project_id, (db) => db.jobContent.createMany({ data }));
  }

  async discard(job: JobRef): Promise<void> {
    await this.database.tenant(job.project_id, (db) => db.jobContent.deleteMany({ where: rowOf(job) }));
  }

  /** Drops the request, keeps the result if there is one, and starts the time for which that is kept. */
  async conclude(job: JobRef, result?: Buffer): Promise<void> {
    const data = {
      sealed_request: null,
      sealed_result: result && this.vault.seal(result, placeOf(job, 'result')),
      expires_at: secondsAfter(new Date(), this.settings.KEEL_JOB_RETENTION_SECONDS),
    };
    await this.database.tenant(job.project_id, (db) => db.jobContent.updateMany({ where: rowOf(job), data }));
  }

  async read(job: JobRef): Promise<JobContent | undefined> {
    const row = await this.database.tenant(job.project_id, (db) =>
      db.jobContent.findFirst({ where: rowOf(job), omit: { sealed_request: true } }),
    );
    if (!row) return undefined;
    return {
      details: this.openDetails(job, row.sealed_details),
      result: row.sealed_result ? this.vault.open(row.sealed_result, placeOf(job, 'result')) : undefined,
    };
  }

  /** Absent once the job has ended. */
  async readRequest(job: JobRef): Promise<{ origin: CallOrigin; body: Buffer } | undefined> {
    const row = await this.database.tenant(job.project_id, (db) =>
      db.jobContent.findFirst({ where: rowOf(job) }),
    );
    if (!row?.sealed_request) return undefined;
    const { origin } = this.openDetails(job, row.sealed_details);
    return { origin, body: this.vault.open(row.sealed_request, placeOf(job, 'request')) };
  }

  /** A job that has yet to run, or to make its callback, keeps its content whatever its age. */
  async deleteExpired(): Promise<void> {
    await this.database.system.$executeRaw`
      DELETE FROM job_contents AS content WHERE expires_at <= ${new Date()} AND NOT EXISTS (
        SELECT FROM jobs WHERE project_id = content.project_id AND id = content.job_id AND due_at IS NOT NULL)`;
  }

  private openDetails(job: JobRef, sealed: Uint8Array): JobDetails {
    return JSON.parse(this.vault.open(sealed, placeOf(job, 'details')).toString()) as JobDetails;
  }
}
