import { KEY_PREFIX, SHOWN_CHARACTERS } from '../identity/api-keys.js';
import { findEntry } from '../ledger/find-entry.js';
import type { TenantDb } from '../platform/database/database.js';
import { Prisma } from '../platform/database/generated/client.js';
import { isUuid } from '../platform/ids.js';
import { asRecorded } from './permit-request.js';
import { digestOf, signedText } from './permit-sql.js';
import type { PermitQuery } from './permits.schemas.js';

const { sql } = Prisma;

/** The project's keys that have this id, prefix or name. */
async function keysCalled(db: TenantDb, project_id: string, text: string): Promise<string[]> {
  const known = text.startsWith(KEY_PREFIX) ? { prefix: text.slice(0, SHOWN_CHARACTERS) } : { name: text };
  const where = { project_id, ...(isUuid(text) ? { id: text } : known) };
  return (await db.apiKey.findMany({ where, select: { id: true } })).map(({ id }) => id);
}

/** Permits (`p`) of a subject, given as `42` or as `user:42`. A key that acts as itself goes by its name too. */
export async function ofSubject(db: TenantDb, projectId: string, text: string): Promise<Prisma.Sql> {
  const [, type, id] = /^([^:]+):(.+)$/s.exec(text) ?? [];
  const ids = [text, ...(await keysCalled(db, projectId, text))];
  const byId = sql`p.subject_id IN (${Prisma.join(ids)})`;
  return type && id
    ? sql`(${byId} OR (p.subject_type = ${type.trim()} AND p.subject_id = ${id.trim()}))`
    : byId;
}

/** Permits (`p`) of one kind of call, MCP server or tool. A caller can name a provider `mcp`, but cannot set the kind. */
export function ofKind({ kind, server, tool }: PermitQuery): Prisma.Sql[] {
  const isTool = sql`(p.provider = 'mcp' AND ${signedText('facts', 'kind')} = 'tool')`;
  return [
    kind === 'model' && sql`${isTool} IS NOT TRUE`,
    (kind === 'tool' || server !== undefined || tool !== undefined) && isTool,
    server !== undefined && sql`${signedText('facts', 'attrs', 'server')} = ${server}`,
    tool !== undefined && sql`${signedText('facts', 'attrs', 'tool')} = ${tool}`,
  ].filter((condition) => condition !== false);
}

/**
 * Callers choose these two ids, and a call writes no index for them. The rollups hold both, so only the permits
 * that they have yet to reach are read one by one.
 */
async function requestsLabelled(db: TenantDb, projectId: string, text: string): Promise<string[]> {
  const project = sql`project_id = ${projectId}::uuid`;
  const digest = sql`(SELECT ${digestOf(sql`${text}`)})`;
  const rows = await db.$queryRaw<{ request_id: string }[]>`
    SELECT request_id FROM rollup_requests WHERE ${project} AND session_digest = ${digest}
    UNION SELECT request_id FROM rollup_requests WHERE ${project} AND idempotency_digest = ${digest}
    UNION SELECT request_id FROM permits
    WHERE ${project} AND sequence_number > (SELECT coalesce(max(sequence_number), 0) FROM rollup_cursors WHERE ${project})
      AND ${text} IN (idempotency_key, ${signedText('session_id')})`;
  return rows.map(({ request_id }) => request_id);
}

/**
 * Permits (`p`) that an id of any kind leads to. Each kind is first looked up where it is indexed, and only
 * those that are found enter the condition, so that most searches read no other permit.
 */
export async function foundBy(db: TenantDb, project_id: string, given: string): Promise<Prisma.Sql> {
  const text = (await findEntry(db, project_id, given))?.resource_id ?? given;
  const uuid = text.replace(/^(idem_|api_key:)/, '').toLowerCase();
  const id = isUuid(uuid) ? uuid : undefined;
  const keyed = await db.jobIdempotencyKey.findFirst({ where: { project_id, idempotency_key: text } });
  const job = await db.job.findFirst({ where: { project_id, id: keyed?.job_id ?? text } });
  const requests = [
    job?.request_id ?? text.replace(/^exec_/, ''),
    ...(await requestsLabelled(db, project_id, text)),
    ...(await requestsLabelled(db, project_id, asRecorded(text))),
  ];
  const keys = await keysCalled(db, project_id, id ?? text);
  const derived = id && (await db.derivedKey.findFirst({ where: { project_id, id } }));
  const isPolicy = id && (await db.policyVersion.count({ where: { project_id, policy_id: id } })) > 0;
  const isEnvelope = id && (await db.budgetEnvelope.count({ where: { project_id, id } })) > 0;
  const indexed = sql`SELECT sequence_number FROM permits p WHERE project_id = ${project_id}::uuid
    AND (id = ${id ?? null}::uuid OR request_id = ANY(${requests}::text[]))`;
  // Capture also knows sessions by the headers that coding agents send, and by their history.
  const captured = sql`SELECT p.sequence_number FROM captures c JOIN permits p ON p.project_id = c.project_id AND p.id = c.permit_id
    WHERE c.project_id = ${project_id}::uuid AND c.session_id = ${text}`;
  const subject = await ofSubject(db, project_id, text);
  const [isSubject] = await db.$queryRaw<unknown[]>`
    SELECT 1 AS found FROM permits p WHERE project_id = ${project_id}::uuid AND ${subject} LIMIT 1`;
  const ways = [
    sql`p.sequence_number = ANY(ARRAY(${indexed} UNION ${captured}))`,
    isSubject && subject,
    keys.length > 0 && sql`p.key_id = ANY(${keys}::uuid[])`,
    derived &&
      sql`(p.key_id = ${derived.root_id}::uuid AND strpos(${signedText('facts', 'derived_keys')}, ${id}) > 0)`,
    isPolicy && sql`p.policy_id = ${id}`,
    isEnvelope && sql`${signedText('facts', 'budget_envelope_id')} = ${id}`,
  ];
  return sql`(${Prisma.join(ways.filter(Boolean), ' OR ')})`;
}
