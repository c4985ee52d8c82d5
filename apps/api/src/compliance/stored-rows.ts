import { canonicalHash, isJsonObject, type JsonObject } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { EMPTY_SNAPSHOT } from '#policy';
import type { EntryRow } from '../ledger/chain.js';
import { toAttachmentRecord } from '../permits/attachments.js';
import type { PermitRow, StateRow } from '../permits/permit.js';
import type { PermitEvidence } from '../platform/database/generated/client.js';
import { isUuid } from '../platform/ids.js';
import { holds } from './integrity/findings.js';
import type { Run } from './integrity/run.js';
import { PAGE_ROWS, type ProjectReader } from './project-reader.js';

/** A snapshot holds a project's every rule, so few are read at once. */
const SNAPSHOTS_PER_PAGE = 10;

export type StoredPermit = PermitRow & { state: StateRow | undefined };

const isReadable = ({ signed, verdict }: PermitRow) =>
  holds(() =>
    [verdict, signed.canonical_payload, signed.resource_attributes_json.facts.attrs].every(isJsonObject),
  );

export async function headOf(reader: ProjectReader): Promise<number> {
  const [head] = await reader.rows<{ sequence_number: number }>(
    'SELECT sequence_number FROM chain_heads WHERE project_id = $1',
  );
  return head?.sequence_number ?? 0;
}

/** The start of `run` that holds at most a page of entries, and of permits even if their entries are gone. */
export async function pageFrom(
  reader: ProjectReader,
  { first, last }: Run,
): Promise<{ page: Run; entries: EntryRow[] }> {
  const inRun = 'project_id = $1 AND sequence_number BETWEEN $2 AND $3 ORDER BY sequence_number';
  const [permit] = await reader.rows<{ sequence_number: number }>(
    `SELECT sequence_number FROM permits WHERE ${inRun} OFFSET ${PAGE_ROWS - 1} LIMIT 1`,
    first,
    last,
  );
  const bound = permit?.sequence_number ?? last;
  const entries = await reader.rows<EntryRow>(
    `SELECT * FROM chain_entries WHERE ${inRun} LIMIT ${PAGE_ROWS}`,
    first,
    bound,
  );
  return { page: { first, last: entries[PAGE_ROWS - 1]?.sequence_number ?? bound }, entries };
}

/** Leaves out a row that has been edited past reading. The check of the chain reports it. */
export async function permitsById(reader: ProjectReader, ids: string[]): Promise<Map<string, PermitRow>> {
  const rows = await reader.rows<PermitRow>(
    'SELECT * FROM permits WHERE project_id = $1 AND id = ANY($2)',
    ids,
  );
  return new Map(rows.filter(isReadable).map((row) => [row.id, row]));
}

export async function permitsDecidedIn(reader: ProjectReader, { first, last }: Run): Promise<StoredPermit[]> {
  const permits = await reader.rows<PermitRow>(
    'SELECT * FROM permits WHERE project_id = $1 AND sequence_number BETWEEN $2 AND $3',
    first,
    last,
  );
  const states = await reader.rows<StateRow>(
    'SELECT * FROM permit_states WHERE project_id = $1 AND permit_id = ANY($2)',
    permits.map(({ id }) => id),
  );
  const stateOf = new Map(states.map((state) => [state.permit_id, state]));
  return permits.map((permit) => ({ ...permit, state: stateOf.get(permit.id) }));
}

/** The attachment that each `permit.evidence_attached` among `entries` names, if it is stored. */
export async function attachmentsOf(reader: ProjectReader, entries: EntryRow[]) {
  const events = entries.filter(({ event_type }) => event_type === 'permit.evidence_attached');
  if (events.length === 0) return [];
  const idOf = ({ payload_json }: EntryRow) =>
    isJsonObject(payload_json) ? payload_json.evidence_id : undefined;
  const rows = await reader.rows<PermitEvidence>(
    'SELECT * FROM permit_evidence WHERE project_id = $1 AND id = ANY($2)',
    events.map(idOf).filter(isUuid),
  );
  const byId = new Map<unknown, JsonObject>(rows.map((row) => [row.id, toAttachmentRecord(row)]));
  return events.map((entry) => ({ entry, attachment: byId.get(idOf(entry)) }));
}

/** Every set of rules that has been in force, under the hash by which permits name it. */
export async function* policySnapshots(
  reader: ProjectReader,
): AsyncGenerator<{ hash: string; snapshot: object }> {
  const empty = canonicalHash(nodePrimitives, EMPTY_SNAPSHOT);
  yield { hash: empty, snapshot: EMPTY_SNAPSHOT };
  for (let after: string | undefined = ''; after !== undefined;) {
    const page: { hash: string; snapshot: object }[] = await reader.rows(
      `SELECT hash, snapshot FROM policy_snapshots WHERE project_id = $1 AND hash > $2 AND hash <> $3
       ORDER BY hash LIMIT ${SNAPSHOTS_PER_PAGE}`,
      after,
      empty,
    );
    yield* reader.paced(page);
    after = page[SNAPSHOTS_PER_PAGE - 1]?.hash;
  }
}
