import type { TenantDb } from '../platform/database/database.js';
import type { ChainEntry } from '../platform/database/generated/client.js';
import { writtenAt } from './sequence-at.js';

/** An event id begins with a UUIDv7, whose first 48 bits are its entry's time. */
const EVENT_TIME = /^evt_([0-9a-f]{12})[0-9a-f]{20}_[0-9a-f]{64}$/;
const LATEST_TIME = Date.UTC(9999, 0);

export async function findEntry(
  db: TenantDb,
  project_id: string,
  event_id: string,
): Promise<ChainEntry | undefined> {
  const time = parseInt(EVENT_TIME.exec(event_id)?.[1] ?? '', 16);
  if (!(time < LATEST_TIME)) return undefined;
  const sequence_number = await writtenAt(db, project_id, new Date(time));
  return (await db.chainEntry.findMany({ where: { project_id, sequence_number, event_id } }))[0];
}
