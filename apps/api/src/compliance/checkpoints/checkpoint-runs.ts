import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { chainScope, formatTime, signCheckpoint } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { SYSTEM_ACTOR, type Actor } from '../../identity/caller.js';
import { Ledger } from '../../ledger/ledger.js';
import type { Change } from '../../ledger/project-writer.js';
import { Background } from '../../platform/background.js';
import { Database } from '../../platform/database/database.js';
import { newId } from '../../platform/ids.js';
import { log } from '../../platform/log.js';
import { Keyring } from '../../platform/secrets/keyring.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { VERSION } from '../../platform/version.js';
import { Integrity } from '../integrity/integrity.js';
import { ProjectReaders, type ProjectReader } from '../project-reader.js';
import { Anchors } from './anchors.js';
import { fromStored, type CheckpointRow } from './checkpoint.js';

const MAX_POLL_PAUSE_MS = 30_000;

/** A checked head, ready to be signed. */
interface Checked {
  head: { sequence_number: number; last_record_hash: string };
  chain_integrity: CheckpointRow['signed']['chain_integrity'];
}

/** Makes checkpoints, on demand and on the schedule. */
@Injectable()
export class CheckpointRuns implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly intervalMs: number;
  private readonly stopping = new AbortController();

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly keyring: Keyring,
    private readonly background: Background,
    private readonly readers: ProjectReaders,
    private readonly integrity: Integrity,
    private readonly anchors: Anchors,
  ) {
    this.intervalMs = settings.KEEL_CHECKPOINT_INTERVAL_SECONDS * 1000;
  }

  onApplicationBootstrap(): void {
    const pause = Math.min(this.intervalMs / 4, MAX_POLL_PAUSE_MS);
    this.background.every('make checkpoints', pause, () => this.runDue());
  }

  onModuleDestroy(): void {
    this.stopping.abort();
  }

  async onDemand(projectId: string, actor: Actor): Promise<CheckpointRow> {
    const checked = await this.check(await this.readers.openForRequest(projectId));
    return this.ledger.change(projectId, this.signing(projectId, checked, actor));
  }

  private async runDue(): Promise<void> {
    // A project is idle when all that follows its last checkpoint is the event that announced it.
    const due = await this.database.system.$queryRaw<{ project_id: string; latest: string | null }[]>`
      SELECT project_id, c.id AS latest FROM chain_heads h JOIN projects p USING (project_id)
      LEFT JOIN LATERAL (SELECT id, sequence_number, computed_at FROM checkpoints
        WHERE project_id = h.project_id ORDER BY id DESC LIMIT 1) c ON true
      WHERE h.sequence_number IS DISTINCT FROM c.sequence_number + 1
        AND COALESCE(c.computed_at, p.created_at) <= ${new Date(Date.now() - this.intervalMs)}`;
    for (const { project_id, latest } of due) {
      if (this.stopping.signal.aborted) return;
      await this.scheduled(project_id, latest).catch((err: unknown) =>
        log.warn({ err, project_id }, 'could not make a checkpoint'),
      );
    }
  }

  private async scheduled(project_id: string, latest: string | null): Promise<void> {
    const checked = await this.check(await this.readers.open(project_id, this.stopping.signal));
    await this.ledger.change(project_id, async (db, chain) => {
      const current = await db.checkpoint.findFirst({ where: { project_id }, orderBy: { id: 'desc' } });
      const anotherReplicaWasFirst = (current?.id ?? null) !== latest;
      if (!anotherReplicaWasFirst) await this.signing(project_id, checked, SYSTEM_ACTOR)(db, chain);
    });
  }

  /** Checks the entries since the last checkpoint, without holding up the project, and closes `reader`. */
  private async check(reader: ProjectReader): Promise<Checked> {
    try {
      const [latest] = await reader.rows<{ sequence_number: number }>(
        'SELECT sequence_number FROM checkpoints WHERE project_id = $1 ORDER BY id DESC LIMIT 1',
      );
      const first = latest?.sequence_number ?? 1;
      const check = await this.integrity.begin(reader, first);
      const { sequence_number, record_hash } = check.head;
      const report = await check.cover({ first, last: sequence_number }, { deep: false });
      await this.integrity.disclose(reader.projectId, 'checkpoint', report);
      return {
        head: { sequence_number, last_record_hash: record_hash },
        // A damaged chain is still signed, saying so: what follows the damage deserves protection too.
        chain_integrity: { ok: report.ok, first_sequence_number: first, problem_count: report.problem_count },
      };
    } finally {
      reader.close();
    }
  }

  private signing(
    project_id: string,
    { head, chain_integrity }: Checked,
    actor: Actor,
  ): Change<CheckpointRow> {
    return async (db, chain) => {
      const id = newId();
      const signed = signCheckpoint(
        nodePrimitives,
        await this.keyring.signer('integrity_checkpoint', chain.now),
        {
          checkpoint_id: id,
          project_id,
          computed_at: formatTime(chain.now),
          chain_heads: { [chainScope(project_id)]: head },
          chain_integrity,
          keel_version: VERSION,
        },
      );
      const { sequence_number } = head;
      chain.append({
        type: 'checkpoint.created',
        resource: { type: 'checkpoint', id },
        payload: { checkpoint_id: id, sequence_number, composite_hash: signed.composite_hash, ...actor },
      });
      const anchor_after = this.anchors.anyConfigured ? new Date() : null;
      const data = { project_id, id, sequence_number, computed_at: chain.now, signed, anchor_after };
      return fromStored(await db.checkpoint.create({ data: { ...data, published_to: [] } }));
    };
  }
}
