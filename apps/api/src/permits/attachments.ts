import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { canonicalHash } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { actorOf, type ProjectCaller } from '../identity/caller.js';
import { Ledger } from '../ledger/ledger.js';
import type { Table } from '../ledger/table.js';
import { Database } from '../platform/database/database.js';
import type { PermitEvidence } from '../platform/database/generated/client.js';
import { pageLimit, toPage } from '../platform/http/paging.js';
import { shortText, timestamp, uuid } from '../platform/http/validation.js';
import { newId } from '../platform/ids.js';
import { findPermit } from './permit-queries.js';
import { advance, withPermit } from './permit.js';

const PERMIT_EVIDENCE: Table<PermitEvidence> = { name: 'permit_evidence', key: 'id', appendOnly: true };

export const newAttachment = z
  .strictObject({
    evidence_type: shortText.meta({ examples: ['url', 'hash', 'note'] }),
    evidence_value: z.string().min(1).max(8000),
    label: shortText.nullish(),
    attached_by: shortText.nullish().describe("A label; by default, the caller's id."),
  })
  .meta({ id: 'NewPermitEvidence' });
export type NewAttachment = z.infer<typeof newAttachment>;

export const attachmentQuery = z.object({ limit: pageLimit, cursor: uuid.optional() });
export type AttachmentQuery = z.infer<typeof attachmentQuery>;

export const attachmentRecord = z
  .object({
    id: uuid,
    permit_id: uuid,
    project_id: uuid,
    evidence_type: z.string(),
    evidence_value: z.string(),
    label: z.string().nullable(),
    attached_by: z.string(),
    attached_at: timestamp,
  })
  .meta({ id: 'PermitEvidence' });

export function toAttachmentRecord(row: PermitEvidence): z.infer<typeof attachmentRecord> {
  return { ...row, attached_at: row.attached_at.toISOString() };
}

/** Tickets, links and notes that callers attach to a permit. The chain holds the hash of each. */
@Injectable()
export class Attachments {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
  ) {}

  attach(caller: ProjectCaller, permit_id: string, input: NewAttachment) {
    return withPermit(this.ledger, caller.projectId, permit_id, (tx, permit) => {
      const actor = actorOf(caller);
      const row = {
        ...input,
        project_id: tx.projectId,
        id: newId(),
        permit_id,
        label: input.label ?? null,
        attached_by: input.attached_by ?? actor.actor_id,
        attached_at: tx.now,
      };
      const record = toAttachmentRecord(row);
      const payload = { ...actor, evidence_id: row.id, evidence_hash: canonicalHash(nodePrimitives, record) };
      advance(tx, permit, { type: 'permit.evidence_attached', payload });
      tx.put(PERMIT_EVIDENCE, row);
      return record;
    });
  }

  async list(caller: ProjectCaller, permit_id: string, { limit, cursor }: AttachmentQuery) {
    const rows = await this.database.tenant(caller.projectId, async (db) => {
      const { project_id } = await findPermit(db, caller, permit_id);
      const where = { project_id, permit_id, id: { gt: cursor } };
      return db.permitEvidence.findMany({ where, orderBy: { id: 'asc' }, take: limit + 1 });
    });
    return toPage(rows, limit, toAttachmentRecord, ({ id }) => id);
  }
}
