import { Injectable } from '@nestjs/common';
import type { Actor } from '../../identity/caller.js';
import type { EntryRow, LedgerEvent } from '../../ledger/chain.js';
import { Ledger } from '../../ledger/ledger.js';
import { Database, type TenantDb } from '../../platform/database/database.js';
import type { Alert } from '../../platform/database/generated/client.js';
import { conflict, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { Vault } from '../../platform/secrets/vault.js';
import { newWebhookSecret } from '../../platform/webhooks.js';
import { toAlertRecord, type AlertChange, type NewAlert } from './alerts.schemas.js';
import { sealSecret, sealUrl } from './destination.js';

const MAX_ALERTS = 20;

const byId = (project_id: string, id: string) => ({ project_id_id: { project_id, id } });

export async function findAlert(db: TenantDb, projectId: string, id: string): Promise<Alert> {
  const alert = await db.alert.findUnique({ where: byId(projectId, id) });
  if (!alert) throw notFound('alert');
  return alert;
}

function alertEvent(verb: string, alert: Alert, actor: Actor): LedgerEvent {
  const { id, project_id, created_at, ...settings } = toAlertRecord(alert);
  return { type: `alert.${verb}`, resource: { type: 'alert', id }, payload: { ...settings, ...actor } };
}

/** Gives an alert a watch for each of its events and no other. A new one looks no further back than `since`. */
async function arrangeWatches(db: TenantDb, alert: Alert, since: EntryRow): Promise<void> {
  const owner = { project_id: alert.project_id, alert_id: alert.id };
  const events = alert.enabled ? alert.events : [];
  // Just short of the entry, so that budgets already past a threshold are noticed without further traffic.
  const start = { sequence_number: since.sequence_number - 1, quiet_until: since.created_at };
  await db.alertWatch.deleteMany({ where: { ...owner, event: { notIn: events } } });
  await db.alertWatch.updateMany({ where: owner, data: { quiet_until: since.created_at } });
  await db.alertWatch.createMany({
    data: events.map((event) => ({ ...owner, event, ...start })),
    skipDuplicates: true,
  });
  if (!alert.enabled) {
    await db.alertDelivery.updateMany({
      where: { ...owner, status: 'pending' },
      data: { status: 'cancelled', next_attempt_at: null },
    });
  }
}

/** A project's alerts. Silencing one is worth an auditor's notice, so every change is in the chain. */
@Injectable()
export class Alerts {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly vault: Vault,
  ) {}

  async list(project_id: string) {
    const alerts = await this.database.tenant(project_id, (db) =>
      db.alert.findMany({ where: { project_id }, orderBy: { id: 'asc' } }),
    );
    return { items: alerts.map(toAlertRecord) };
  }

  create(project_id: string, actor: Actor, { url, ...settings }: NewAlert) {
    const key = { project_id, id: newId() };
    const secret = newWebhookSecret();
    const sealed = { ...sealUrl(this.vault, key, url), ...sealSecret(this.vault, key, secret) };
    return this.ledger.change(project_id, async (db, chain) => {
      if ((await db.alert.count({ where: { project_id } })) >= MAX_ALERTS)
        throw conflict(`A project can have ${MAX_ALERTS} alerts. Delete one first.`);
      const alert = await db.alert.create({
        data: { ...key, ...settings, ...sealed, created_at: chain.now },
      });
      await arrangeWatches(db, alert, chain.append(alertEvent('created', alert, actor)));
      return { ...toAlertRecord(alert), secret };
    });
  }

  update(projectId: string, actor: Actor, id: string, { url, ...settings }: AlertChange) {
    return this.ledger.change(projectId, async (db, chain) => {
      const before = await findAlert(db, projectId, id);
      const data = { ...settings, ...(url && sealUrl(this.vault, before, url)) };
      const alert = await db.alert.update({ where: byId(projectId, id), data });
      await arrangeWatches(db, alert, chain.append(alertEvent('updated', alert, actor)));
      return toAlertRecord(alert);
    });
  }

  rotateSecret(projectId: string, actor: Actor, id: string) {
    const secret = newWebhookSecret();
    return this.ledger.change(projectId, async (db, chain) => {
      const alert = await findAlert(db, projectId, id);
      await db.alert.update({ where: byId(projectId, id), data: sealSecret(this.vault, alert, secret) });
      chain.append(alertEvent('secret_rotated', alert, actor));
      return { ...toAlertRecord(alert), secret };
    });
  }

  delete(projectId: string, actor: Actor, id: string): Promise<void> {
    return this.ledger.change(projectId, async (db, chain) => {
      chain.append(alertEvent('deleted', await findAlert(db, projectId, id), actor));
      await db.alert.delete({ where: byId(projectId, id) });
    });
  }
}
