import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Background } from '../../platform/background.js';
import { Database, type TenantDb } from '../../platform/database/database.js';
import type { Alert, AlertWatch } from '../../platform/database/generated/client.js';
import { log } from '../../platform/log.js';
import { Limits, type LimitRecord } from '../../policies/limits.js';
import type { AlertEvent } from './alerts.schemas.js';
import { budgetFindings } from './budget-findings.js';
import { chainFindings } from './chain-findings.js';
import { MAX_ITEMS, composeDelivery, type Item } from './message.js';

const WATCH_PAUSE_MS = 1000;
const ENTRIES_PER_STEP = 100_000n;

/** A watch with something to read or to send. */
interface Due {
  project_id: string;
  alert_id: string;
  event: AlertEvent;
  head: bigint;
}

/** Adds what happened since the watch last looked to what it has not sent. */
async function gather(db: TenantDb, alert: Alert, watch: AlertWatch, due: Due, limits: LimitRecord[]) {
  const { project_id, event, head } = due;
  const after = watch.sequence_number;
  const upTo = head - after > ENTRIES_PER_STEP ? after + ENTRIES_PER_STEP : head;
  const unsent = watch.unsent_items as Item[];
  // Another replica may have gone further since `head` and `limits` were read.
  if (head <= after) return { sequence_number: after, count: watch.unsent_count, items: unsent };
  const stretch = { project_id, sequence_number: { gt: after, lte: upTo } };
  const found =
    event === 'budget.threshold_reached'
      ? await budgetFindings(db, alert, limits)
      : await chainFindings(db, event, stretch, MAX_ITEMS - unsent.length);
  return {
    sequence_number: upTo,
    count: watch.unsent_count + found.count,
    items: [...unsent, ...found.items].slice(0, MAX_ITEMS),
  };
}

/** The watch moves in the transaction that queues the message, under the alert's lock: once, on one replica. */
async function advance(db: TenantDb, due: Due, limits: LimitRecord[]): Promise<void> {
  const { project_id, alert_id, event } = due;
  const locked = await db.$executeRaw`
    SELECT FROM alerts WHERE project_id = ${project_id}::uuid AND id = ${alert_id}::uuid FOR NO KEY UPDATE SKIP LOCKED`;
  const where = { project_id_alert_id_event: { project_id, alert_id, event } };
  const watch = locked > 0 && (await db.alertWatch.findUnique({ where, include: { alert: true } }));
  if (!watch) return;
  const { alert } = watch;
  const { sequence_number, count, items } = await gather(db, alert, watch, due, limits);
  const now = new Date();
  if (count === 0 || watch.quiet_until > now) {
    await db.alertWatch.update({
      where,
      data: { sequence_number, unsent_count: count, unsent_items: items },
    });
    return;
  }
  const delivery = await composeDelivery(db, alert, event, { count, items });
  await db.alertDelivery.create({ data: { ...delivery, status: 'pending', next_attempt_at: now } });
  const quiet_until = new Date(now.getTime() + alert.debounce_seconds * 1000);
  await db.alertWatch.update({
    where,
    data: { sequence_number, unsent_count: 0, unsent_items: [], quiet_until },
  });
}

/** Follows the chain of each project that has an alert, and turns what it finds into deliveries. */
@Injectable()
export class Watcher implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly background: Background,
    private readonly limits: Limits,
  ) {}

  onApplicationBootstrap(): void {
    this.background.every('watch for alerts', WATCH_PAUSE_MS, () => this.look());
  }

  private async look(): Promise<void> {
    const watches = await this.database.system.$queryRaw<Due[]>`
      SELECT project_id, alert_id, event, h.sequence_number AS head
      FROM alert_watches w JOIN chain_heads h USING (project_id)
      WHERE h.sequence_number > w.sequence_number OR (unsent_count > 0 AND quiet_until <= ${new Date()})`;
    for (const due of watches) {
      const { project_id, alert_id } = due;
      try {
        const limits =
          due.event === 'budget.threshold_reached' ? (await this.limits.status(project_id)).items : [];
        await this.database.tenant(project_id, (db) => advance(db, due, limits));
      } catch (err) {
        log.warn({ err, project_id, alert_id }, 'could not check an alert');
      }
    }
  }
}
