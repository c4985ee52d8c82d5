import { Readable } from 'node:stream';
import { Injectable, StreamableFile } from '@nestjs/common';
import type { JsonObject } from '#evidence';
import { actorOf, type Actor, type ProjectCaller } from '../../identity/caller.js';
import { Ledger } from '../../ledger/ledger.js';
import { Database } from '../../platform/database/database.js';
import type { Export } from '../../platform/database/generated/client.js';
import { ApiError, conflict, notFound } from '../../platform/errors.js';
import { toPage } from '../../platform/http/paging.js';
import { newId } from '../../platform/ids.js';
import { linkTo } from '../../platform/public-url.js';
import { asReadableBy, assertMayRead } from './addresses.js';
import { ExportRuns } from './export-runs.js';
import type { ExportRequest } from './export-types.js';
import type { ExportListQuery, ExportManifest, ExportRecord } from './exports.schemas.js';
import { attachmentOf, requestOf } from './stored-export.js';

/** So that one project cannot keep every other's exports waiting. */
const MAX_UNFINISHED = 50;

const fileOf = (job: Export) => attachmentOf(requestOf(job), `keel-${job.export_type}-${job.id}`);

function toRecord(job: Export): ExportRecord {
  const { export_type, format } = requestOf(job);
  return {
    export_id: job.id,
    project_id: job.project_id,
    export_type,
    format,
    compress_gzip: job.compressed,
    include_chain_entries: job.include_chain_entries,
    filters: job.filters as JsonObject,
    status: job.status as ExportRecord['status'],
    file_path: job.status === 'completed' ? fileOf(job).name : null,
    size_bytes: job.size_bytes === null ? null : Number(job.size_bytes),
    manifest: job.manifest as ExportManifest | null,
    download_url: linkTo(`/v1/compliance/exports/${job.id}/download`),
    manifest_url: linkTo(`/v1/compliance/exports/${job.id}/manifest`),
    created_at: job.created_at.toISOString(),
    started_at: job.started_at?.toISOString() ?? null,
    completed_at: job.completed_at?.toISOString() ?? null,
    error_message: job.error_message,
  };
}

@Injectable()
export class Exports {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly runs: ExportRuns,
  ) {}

  async create(caller: ProjectCaller, wanted: ExportRequest): Promise<ExportRecord> {
    const [project_id, id] = [caller.projectId, newId()];
    const request = asReadableBy(caller, wanted);
    const asked = { ...request, filters: JSON.parse(JSON.stringify(request.filters)) as object };
    const job = await this.ledger.change(project_id, async (db, chain) => {
      if ((await db.export.count({ where: { project_id, run_after: { not: null } } })) >= MAX_UNFINISHED) {
        const message = `This project already has ${MAX_UNFINISHED} unfinished exports. Wait for one to end.`;
        throw new ApiError(429, 'too_many_exports', message, { retryAfterSeconds: 10 });
      }
      chain.append({
        type: 'export.created',
        resource: { type: 'export', id },
        payload: { export_id: id, ...asked, ...actorOf(caller) },
      });
      return db.export.create({
        data: { project_id, id, ...asked, status: 'queued', created_at: chain.now, run_after: new Date() },
      });
    });
    this.runs.enqueue(project_id, id);
    return toRecord(job);
  }

  async list(project_id: string, { limit, cursor, status }: ExportListQuery) {
    const jobs = await this.database.tenant(project_id, (db) =>
      db.export.findMany({
        where: { project_id, status, id: { lt: cursor } },
        orderBy: { id: 'desc' },
        take: limit + 1,
      }),
    );
    return toPage(jobs, limit, toRecord, ({ id }) => id);
  }

  async get(projectId: string, id: string): Promise<ExportRecord> {
    return toRecord(await this.find(projectId, id));
  }

  async manifest(projectId: string, id: string) {
    return (await this.completed(projectId, id)).manifest;
  }

  async download(caller: ProjectCaller, id: string): Promise<StreamableFile> {
    const job = await this.completed(caller.projectId, id);
    const { project_id, run_id } = job;
    assertMayRead(caller, requestOf(job));
    const length = Number(job.size_bytes);
    const { database } = this;
    async function* chunks() {
      for (let position = 0, sent = 0; sent < length; position++) {
        const { bytes } = await database.tenant(project_id, (db) =>
          db.exportChunk.findFirstOrThrow({ where: { project_id, export_id: id, run_id, position } }),
        );
        sent += bytes.length;
        yield bytes;
      }
    }
    return new StreamableFile(Readable.from(chunks(), { objectMode: false }), { ...fileOf(job), length });
  }

  /** Frees an export's space. The chain keeps its hash, and copies that were downloaded still verify. */
  async delete(project_id: string, actor: Actor, id: string): Promise<void> {
    await this.ledger.change(project_id, async (db, chain) => {
      const { count } = await db.export.deleteMany({ where: { project_id, id } });
      if (count === 0) throw notFound('export');
      chain.append({
        type: 'export.deleted',
        resource: { type: 'export', id },
        payload: { export_id: id, ...actor },
      });
    });
    // Apart, since a large file takes too long to delete while the project's calls wait.
    await this.database.tenant(project_id, (db) =>
      db.exportChunk.deleteMany({ where: { project_id, export_id: id } }),
    );
  }

  private async find(project_id: string, id: string): Promise<Export> {
    const job = await this.database.tenant(project_id, (db) =>
      db.export.findUnique({ where: { project_id_id: { project_id, id } } }),
    );
    if (!job) throw notFound('export');
    return job;
  }

  private async completed(projectId: string, id: string) {
    const { run_id, ...job } = await this.find(projectId, id);
    if (job.status === 'failed') throw conflict(`This export failed. ${job.error_message}`);
    if (job.status !== 'completed' || !run_id)
      throw conflict(`This export is ${job.status}. Wait until it is completed.`);
    return { ...job, run_id };
  }
}
