import { Injectable } from '@nestjs/common';
import type { z } from 'zod';
import type { ProjectCaller } from '../identity/caller.js';
import { sequenceAt } from '../ledger/sequence-at.js';
import { Database, type TenantDb } from '../platform/database/database.js';
import { Prisma } from '../platform/database/generated/client.js';
import { notFound } from '../platform/errors.js';
import { toPage } from '../platform/http/paging.js';
import { toAuditRecord } from './audit-record.js';
import { FAILED_CLOSURES, toCallRecord } from './call-record.js';
import { visibleIn, visibleTo } from './ownership.js';
import { toPermitRecord } from './permit-reply.js';
import { foundBy, ofKind, ofSubject } from './permit-search.js';
import { fromStored, type Permit } from './permit.js';
import type { PermitQuery } from './permits.schemas.js';
import type { LineageNode, LineageTree, lineageRecord } from './reply.schemas.js';

const MAX_DESCENDANTS = 1000;

async function read(db: TenantDb, caller: ProjectCaller, where: Prisma.PermitWhereInput, take?: number) {
  const stored = await db.permit.findMany({
    where: { ...where, ...visibleTo(caller) },
    include: { state: true },
    orderBy: { sequence_number: 'asc' },
    take,
  });
  return stored.map(fromStored);
}

/** A permit that the caller may see, or a 404. */
export async function findPermit(db: TenantDb, caller: ProjectCaller, id: string): Promise<Permit> {
  const [permit] = await read(db, caller, { id });
  if (!permit) throw notFound('permit');
  return permit;
}

/** Written out, because a partial index serves only a query that repeats its condition word for word. */
async function matchingIds(db: TenantDb, caller: ProjectCaller, query: PermitQuery): Promise<string[]> {
  const { projectId } = caller;
  const { subject_id, subject_type, action_name, policy_id, provider, model, status, start_date, end_date } =
    query;
  const decision = query.decision === 'review' ? 'challenge' : query.decision;
  const request_id = query.request_id?.replace(/^exec_/, '');
  const columns = { subject_id, subject_type, action_name, policy_id, provider, model, request_id };
  const before = query.cursor ?? query.before;
  const { sql } = Prisma;
  const failed = sql`s.closure_status IN (${Prisma.join(FAILED_CLOSURES)})`;
  const conditions = [
    sql`p.project_id = ${projectId}::uuid`,
    visibleIn(caller),
    ...Object.entries(columns).map(([column, value]) => value && sql`p.${Prisma.raw(column)} = ${value}`),
    query.search && (await foundBy(db, projectId, query.search)),
    query.subject && (await ofSubject(db, projectId, query.subject)),
    ...ofKind(query),
    query.failed !== undefined && (query.failed ? failed : sql`(${failed}) IS NOT TRUE`),
    before && sql`p.sequence_number < ${before}`,
    start_date && sql`p.sequence_number >= ${await sequenceAt(db, projectId, start_date)}`,
    end_date && sql`p.sequence_number < ${await sequenceAt(db, projectId, new Date(end_date.getTime() + 1))}`,
    decision && sql`s.decision = ${decision}`,
    decision === 'deny' && sql`s.decision = 'deny'`,
    status && sql`s.status = ${status}`,
    (decision === 'challenge' || status === 'awaiting_attestation') && sql`s.review_expires_at IS NOT NULL`,
    query.challenged !== undefined &&
      (query.challenged ? sql`s.reviews IS NOT NULL` : sql`s.reviews IS NULL`),
  ];
  const rows = await db.$queryRaw<{ id: string }[]>`
    SELECT p.id FROM permits p LEFT JOIN permit_states s ON s.project_id = p.project_id AND s.permit_id = p.id
    WHERE ${Prisma.join(conditions.filter(Boolean), ' AND ')}
    ORDER BY p.sequence_number DESC LIMIT ${query.limit + 1}`;
  return rows.map(({ id }) => id);
}

function toNode(permit: Permit): LineageNode {
  const record = toAuditRecord(permit);
  return {
    permit_id: permit.id,
    parent_permit_id: record.parent_permit_id,
    delegation_depth: record.delegation_depth,
    decision: record.decision,
    status: record.status,
    call_outcome: toCallRecord(permit)?.outcome ?? null,
    reason: record.reason,
    action_name: record.action_name,
    resource_provider: record.resource_provider,
    resource_model: record.resource_model,
    created_at: record.created_at,
    expires_at: record.expires_at,
    usage_reported_at: permit.state.usage_reported_at?.toISOString() ?? null,
    actual_total_tokens: record.actual_total_tokens,
    actual_cost_usd_micros: record.actual_cost_usd_micros,
  };
}

/** Fills in a tree level by level, and says whether it had to stop short. */
async function growTree(db: TenantDb, caller: ProjectCaller, root: LineageTree): Promise<boolean> {
  let room = MAX_DESCENDANTS;
  for (let level = new Map([[root.permit_id, root]]); level.size > 0;) {
    const children = await read(db, caller, { parent_permit_id: { in: [...level.keys()] } }, room + 1);
    const next = new Map<string, LineageTree>();
    for (const child of children.slice(0, room)) {
      const node = { ...toNode(child), children: [] };
      level.get(child.parent_permit_id ?? '')?.children.push(node);
      next.set(child.id, node);
    }
    if ((room -= children.length) < 0) return true;
    level = next;
  }
  return false;
}

@Injectable()
export class PermitQueries {
  constructor(private readonly database: Database) {}

  find(caller: ProjectCaller, id: string): Promise<Permit> {
    return this.database.tenant(caller.projectId, (db) => findPermit(db, caller, id));
  }

  async list(caller: ProjectCaller, query: PermitQuery) {
    const oldestFirst = await this.database.tenant(caller.projectId, async (db) =>
      read(db, caller, { id: { in: await matchingIds(db, caller, query) } }),
    );
    return toPage(oldestFirst.reverse(), query.limit, toPermitRecord, (permit) =>
      String(permit.sequence_number),
    );
  }

  lineage(caller: ProjectCaller, id: string): Promise<z.infer<typeof lineageRecord>> {
    return this.database.tenant(caller.projectId, async (db) => {
      const current = { ...toNode(await findPermit(db, caller, id)), children: [] };
      const ancestors: LineageNode[] = [];
      for (let parentId = current.parent_permit_id; parentId;) {
        const [parent] = await read(db, caller, { id: parentId });
        if (parent) ancestors.unshift(toNode(parent));
        parentId = parent?.parent_permit_id ?? null;
      }
      return {
        project_id: caller.projectId,
        root_permit_id: ancestors[0]?.permit_id ?? id,
        current_permit_id: id,
        parent: ancestors.at(-1) ?? null,
        ancestors,
        current,
        truncated: await growTree(db, caller, current),
      };
    });
  }
}
