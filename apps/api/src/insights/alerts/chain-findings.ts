import type { TenantDb } from '../../platform/database/database.js';
import type { ChainEntry, Permit } from '../../platform/database/generated/client.js';
import { named } from '../names/names.js';
import type { AlertEvent } from './alerts.schemas.js';
import type { Findings, Item } from './message.js';

type ChainEvent = Exclude<AlertEvent, 'budget.threshold_reached'>;

interface Source {
  where: { event_type: string; outcome?: string };
  describe(db: TenantDb, entry: ChainEntry): Promise<Item>;
}

function payloadText({ payload_json }: ChainEntry, name: string): string | null {
  const value = (payload_json as Record<string, unknown>)[name];
  return typeof value === 'string' ? value : null;
}

function decisions(
  outcome: string,
  sentence: (permit: Permit, who: string, reason: string | null) => string,
): Source {
  return {
    where: { event_type: 'permit.evaluated', outcome },
    async describe(db, entry) {
      const project_id_id = { project_id: entry.project_id, id: entry.resource_id };
      const permit = await db.permit.findUnique({ where: { project_id_id } });
      const reason_code = payloadText(entry, 'reason_code');
      const known = { permit_id: entry.resource_id, reason_code };
      // Failing here would stop this alert for good, just when it has damage to announce.
      if (!permit) return { summary: `The record of permit ${entry.resource_id} is missing.`, ...known };
      const { request_id, subject_type, subject_id, provider, model } = permit;
      const summary = sentence(
        permit,
        await named(db, entry.project_id, `${subject_type}:${subject_id}`),
        reason_code,
      );
      return { summary, ...known, request_id, subject_type, subject_id, provider, model };
    },
  };
}

const what = ({ action_name, provider, model }: Permit) =>
  `${action_name} on ${provider === 'mcp' ? model : `${provider}/${model}`}`;

const SOURCES: Record<ChainEvent, Source> = {
  'permit.denied': decisions(
    'deny',
    (permit, who, reason) => `${reason}: ${who} was denied ${what(permit)}.`,
  ),
  'approval.requested': decisions(
    'challenge',
    (permit, who) => `Permit ${permit.id}: ${who} asks for ${what(permit)}.`,
  ),
  'integrity.damage_detected': {
    where: { event_type: 'integrity.damage_detected' },
    describe: (_db, entry) =>
      Promise.resolve({
        summary: payloadText(entry, 'message') ?? 'A check of the chain failed.',
        code: payloadText(entry, 'code'),
        found_by: payloadText(entry, 'found_by'),
      }),
  },
};

/** What a stretch of a project's chain holds of one kind of event, with no more than `room` items. */
export async function chainFindings(
  db: TenantDb,
  event: ChainEvent,
  stretch: { project_id: string; sequence_number: { gt: bigint; lte: bigint } },
  room: number,
): Promise<Findings> {
  const source = SOURCES[event];
  const where = { ...stretch, ...source.where };
  const count = await db.chainEntry.count({ where });
  const take = Math.min(count, room);
  const entries =
    take > 0 ? await db.chainEntry.findMany({ where, orderBy: { sequence_number: 'asc' }, take }) : [];
  const items = [];
  for (const entry of entries) {
    const described = await source.describe(db, entry);
    items.push({ ...described, event_id: entry.event_id, occurred_at: entry.created_at.toISOString() });
  }
  return { count, items };
}
