import { createHmac } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Permit } from '../../permits/permit.js';
import { Database } from '../../platform/database/database.js';
import { Vault } from '../../platform/secrets/vault.js';
import { sealContents, type Contents } from './contents.js';
import { deleteIfErased, holdOffErasures } from './erasures.js';
import { inSessions } from './placing.js';
import { argumentsIn, bounded, historyMarks, partMarks } from './transcript.js';

/** One call of any kind, with its secrets already masked. */
export interface CapturedCall extends Contents {
  permit: Pick<Permit, 'id' | 'key_id' | 'subject_type' | 'subject_id'>;
  began: Date;
  /** What the call says its session is, and in which header or field. */
  session?: { name: string; namedBy: string };
  /** The id of its reply, and of the reply that it says it goes on from. */
  replyId?: string;
  continues?: string;
  /** It carries out a tool call, and belongs to the session of the model that asked for that, whatever its own. */
  wasAskedFor?: boolean;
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
    const { permit, session, replyId, continues, wasAskedFor } = call;
    const { id: permit_id, key_id, subject_type, subject_id } = permit;
    const markOf = (...words: string[]) =>
      createHmac('sha256', this.markKey)
        .update(JSON.stringify([project_id, ...words]))
        .digest('hex')
        .slice(0, 32);
    // Two callers who happen to say the same are not in one conversation.
    const callersMark = (text: string) => markOf(key_id, subject_type, subject_id, text);
    const { earlier, final } =
      session || wasAskedFor ? { earlier: [], final: null } : historyMarks(callersMark, call);
    const transcript = bounded(call);
    return {
      follows: continues && !session ? [callersMark(continues), ...earlier] : earlier,
      askedFor: wasAskedFor ? argumentsIn(call.asked).map(callersMark)[0] : undefined,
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
        call_marks: argumentsIn(call.answered).map(callersMark),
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
      const placed = await inSessions(db, project_id, batch);
      const rows = new Map(placed.map((row) => [row.permit_id, row]));
      const ids = [...rows.keys()];
      await db.capture.deleteMany({ where: { project_id, permit_id: { in: ids } } });
      await db.capture.createMany({ data: [...rows.values()], skipDuplicates: true });
      await deleteIfErased(db, project_id, [...rows.values()]);
    });
  }
}
