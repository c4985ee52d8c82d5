import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { canonicalHash, formatTime, signManifest } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { Ledger } from '../ledger/ledger.js';
import { Background, type Enqueue } from '../platform/background.js';
import { Database } from '../platform/database/database.js';
import type { Export } from '../platform/database/generated/client.js';
import { newId } from '../platform/ids.js';
import { Keyring } from '../platform/secrets/keyring.js';
import { VERSION } from '../platform/version.js';
import { writeAuditBundle } from './audit-bundle.js';

const REQUEUE_PAUSE_MS = 10_000;

/** Writes and signs exports in the background. Of two runs of one export, the first to finish counts. */
@Injectable()
export class ExportRuns {
  readonly enqueue: Enqueue;

  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly keyring: Keyring,
    background: Background,
  ) {
    this.enqueue = background.queue('exports', 1, (projectId, id) => this.run(projectId, id));
    background.every('requeue exports', REQUEUE_PAUSE_MS, async () => {
      const waiting = await database.system.export.findMany({
        where: { status: 'queued' },
        select: { project_id: true, id: true },
      });
      for (const { project_id, id } of waiting) this.enqueue(project_id, id);
    });
  }

  private async run(project_id: string, id: string): Promise<void> {
    const waiting = { project_id, id, status: 'queued' };
    const job = await this.database.tenant(project_id, (db) => db.export.findFirst({ where: waiting }));
    if (!job) return;
    const run = { run_id: newId(), started_at: new Date() };
    const { size_bytes, ...contents } = await this.store(job, run.run_id);

    await this.ledger.change(project_id, async (db, chain) => {
      const manifest = signManifest(nodePrimitives, await this.keyring.signer('export_signing', chain.now), {
        export_id: id,
        project_id,
        export_type: job.export_type,
        format: job.format,
        compressed: false,
        ...contents,
        signed_at: formatTime(chain.now),
        keel_version: VERSION,
        filters_hash: `sha256:${canonicalHash(nodePrimitives, job.filters as object)}`,
      });
      const { count } = await db.export.updateMany({
        where: waiting,
        data: { ...run, status: 'completed', size_bytes, manifest, completed_at: chain.now },
      });
      await db.exportChunk.deleteMany({
        where: { project_id, export_id: id, run_id: count > 0 ? { not: run.run_id } : run.run_id },
      });
      if (count > 0)
        chain.append({
          type: 'export.completed',
          resource: { type: 'export', id },
          payload: { export_id: id, ...contents },
        });
    });
  }

  private async store(job: Export, run_id: string) {
    const digest = createHash('sha256');
    const pieces = writeAuditBundle(this.database, job);
    let size_bytes = 0;
    for (let position = 0; ; position++) {
      const piece = await pieces.next();
      if (piece.done)
        return { size_bytes, record_count: piece.value, content_hash: `sha256:${digest.digest('hex')}` };
      const bytes = Buffer.from(piece.value);
      digest.update(bytes);
      size_bytes += bytes.length;
      const data = { project_id: job.project_id, export_id: job.id, run_id, position, bytes };
      await this.database.tenant(job.project_id, (db) => db.exportChunk.createMany({ data }));
    }
  }
}
