import { createHmac, hash } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import type { JsonObject } from '#evidence';
import type { CallOrigin } from '../../../calls/origin.js';
import { objectAt } from '../../../models/providers/reply-fields.js';
import { writeExact } from '../../../models/translation/exact-json.js';
import { Database, type TenantDb } from '../../../platform/database/database.js';
import type { StoredId, StoredTurn } from '../../../platform/database/generated/client.js';
import { Vault } from '../../../platform/secrets/vault.js';
import { SETTINGS, type Settings } from '../../../platform/settings.js';
import { exactly, type Author, type Entry } from './items.js';

/** Input expires in steps of at most this, so that a conversation's rows are not all rewritten on every turn. */
const EXPIRY_STEP_MS = 3_600_000;
/** Nothing is built on a row that the sweeper may be about to take. */
const SWEEP_MARGIN_MS = 5000;

export type Owner = CallOrigin['key'];

/** Why an id that Keel has seen cannot be used. */
export type Loss = 'foreign' | 'expired' | 'deleted';

/** A row, before it is read. */
export interface Link {
  id: string;
  parent_id: string | null;
  bytes: number;
}

export interface ReplyLink extends Link {
  /** The provider that has stored it too. */
  holder: string | null;
}

export interface Turn {
  entries: Entry[];
  /** Of a reply: whether its input is stored too. */
  hasInput?: boolean;
}

export interface NewReply {
  id: string;
  /** The reply without its output. */
  rest: JsonObject;
  output: JsonObject[];
  by: Author;
  /** The whole conversation that it answers, if Keel has that. */
  input: readonly Entry[] | undefined;
}

const digestOf = (id: string) => hash('sha256', JSON.stringify(id), 'base64url');
const placeOf = ({ project_id, id: keyId }: Owner, row: Omit<Link, 'bytes'>, part: 'items' | 'reply') =>
  `stored_turn:${project_id}:${keyId}:${row.id}:${row.parent_id ?? ''}:${part}`;

/**
 * Conversations as a tree of encrypted rows. A row of input holds what a call added to the longest start of its
 * conversation that was already stored, and a reply is a leaf. So a caller that sends its whole history on every turn
 * takes no more room than one that names the last reply.
 */
