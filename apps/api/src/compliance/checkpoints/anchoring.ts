import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Background } from '../../platform/background.js';
import { Database } from '../../platform/database/database.js';
import { describeError } from '../../platform/errors.js';
import { log } from '../../platform/log.js';
import { Anchors } from './anchors.js';
import { fromStored, toDocument, type CheckpointRow } from './checkpoint.js';
import { fileNameOf } from './stores.js';

const POLL_PAUSE_MS = 500;
const AT_ONCE = 8;
/** Longer than a try can take, so that two replicas seldom do the same one. Both would be harmless. */
const CLAIM_MS = 60_000;
const MAX_RETRY_PAUSE_MS = 300_000;

/** Stamps and publishes checkpoints. Each anchor is tried whatever the others do, until it has answered. */
@Injectable()
export class Anchoring implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly anchors: Anchors,
    private readonly background: Background,
  ) {}

  onApplicationBootstrap(): void {
    if (this.anchors.anyConfigured)
      this.background.every('anchor checkpoints', POLL_PAUSE_MS, () => this.anchorDue());
  }

  private async anchorDue(): Promise<void> {
    const due = await this.database.system.checkpoint.findMany({
      where: { anchor_after: { lte: new Date() } },
      // A backlog from an outage must not keep new checkpoints from the anchors that work.
      orderBy: [{ anchor_attempts: 'asc' }, { anchor_after: 'asc' }],
      take: AT_ONCE,
    });
    await Promise.all(due.map((stored) => this.anchor(fromStored(stored))));
  }

  private async anchor(checkpoint: CheckpointRow): Promise<void> {
    const { project_id, id, anchor_attempts } = checkpoint;
    const { count: claimed } = await this.database.tenant(project_id, (db) =>
      db.checkpoint.updateMany({
        where: { project_id, id, anchor_attempts },
        data: { anchor_attempts: anchor_attempts + 1, anchor_after: new Date(Date.now() + CLAIM_MS) },
      }),
    );
    if (claimed === 0) return;

    const { tsa_receipt, published_to, errors } = await this.tryAnchors(checkpoint);
    if (errors.length > 0)
      log.warn({ project_id, checkpoint_id: id, errors }, 'a checkpoint is not yet anchored');
    const pause = Math.min(1000 * 2 ** anchor_attempts, MAX_RETRY_PAUSE_MS);
    await this.database.tenant(project_id, (db) =>
      db.checkpoint.updateMany({
        where: { project_id, id },
        data: {
          tsa_receipt: tsa_receipt ?? undefined,
          published_to,
          anchor_error: errors.join('; ') || null,
          anchor_after: errors.length > 0 ? new Date(Date.now() + pause) : null,
        },
      }),
    );
  }

  private async tryAnchors(checkpoint: CheckpointRow) {
    const { authority, stores } = this.anchors;
    let { tsa_receipt, published_to } = checkpoint;
    const errors: string[] = [];
    if (authority && !tsa_receipt) {
      try {
        tsa_receipt = await authority.stamp(checkpoint.signed.composite_hash);
        published_to = []; // the copies that are out lack the receipt
      } catch (error) {
        errors.push(`timestamp: ${describeError(error)}`);
      }
    }
    const text = `${JSON.stringify(toDocument({ ...checkpoint, tsa_receipt }), null, 2)}\n`;
    for (const store of stores.filter(({ name }) => !published_to.includes(name))) {
      try {
        await store.write(checkpoint.project_id, fileNameOf(checkpoint), text);
        published_to = [...published_to, store.name];
      } catch (error) {
        errors.push(`${store.name}: ${describeError(error)}`);
      }
    }
    return { tsa_receipt, published_to, errors };
  }
}
