import type { DecisionInput, RuleSource } from '#policy';
import type { TenantDb } from '../platform/database/database.js';

/** "Recent" is a project's latest requests, as many as fit in all three of these. */
export const RECENT = { requests: 1000, days: 7, bytes: 8 * 1024 * 1024 };
const PAGE_ROWS = 200;

export interface RecentRequest {
  input: DecisionInput;
  /** The rule that denied it, throttled it or sent it for approval. */
  stoppedBy: RuleSource | null;
}

interface Row {
  sequence_number: bigint;
  created_at: Date;
  input: string;
  stopped_by: RuleSource | null;
}

/** Newest first. Permits already hold what rules read, so no call has to write anything for this. */
export async function readRecentRequests(db: TenantDb, projectId: string): Promise<RecentRequest[]> {
  const since = Date.now() - RECENT.days * 86_400_000;
  const requests: RecentRequest[] = [];
  for (let before = BigInt(Number.MAX_SAFE_INTEGER), bytes = 0; requests.length < RECENT.requests;) {
    const page = await db.$queryRaw<Row[]>`
      SELECT sequence_number, created_at, signed->>'resource_attributes_json' AS input,
        CASE WHEN verdict->>'decision' <> 'allow' THEN verdict->'source' END AS stopped_by
      FROM permits WHERE project_id = ${projectId}::uuid AND sequence_number < ${before}
      ORDER BY sequence_number DESC LIMIT ${PAGE_ROWS}`;
    for (const { sequence_number, created_at, input, stopped_by } of page) {
      if (created_at.getTime() < since || (bytes += input.length) > RECENT.bytes) return requests;
      requests.push({ input: JSON.parse(input) as DecisionInput, stoppedBy: stopped_by });
      before = sequence_number;
    }
    if (page.length < PAGE_ROWS) break;
  }
  return requests;
}