@Injectable()
export class StoredTurns {
  private readonly idKey: Buffer;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly vault: Vault,
  ) {
    this.idKey = vault.derive('stored_turn_ids');
  }

  /** The row that a reply has, if it is stored. */
  replyRow(owner: Owner, replyId: string): string {
    return this.rowId(owner, 'reply', JSON.stringify(replyId));
  }

  /** The reply that each id of a reply or an item leads to. An id that Keel has never seen is left out. */
  async locate(owner: Owner, ids: readonly string[]): Promise<Map<string, ReplyLink | Loss>> {
    const { project_id } = owner;
    const byDigest = new Map(ids.map((id) => [digestOf(id), id]));
    const rows = await this.database.tenant(
      project_id,
      (db) => db.$queryRaw<(StoredId & { parent_id: string | null; bytes: number | null })[]>`
        SELECT named.*, turn.parent_id, octet_length(turn.sealed_items) AS bytes FROM stored_ids AS named
        LEFT JOIN stored_turns AS turn ON turn.project_id = named.project_id AND turn.id = named.turn_id
        WHERE named.project_id = ${project_id}::uuid AND named.id = ANY(${[...byDigest.keys()]}::text[])`,
    );
    const found = new Map<string, ReplyLink | Loss>();
    for (const { id: digest, key_id, turn_id, parent_id, bytes, holder, expires_at } of rows) {
      const id = byDigest.get(digest) ?? '';
      if (key_id !== owner.id) found.set(id, found.get(id) ?? 'foreign');
      else if (expires_at <= new Date()) found.set(id, 'expired');
      else found.set(id, bytes === null ? 'deleted' : { id: turn_id, parent_id, bytes, holder });
    }
    return found;
  }

  /** The rows of a reply's input, from the first. */
  async inputOf({ project_id }: Owner, { parent_id }: Link): Promise<Link[]> {
    if (parent_id === null) return [];
    return this.database.tenant(
      project_id,
      (db) => db.$queryRaw<Link[]>`
        WITH RECURSIVE chain AS (
          SELECT NULL::text AS id, ${parent_id}::text AS parent_id, 0 AS bytes, 0 AS depth
          UNION ALL
          SELECT turn.id, turn.parent_id, octet_length(turn.sealed_items), depth + 1
          FROM chain JOIN stored_turns AS turn ON turn.project_id = ${project_id}::uuid AND turn.id = chain.parent_id)
        SELECT id, parent_id, bytes FROM chain WHERE depth > 0 ORDER BY depth DESC`,
    );
  }

  /** By row. One that has gone since it was located is left out. */
  async read(owner: Owner, ids: string[]): Promise<Map<string, Turn>> {
    const { project_id } = owner;
    const rows = await this.database.tenant(
      project_id,
      (db) => db.$queryRaw<Pick<StoredTurn, 'id' | 'parent_id' | 'sealed_items'>[]>`
        SELECT id, parent_id, sealed_items FROM stored_turns
        WHERE project_id = ${project_id}::uuid AND id = ANY(${ids}::text[])`,
    );
    return new Map(
      rows.map((row) => [row.id, this.open<Turn>(row.sealed_items, placeOf(owner, row, 'items'))]),
    );
  }

  /** A reply as its caller got it. */
  async reply(owner: Owner, id: string): Promise<JsonObject | undefined> {
    const { project_id } = owner;
    const row = await this.database.tenant(project_id, (db) =>
      db.storedTurn.findUnique({ where: { project_id_id: { project_id, id } } }),
    );
    if (!row?.sealed_reply) return undefined;
    const { entries } = this.open<Turn>(row.sealed_items, placeOf(owner, row, 'items'));
    const rest = this.open<JsonObject>(row.sealed_reply, placeOf(owner, row, 'reply'));
    return { ...rest, output: entries.map(({ item }) => item) };
  }

  async keep(owner: Owner, { id, rest, output, by, input }: NewReply): Promise<void> {
    const { project_id } = owner;
    const lifetime = this.settings.KEEL_CONVERSATION_TTL_SECONDS * 1000;
    const expires_at = new Date(Date.now() + lifetime);
    const step = Math.min(EXPIRY_STEP_MS, lifetime / 10);
    const inputExpiry = new Date(Math.ceil(expires_at.getTime() / step) * step);
    const named = [id, ...output.map((item) => item.id)].filter((each) => typeof each === 'string');

    const starts: string[] = [];
    for (const entry of input ?? [])
      starts.push(this.rowId(owner, starts.at(-1) ?? '', writeExact({ ...entry })));
    const reply = { id: this.replyRow(owner, id), parent_id: starts.at(-1) ?? null };
    const turn: Turn = { entries: output.map((item) => ({ item, by })), hasInput: input !== undefined };

    await this.database.tenant(project_id, async (db) => {
      await db.$executeRaw`SELECT pg_advisory_xact_lock_shared(hashtextextended(${owner.id}, 0))`;
      const stored = await this.prolong(db, owner, starts, inputExpiry);
      const shared = starts.findLastIndex((start) => stored.has(start)) + 1;
      if (input && reply.parent_id !== null && shared < starts.length) {
        const added = { id: reply.parent_id, parent_id: starts[shared - 1] ?? null };
        await this.write(db, owner, added, inputExpiry, { entries: input.slice(shared) });
      }
      await this.write(db, owner, reply, expires_at, turn, rest);
      await db.$executeRaw`
        INSERT INTO stored_ids (project_id, id, key_id, turn_id, holder, expires_at)
        SELECT ${project_id}::uuid, id, ${owner.id}::uuid, ${reply.id}, ${by.held ? by.provider : null}, ${expires_at}
        FROM unnest(${[...new Set(named)].map(digestOf)}::text[]) AS id
        ON CONFLICT (project_id, id, key_id) DO UPDATE
        SET turn_id = excluded.turn_id, holder = excluded.holder, expires_at = excluded.expires_at`;
    });
  }

  /** Deletes a reply, and as much of its input as no other reply needs. */
  async delete({ project_id, id: keyId }: Owner, id: string): Promise<void> {
    await this.database.tenant(project_id, async (db) => {
      // A reply that is being stored may be about to build on that input.
      await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${keyId}, 0))`;
      await db.$executeRaw`
        WITH RECURSIVE unneeded AS (
          SELECT id, parent_id FROM stored_turns WHERE project_id = ${project_id}::uuid AND id = ${id}
          UNION ALL
          SELECT turn.id, turn.parent_id FROM unneeded
          JOIN stored_turns AS turn ON turn.project_id = ${project_id}::uuid AND turn.id = unneeded.parent_id
          WHERE NOT EXISTS (SELECT FROM stored_turns AS other
            WHERE other.project_id = turn.project_id AND other.parent_id = turn.id AND other.id <> unneeded.id))
        DELETE FROM stored_turns WHERE project_id = ${project_id}::uuid AND id IN (SELECT id FROM unneeded)`;
    });
  }

  /** Those of `ids` that are stored, each now until `expiry` at least. */
  private async prolong(
    db: TenantDb,
    { project_id }: Owner,
    ids: string[],
    expiry: Date,
  ): Promise<Set<string>> {
    const rows = await db.$queryRaw<{ id: string }[]>`
      WITH stored AS (
        SELECT id FROM stored_turns WHERE project_id = ${project_id}::uuid AND id = ANY(${ids}::text[])
          AND expires_at > ${new Date(Date.now() + SWEEP_MARGIN_MS)}),
      due AS (
        SELECT id FROM stored_turns WHERE project_id = ${project_id}::uuid AND id IN (SELECT id FROM stored)
          AND expires_at < ${expiry} ORDER BY id FOR UPDATE),
      prolonged AS (
        UPDATE stored_turns SET expires_at = ${expiry}
        WHERE project_id = ${project_id}::uuid AND id IN (SELECT id FROM due))
      SELECT id FROM stored`;
    return new Set(rows.map(({ id }) => id));
  }

  /** A row is written again when two calls race, or the cache gives the same reply twice. */
  private write(
    db: TenantDb,
    owner: Owner,
    row: Omit<Link, 'bytes'>,
    expiry: Date,
    turn: Turn,
    rest?: JsonObject,
  ) {
    const items = this.vault.seal(writeExact({ ...turn }), placeOf(owner, row, 'items'));
    const reply = rest ? this.vault.seal(writeExact(rest), placeOf(owner, row, 'reply')) : null;
    return db.$executeRaw`
      INSERT INTO stored_turns (project_id, id, parent_id, sealed_items, sealed_reply, expires_at)
      VALUES (${owner.project_id}::uuid, ${row.id}, ${row.parent_id}, ${items}, ${reply}, ${expiry})
      ON CONFLICT (project_id, id) DO UPDATE SET parent_id = excluded.parent_id, sealed_items = excluded.sealed_items,
        sealed_reply = excluded.sealed_reply, expires_at = greatest(stored_turns.expires_at, excluded.expires_at)`;
  }

  private open<Kept>(sealed: Uint8Array, place: string): Kept {
    const text = this.vault.open(sealed, place).toString();
    return exactly({ text, value: objectAt(JSON.parse(text)) }) as Kept;
  }

  /** Keyed, so that a row's id does not let anyone test a guess at its text. */
  private rowId({ id }: Owner, after: string, text: string): string {
    return createHmac('sha256', this.idKey).update(`${id}:${after}:`).update(text).digest('base64url');
  }
}
