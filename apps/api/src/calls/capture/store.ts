import { createHmac } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Permit } from '../../permits/permit.js';
import { Database, type TenantDb } from '../../platform/database/database.js';
import { Vault } from '../../platform/secrets/vault.js';
import { sealContents, type Contents } from './contents.js';
import { deleteIfErased, holdOffErasures } from './erasures.js';
import { bounded, historyMarks, partMarks } from './transcript.js';

/** One call of any kind, with its secrets already masked. */
export interface CapturedCall extends Contents {
  permit: Pick<Permit, 'id' | 'key_id' | 'subject_type' | 'subject_id'>;
  began: Date;
  /** What the call says its session is, and in which header or field. */
  session?: { name: string; namedBy: string };
  /** The id of its reply, and of the reply that it says it goes on from. */
  replyId?: string;
  continues?: string;
}

export type Sealed = Awaited<ReturnType<CaptureStore['seal']>>;

/** Seals captures, finds the session of each, and writes them. */
@Injectable()
export class CaptureStore {
  private readonly markKey: Buffer;

  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
  ) {
    this.markKey = vault.derive('capture marks');
  }

  async seal(project_id: string, call: CapturedCall) {
    const { permit, session, replyId, continues } = call;
    const { id: permit_id, key_id, subject_type, subject_id } = permit;
    const markOf = (...words: string[]) =>
      createHmac('sha256', this.markKey)
        .update(JSON.stringify([project_id, ...words]))
        .digest('hex')
        .slice(0, 32);
    // Two callers who happen to say the same are not in one conversation.
    const callersMark = (text: string) => markOf(key_id, subject_type, subject_id, text);
    const { earlier, final } = session ? { earlier: [], final: null } : historyMarks(callersMark, call);
    const transcript = bounded(call);
    return {
      follows: continues && !session ? [callersMark(continues), ...earlier] : earlier,
      row: {
        project_id,
        permit_id,
        created_at: call.began,
        session_id: `ses_${session ? markOf('name', session.name) : markOf('permit', permit_id)}`,
        session_named_by: session?.namedBy ?? null,
        subject_type,
        subject_id,
        history_mark: final,
        reply_mark: replyId ? callersMark(replyId) : null,
        part_marks: partMarks(Buffer.from(markOf('parts')), transcript),
        sealed: await sealContents(
          this.vault,
          { project_id, permit_id },
          { ...transcript, bodies: call.bodies },
        ),
      },
    };
  }

  write(project_id: string, batch: Sealed[]): Promise<void> {
    return this.database.tenant(project_id, async (db) => {
      await holdOffErasures(db, project_id);
      // A call that was held for review comes again under the same permit, once it is approved.
      const rows = new Map((await inSessions(db, project_id, batch)).map((row) => [row.permit_id, row]));
      const ids = [...rows.keys()];
      await db.capture.deleteMany({ where: { project_id, permit_id: { in: ids } } });
      await db.capture.createMany({ data: [...rows.values()], skipDuplicates: true });
      await deleteIfErased(db, project_id, [...rows.values()]);
    });
  }
}

/** Puts each call that goes on from an earlier one into that one's session. */
async function inSessions(db: TenantDb, project_id: string, batch: Sealed[]) {
  const wanted = batch.flatMap(({ follows }) => follows);
  // Adding nothing to the time keeps the planner from walking the index on it, through every capture.
  const found = await db.$queryRaw<{ mark: string; session_id: string }[]>`
    SELECT mark, session_id FROM unnest(${wanted}::text[]) mark, LATERAL (
      SELECT session_id FROM captures
      WHERE project_id = ${project_id}::uuid AND (history_mark = mark OR reply_mark = mark)
      ORDER BY created_at + interval '0' DESC LIMIT 1) latest`;
  const sessions = new Map<string | null, string>(found.map(({ mark, session_id }) => [mark, session_id]));
  return batch.map(({ row, follows }) => {
    const session_id = follows.map((mark) => sessions.get(mark)).find(Boolean) ?? row.session_id;
    sessions.set(row.history_mark, session_id).set(row.reply_mark, session_id);
    return { ...row, session_id };
  });
}
