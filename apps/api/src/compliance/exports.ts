import { Readable } from 'node:stream';
import { Injectable, StreamableFile } from '@nestjs/common';
import { z } from 'zod';
import type { JsonObject } from '#evidence';
import type { Actor } from '../identity/caller.js';
import { Ledger } from '../ledger/ledger.js';
import { Database } from '../platform/database/database.js';
import type { Export } from '../platform/database/generated/client.js';
import { conflict, notFound } from '../platform/errors.js';
import { freeForm, timestamp, uuid } from '../platform/http/validation.js';
import { newId } from '../platform/ids.js';
import { ExportRuns } from './export-runs.js';

export const newExport = z
  .strictObject({
    project_id: uuid.optional(),
    export_type: z.literal('full_audit').default('full_audit'),
    format: z.literal('json').default('json'),
  })
  .meta({ id: 'NewExport' });
export type NewExport = z.infer<typeof newExport>;

export const exportRecord = z
  .object({
    export_id: uuid,
    project_id: uuid,
    export_type: z.string(),
    status: z.string(),
    manifest: freeForm.nullable(),
    download_url: z.string(),
    manifest_url: z.string(),
    created_at: timestamp,
    completed_at: timestamp.nullable(),
  })
  .meta({ id: 'Export' });

function toRecord(job: Export): z.infer<typeof exportRecord> {
  return {
    export_id: job.id,
    project_id: job.project_id,
    export_type: job.export_type,
    status: job.status,
    manifest: job.manifest as JsonObject | null,
    download_url: `/v1/compliance/exports/${job.id}/download`,
    manifest_url: `/v1/compliance/exports/${job.id}/manifest`,
    created_at: job.created_at.toISOString(),
    completed_at: job.completed_at?.toISOString() ?? null,
  };
}

@Injectable()
export class Exports {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly runs: ExportRuns,
  ) {}

  async create(
    project_id: string,
    actor: Actor,
    { export_type, format }: NewExport,
    include_chain_entries: boolean,
  ) {
    const id = newId();
    const asked = { export_type, format, include_chain_entries, filters: {} };
    const job = await this.ledger.change(project_id, (db, chain) => {
      const { sequence_number } = chain.append({
        type: 'export.created',
        resource: { type: 'export', id },
        payload: { export_id: id, ...asked, ...actor },
      });
      return db.export.create({
        data: { project_id, id, ...asked, sequence_number, status: 'queued', created_at: chain.now },
      });
    });
    this.runs.enqueue(project_id, id);
    return toRecord(job);
  }

  async get(projectId: string, id: string) {
    return toRecord(await this.find(projectId, id));
  }

  async manifest(projectId: string, id: string) {
    return (await this.completed(projectId, id)).manifest;
  }

  async download(project_id: string, id: string): Promise<StreamableFile> {
    const { run_id, size_bytes } = await this.completed(project_id, id);
    const { database } = this;
    async function* chunks() {
      for (let position = 0; ; position++) {
        const chunk = await database.tenant(project_id, (db) =>
          db.exportChunk.findFirst({ where: { project_id, export_id: id, run_id, position } }),
        );
        if (!chunk) return;
        yield chunk.bytes;
      }
    }
    const headers = {
      type: 'application/json',
      length: Number(size_bytes),
      disposition: `attachment; filename="keel-export-${id}.json"`,
    };
    return new StreamableFile(Readable.from(chunks(), { objectMode: false }), headers);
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
    if (job.status !== 'completed' || !run_id)
      throw conflict(`This export is ${job.status}. Wait until it is completed.`);
    return { ...job, run_id };
  }
}
