import { Injectable } from '@nestjs/common';
import { findEntry } from '../../ledger/find-entry.js';
import { Database, type TenantDb } from '../../platform/database/database.js';
import { notFound } from '../../platform/errors.js';
import { isUuid } from '../../platform/ids.js';
import { headOf, searchChain } from './chain-search.js';
import type { EventQuery } from './events.schemas.js';
import { findPermits, toEvents } from './governance-event.js';
import { entriesAbout, resourcesOfRequest } from './entries-about.js';
import { sequenceAt } from '../../ledger/sequence-at.js';

/** The resources whose events can match, if the query narrows them at all. */
async function resourcesOf(
  db: TenantDb,
  project_id: string,
  { request_id, permit_id, resource_id }: EventQuery,
) {
  if (!request_id && !permit_id) return resource_id ? [resource_id] : undefined;
  const permits = await findPermits(db, {
    project_id,
    request_id,
    id: permit_id ? { in: [permit_id] } : undefined,
  });
  return resourcesOfRequest(permits).filter((id) => id === (resource_id ?? id));
}

/** A user's events are few enough to have an index, so it pays to know that an actor is one. */
async function actorTypeOf(db: TenantDb, project_id: string, { actor_type, actor_id: id }: EventQuery) {
  if (actor_type || !isUuid(id)) return actor_type;
  return (await db.apiKey.count({ where: { project_id, id } })) > 0 ? undefined : 'user';
}

/** A project's chain, read as governance events. */
@Injectable()
export class Events {
  constructor(private readonly database: Database) {}

  list(projectId: string, query: EventQuery) {
    const { limit, cursor = Infinity, started_after, ended_before, event_type, category } = query;
    return this.database.tenant(projectId, async (db) => {
      const resources = await resourcesOf(db, projectId, query);
      const filter = {
        ...query,
        event_types: event_type ? [event_type] : undefined,
        categories: category && [category],
        sequence_numbers: resources && (await entriesAbout(db, projectId, resources)),
        actor_type: await actorTypeOf(db, projectId, query),
      };
      const first = started_after ? await sequenceAt(db, projectId, started_after) : 1;
      const end = ended_before
        ? await sequenceAt(db, projectId, ended_before)
        : (await headOf(db, projectId)) + 1;
      const last = Math.min(end, cursor) - 1;
      const { entries, stoppedAt } = await searchChain(db, projectId, filter, {
        first,
        last,
        limit,
        order: 'DESC',
      });
      return {
        items: await toEvents(db, projectId, entries),
        next_cursor: stoppedAt ? String(stoppedAt) : null,
      };
    });
  }

  get(projectId: string, eventId: string) {
    return this.database.tenant(projectId, async (db) => {
      const entry = await findEntry(db, projectId, eventId);
      if (!entry) throw notFound('event');
      return (await toEvents(db, projectId, [entry]))[0];
    });
  }
}
