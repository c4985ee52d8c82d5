import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { PassThrough } from 'node:stream';
import { createGzip } from 'node:zlib';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { canonicalHash, formatTime, signManifest } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { Ledger } from '../../ledger/ledger.js';
import { Background, type Enqueue } from '../../platform/background.js';
import { Database } from '../../platform/database/database.js';
import type { Export, Prisma } from '../../platform/database/generated/client.js';
import { isOutage } from '../../platform/database/outage.js';
import { newId } from '../../platform/ids.js';
import { log } from '../../platform/log.js';
import { Keyring } from '../../platform/secrets/keyring.js';
import { VERSION } from '../../platform/version.js';
import { ProjectReaders } from '../project-reader.js';
import { ExportFiles } from './export-files.js';
import { containerOf } from './export-types.js';
import { ExportFailure } from './framing.js';
import { requestOf } from './stored-export.js';

const CONCURRENCY = 2;
const CHUNK_BYTES = 256 * 1024;
/** A run that has not been heard from for this long is taken to have died. */
const LEASE_MS = 8000;
const RENEW_PAUSE_MS = 2000;
const MAX_ATTEMPTS = 5;

/** An export, and the run that holds it. */
type Claimed = Export & { run_id: string };

const heldBy = ({ project_id, id, run_id }: Claimed) => ({ project_id, id, run_id, status: 'running' });
const leaseEnd = () => new Date(Date.now() + LEASE_MS);

