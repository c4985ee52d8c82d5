import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Background } from '../../platform/background.js';
import { Database } from '../../platform/database/database.js';
import type { Alert, AlertDelivery } from '../../platform/database/generated/client.js';
import { toPage } from '../../platform/http/paging.js';
import { log } from '../../platform/log.js';
import { Outbound } from '../../platform/outbound/outbound.js';
import { Vault } from '../../platform/secrets/vault.js';
import { deliverWebhook } from '../../platform/webhooks.js';
import { findAlert } from './alerts.js';
import { TEST_EVENT, toDeliveryRecord, type Attempt, type DeliveryQuery } from './alerts.schemas.js';
import { openDestination } from './destination.js';
import { composeDelivery } from './message.js';

const SEND_PAUSE_MS = 1000;
const MAX_IN_FLIGHT = 32;
/** So that a receiver which hangs cannot take every place. */
const MAX_IN_FLIGHT_PER_ALERT = 4;
/** Far longer than an attempt can last. Once it has passed, the sender is taken to have died. */
const CLAIM_MS = 60_000;
const RETRY_AFTER_SECONDS = [5, 60, 300, 1800, 7200, 18_000, 36_000];
const PRUNE_PAUSE_MS = 3_600_000;
const HISTORY_MS = 30 * 86_400_000;

type DeliveryId = Pick<AlertDelivery, 'project_id' | 'alert_id' | 'id'>;

function outcomeOf(attempts: Attempt[]) {
  const wait = RETRY_AFTER_SECONDS[attempts.length - 1];
  if (attempts.at(-1)?.error === null) return { status: 'delivered', next_attempt_at: null } as const;
  if (wait === undefined) return { status: 'failed', next_attempt_at: null } as const;
  return { status: 'pending', next_attempt_at: new Date(Date.now() + wait * 1000) } as const;
}

/** Sends what the watcher queued, retries it, and keeps the history. */
@Injectable()
export class Deliveries implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly inFlight = new Map<Promise<unknown>, DeliveryId>();
  private stopping = false;

  constructor(
    private readonly database: Database,
    private readonly background: Background,
    private readonly outbound: Outbound,
    private readonly vault: Vault,
  ) {}

  onApplicationBootstrap(): void {
    this.background.every('send alerts', SEND_PAUSE_MS, () => this.startDue());
    this.background.every('forget old alerts', PRUNE_PAUSE_MS, () => this.prune());
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping = true;
    await Promise.all(this.inFlight.keys());
  }

  list(project_id: string, alert_id: string, { limit, cursor }: DeliveryQuery) {
    return this.database.tenant(project_id, async (db) => {
      await findAlert(db, project_id, alert_id);
      const where = { project_id, alert_id, id: { lt: cursor } };
      const rows = await db.alertDelivery.findMany({ where, orderBy: { id: 'desc' }, take: limit + 1 });
      return toPage(rows, limit, toDeliveryRecord, (row) => row.id);
    });
  }

  /** One attempt, made while the caller waits and not repeated. */
  async test(projectId: string, alertId: string) {
    const findings = { count: 1, items: [{ summary: 'This alert can reach you.' }] };
    const { alert, delivery } = await this.database.tenant(projectId, async (db) => {
      const alert = await findAlert(db, projectId, alertId);
      return { alert, delivery: await composeDelivery(db, alert, TEST_EVENT, findings) };
    });
    const attempt = await this.attempt(alert, delivery);
    const status = attempt.error === null ? 'delivered' : 'failed';
    return this.database.tenant(projectId, async (db) => {
      await findAlert(db, projectId, alertId); // it may have been deleted meanwhile
      return toDeliveryRecord(
        await db.alertDelivery.create({ data: { ...delivery, status, attempts: [attempt] } }),
      );
    });
  }

  private async startDue(): Promise<void> {
    const due = await this.database.system.$queryRaw<DeliveryId[]>`
      SELECT project_id, alert_id, id FROM alert_deliveries WHERE next_attempt_at <= ${new Date()}
      ORDER BY row_number() OVER (PARTITION BY alert_id ORDER BY id) LIMIT ${MAX_IN_FLIGHT}`;
    for (const key of due) {
      if (this.stopping || this.inFlight.size >= MAX_IN_FLIGHT) return;
      const alike = [...this.inFlight.values()].filter(({ alert_id }) => alert_id === key.alert_id);
      if (alike.length >= MAX_IN_FLIGHT_PER_ALERT) continue;
      const sending: Promise<unknown> = this.send(key)
        .catch((err: unknown) => log.warn({ err, ...key }, 'could not send an alert'))
        .finally(() => this.inFlight.delete(sending));
      this.inFlight.set(sending, key);
    }
  }

  private async send(key: DeliveryId): Promise<void> {
    // Of all the replicas that found it due, only one's update still does.
    const [claimed] = await this.database.tenant(key.project_id, (db) =>
      db.alertDelivery.updateManyAndReturn({
        where: { ...key, next_attempt_at: { lte: new Date() } },
        data: { next_attempt_at: new Date(Date.now() + CLAIM_MS) },
        include: { alert: true },
      }),
    );
    if (!claimed) return;
    const attempts = [...(claimed.attempts as Attempt[]), await this.attempt(claimed.alert, claimed)];
    await this.database.tenant(key.project_id, (db) =>
      db.alertDelivery.updateMany({
        where: { ...key, next_attempt_at: claimed.next_attempt_at },
        data: { attempts, ...outcomeOf(attempts) },
      }),
    );
  }

  private async attempt(alert: Alert, { id, body }: { id: string; body: string }): Promise<Attempt> {
    const at = new Date().toISOString();
    const { status, error } = await deliverWebhook(this.outbound, {
      ...openDestination(this.vault, alert),
      id,
      body,
    });
    return { at, status_code: status, error };
  }

  private async prune(): Promise<void> {
    const old = { lt: new Date(Date.now() - HISTORY_MS) };
    await this.database.system.alertDelivery.deleteMany({ where: { created_at: old } });
    await this.database.system.alertCrossing.deleteMany({ where: { resets_at: old } });
  }
}
