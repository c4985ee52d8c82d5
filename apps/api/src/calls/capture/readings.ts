import { isUtf8 } from 'node:buffer';
import { Injectable } from '@nestjs/common';
import { actorOf, type UserCaller } from '../../identity/caller.js';
import type { LedgerEvent } from '../../ledger/chain.js';
import { Ledger } from '../../ledger/ledger.js';
import { toCallRecord } from '../../permits/call-record.js';
import { fromStored, type Permit } from '../../permits/permit.js';
import { Database } from '../../platform/database/database.js';
import type { Capture as StoredCapture } from '../../platform/database/generated/client.js';
import { ApiError, notFound } from '../../platform/errors.js';
import { Vault } from '../../platform/secrets/vault.js';
import type {
  BodyName,
  Capture,
  CaptureSetting,
  CheckedBody,
  Part,
  PlayQuery,
  SessionCall,
  SessionQuery,
} from './capture.schemas.js';
import { checked, signedDigests } from './checks.js';
import { openContents, type Body, type Contents } from './contents.js';
import { listSessions } from './sessions.js';
import { DAY_MS, expiredBy, readSetting } from './settings.js';
import { Seen, newestTurn } from './transcript.js';

/** How many calls before a page are taken into account, to leave out what they have shown. */
const EARLIER_CALLS = 200;

const DAMAGE = 'This capture was changed in the database, and cannot be opened.';
const DAMAGED: Contents = {
  asked: [],
  answered: [{ role: 'system', type: 'error', text: DAMAGE }],
  bodies: {},
};

const notCaptured = () =>
  new ApiError(
    404,
    'not_found',
    'This call has no capture. Capture was off or passed it over, or the copy was dropped, has expired or was erased.',
  );

function withContent(body: Body, signed: string | null) {
  const encoding = isUtf8(body.bytes) ? ('utf8' as const) : ('base64' as const);
  return { ...checked(body, signed), encoding, content: body.bytes.toString(encoding) };
}

interface Opened {
  setting: CaptureSetting;
  row: StoredCapture;
  permit: Permit;
  signed: Record<BodyName, string | null>;
  contents: Contents;
}

function callOf<Shown extends CheckedBody>(
  { row, permit, contents, signed }: Opened,
  asked: Part[],
  show: (body: Body, signed: string | null) => Shown,
) {
  const { state } = permit;
  const shown = (name: BodyName) =>
    contents.bodies[name] ? show(contents.bodies[name], signed[name]) : null;
  return {
    permit_id: permit.id,
    created_at: row.created_at.toISOString(),
    kind: permit.signed.resource_attributes_json.facts.kind ?? ('model' as const),
    provider: permit.provider,
    model: permit.model,
    decision: state.decision,
    call: toCallRecord(permit),
    input_tokens: state.actual_input_tokens,
    output_tokens: state.actual_output_tokens,
    cost_usd_micros: state.actual_cost_micros,
    asked,
    answered: contents.answered,
    bodies: {
      request: shown('request'),
      provider_reply: shown('provider_reply'),
      client_reply: shown('client_reply'),
    },
  };
}

/** Shows captures to a person. No text is returned before the reading is on the chain. */
@Injectable()
export class Readings {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly vault: Vault,
  ) {}

  sessions(projectId: string, query: SessionQuery) {
    return this.database.tenant(projectId, (db) => listSessions(db, projectId, query));
  }

  async call(caller: UserCaller, id: string): Promise<Capture> {
    const opened = await this.open(caller.projectId, id);
    if (!opened) throw notCaptured();
    const { row, contents, setting } = opened;
    await this.record(caller, { type: 'capture', id }, [id]);
    return {
      ...callOf(opened, newestTurn(contents.asked), withContent),
      session_id: row.session_id,
      expires_at: new Date(row.created_at.getTime() + setting.retention_days * DAY_MS).toISOString(),
    };
  }

  async play(caller: UserCaller, id: string, query: PlayQuery) {
    const { session, earlier, ids } = await this.pageOf(caller.projectId, id, query);
    const seen = new Seen();
    for (const { part_marks } of earlier) seen.add(part_marks);
    const items: SessionCall[] = [];
    // One at a time, since each can be megabytes long.
    for (const permitId of ids.slice(0, query.limit)) {
      const opened = await this.open(caller.projectId, permitId);
      if (!opened) continue;
      const { contents, row } = opened;
      items.push(callOf(opened, seen.newIn(contents.asked, row.part_marks), checked));
      if (contents !== DAMAGED) seen.add(row.part_marks);
    }
    const read = items.map(({ permit_id }) => permit_id);
    await this.record(caller, { type: 'capture_session', id }, read);
    return { session, items, next_cursor: ids.length > query.limit ? (ids[query.limit - 1] ?? null) : null };
  }

  private async open(project_id: string, permit_id: string): Promise<Opened | undefined> {
    const found = await this.database.tenant(project_id, async (db) => {
      const setting = await readSetting(db, project_id);
      const row = await db.capture.findFirst({
        where: { project_id, permit_id, created_at: { gt: expiredBy(setting) } },
      });
      if (!row) return undefined;
      const where = { project_id, id: permit_id };
      const permit = fromStored(await db.permit.findFirstOrThrow({ where, include: { state: true } }));
      return { setting, row, permit, signed: await signedDigests(db, permit) };
    });
    return (
      found && {
        ...found,
        contents: (await openContents(this.vault, found.row, found.row.sealed)) ?? DAMAGED,
      }
    );
  }

  private pageOf(project_id: string, session_id: string, { limit, cursor }: PlayQuery) {
    return this.database.tenant(project_id, async (db) => {
      const [session] = (await listSessions(db, project_id, { limit: 1, id: session_id })).items;
      if (!session) throw notFound('session');
      const calls = {
        project_id,
        session_id,
        created_at: { gt: expiredBy(await readSetting(db, project_id)) },
      };
      const page = await db.capture.findMany({
        where: { ...calls, permit_id: { gt: cursor } },
        orderBy: { permit_id: 'asc' },
        take: limit + 1,
        select: { permit_id: true },
      });
      const earlier = await db.capture.findMany({
        where: { ...calls, permit_id: { lte: cursor } },
        orderBy: { permit_id: 'desc' },
        take: cursor ? EARLIER_CALLS : 0,
        select: { part_marks: true },
      });
      return { session, earlier, ids: page.map(({ permit_id }) => permit_id) };
    });
  }

  private async record(
    caller: UserCaller,
    resource: LedgerEvent['resource'],
    permit_ids: string[],
  ): Promise<void> {
    const payload = { permit_ids, ...actorOf(caller) };
    await this.ledger.submit(caller.projectId, (tx) =>
      tx.append({ type: 'capture.read', resource, payload }),
    );
  }
}