/** Writes and signs exports in the background. Any replica takes over a run whose lease has lapsed. */
@Injectable()
export class ExportRuns implements OnModuleDestroy {
  readonly enqueue: Enqueue;
  private readonly stopping = new AbortController();

  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly keyring: Keyring,
    private readonly readers: ProjectReaders,
    private readonly files: ExportFiles,
    background: Background,
  ) {
    this.enqueue = background.queue('exports', CONCURRENCY, (projectId, id) => this.run(projectId, id));
    // Run here, since the queue may have lost the job, or may still count it as the dead replica's.
    background.every('resume exports', RENEW_PAUSE_MS, async () => {
      const overdue = await database.system.export.findFirst({
        where: { run_after: { lte: new Date(Date.now() - RENEW_PAUSE_MS) } },
        orderBy: { run_after: 'asc' },
      });
      if (overdue) await this.run(overdue.project_id, overdue.id);
    });
  }

  onModuleDestroy(): void {
    this.stopping.abort();
  }

  private async run(projectId: string, id: string): Promise<void> {
    const claim = this.stopping.signal.aborted ? undefined : await this.claim(projectId, id);
    if (!claim) return;
    const { job, earlierRun } = claim;
    const superseded = new AbortController();
    const renew = async () => {
      if (!(await this.update(job, { run_after: leaseEnd() }))) superseded.abort();
    };
    const lease = setInterval(() => void renew().catch(() => {}), RENEW_PAUSE_MS);
    const signal = AbortSignal.any([this.stopping.signal, superseded.signal]);
    try {
      if (earlierRun) await this.discardChunks(job, earlierRun);
      if (job.attempts > MAX_ATTEMPTS)
        throw new ExportFailure(
          `It was interrupted ${MAX_ATTEMPTS} times. Check the server's log, then ask again.`,
        );
      if (!(await this.complete(job, await this.store(job, signal))))
        await this.discardChunks(job, job.run_id);
    } catch (error) {
      // After an outage the lease lapses, and the next run clears up. Its commit may even have gone through.
      if (isOutage(error)) throw error;
      await this.discardChunks(job, job.run_id);
      if (signal.aborted)
        await this.update(job, { status: 'queued', run_after: new Date(), attempts: job.attempts - 1 });
      else await this.fail(job, error);
    } finally {
      clearInterval(lease);
    }
  }

  private claim(project_id: string, id: string) {
    const run_id = newId();
    const now = new Date();
    const free = { project_id, id, OR: [{ status: 'queued' }, { run_after: { lte: now } }] };
    return this.database.tenant(project_id, async (db) => {
      const earlier = await db.export.findFirst({ where: free, select: { run_id: true } });
      if (!earlier) return undefined;
      const [job] = await db.export.updateManyAndReturn({
        where: { ...free, ...earlier },
        data: {
          status: 'running',
          run_id,
          started_at: now,
          run_after: leaseEnd(),
          attempts: { increment: 1 },
        },
      });
      return job && { job: { ...job, run_id }, earlierRun: earlier.run_id };
    });
  }

  private async store(job: Claimed, signal: AbortSignal) {
    const { project_id, id: export_id, run_id } = job;
    const digest = createHash('sha256');
    let [size_bytes, position] = [0, 0];
    const keep = async (pieces: Buffer[]) => {
      const data = { project_id, export_id, run_id, position: position++, bytes: Buffer.concat(pieces) };
      await this.database.tenant(project_id, (db) => db.exportChunk.createMany({ data }));
    };
    const reader = await this.readers.open(project_id, signal);
    try {
      const file = await this.files.open(reader, export_id, requestOf(job), job.created_at);
      await pipeline(file.bytes, job.compressed ? createGzip() : new PassThrough(), async (bytes) => {
        const waiting: Buffer[] = [];
        for await (const piece of bytes as AsyncIterable<Buffer>) {
          digest.update(piece);
          waiting.push(piece);
          size_bytes += piece.length;
          if (size_bytes >= (position + 1) * CHUNK_BYTES) await keep(waiting.splice(0));
        }
        await keep(waiting);
      });
      return { size_bytes, content_hash: `sha256:${digest.digest('hex')}`, ...file.describe() };
    } finally {
      reader.close();
    }
  }

  /** Signs the file, and says whether this run still held the export. */
  private complete(job: Claimed, { size_bytes, ...contents }: Awaited<ReturnType<ExportRuns['store']>>) {
    const { project_id, id } = job;
    const format = containerOf(requestOf(job));
    const isPlainZip = format === 'zip' && !job.compressed;
    return this.ledger.change(project_id, async (db, chain) => {
      const manifest = signManifest(nodePrimitives, await this.keyring.signer('export_signing', chain.now), {
        export_id: id,
        project_id,
        // Keel's public verifier refuses anything but a zip under the plain name.
        export_type:
          job.export_type === 'incident_evidence' && !isPlainZip ? 'incident_evidence_json' : job.export_type,
        format,
        compressed: job.compressed,
        ...contents,
        signed_at: formatTime(chain.now),
        keel_version: VERSION,
        filters_hash: `sha256:${canonicalHash(nodePrimitives, job.filters as object)}`,
      });
      const { count } = await db.export.updateMany({
        where: heldBy(job),
        data: {
          status: 'completed',
          size_bytes,
          manifest,
          completed_at: chain.now,
          run_after: null,
        },
      });
      if (count === 0) return false;
      const { content_hash, record_count } = contents;
      chain.append({
        type: 'export.completed',
        resource: { type: 'export', id },
        payload: { export_id: id, content_hash, record_count },
      });
      return true;
    });
  }

  private async fail(job: Claimed, err: unknown): Promise<void> {
    const { project_id, id } = job;
    const explained = err instanceof ExportFailure;
    log[explained ? 'warn' : 'error']({ err, project_id, export_id: id }, 'an export failed');
    const error_message = explained
      ? err.message
      : `Something went wrong. The server's log has the details under ${id}.`;
    await this.ledger.change(project_id, async (db, chain) => {
      const { count } = await db.export.updateMany({
        where: heldBy(job),
        data: { status: 'failed', error_message, completed_at: chain.now, run_after: null },
      });
      if (count === 0) return;
      chain.append({
        type: 'export.failed',
        resource: { type: 'export', id },
        outcome: 'failure',
        severity: 'warning',
        payload: { export_id: id },
      });
    });
  }

  private async update(job: Claimed, data: Prisma.ExportUpdateManyMutationInput): Promise<boolean> {
    const { count } = await this.database.tenant(job.project_id, (db) =>
      db.export.updateMany({ where: heldBy(job), data }),
    );
    return count > 0;
  }

  private async discardChunks({ project_id, id }: Claimed, run_id: string): Promise<void> {
    await this.database.tenant(project_id, (db) =>
      db.exportChunk.deleteMany({ where: { project_id, export_id: id, run_id } }),
    );
  }
}
