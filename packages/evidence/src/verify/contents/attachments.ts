import type { JsonObject } from '../../canonical.js';
import type { Primitives } from '../../primitives.js';
import { VerificationFailure, show } from '../failure.js';
import { permitFailure } from '../signed-permit.js';
import { hashesTo, objectOrEmpty } from '../values.js';
import { payloadOf } from './entry.js';
import { isUnfiltered } from './own-layout.js';

/** The tickets, links and notes attached to permits. The chain holds only the hash of each. */
export class Attachments {
  private readonly hashes = new Map<unknown, unknown>();

  constructor(private readonly primitives: Primitives) {}

  entry(entry: JsonObject): void {
    if (entry.event_type !== 'permit.evidence_attached') return;
    const { evidence_id: id, evidence_hash: hash } = payloadOf(entry);
    this.hashes.set(id, hash);
  }

  finish(header: JsonObject): void {
    const { permit_evidence: listed } = header;
    const unlisted = new Set(this.hashes.keys());
    for (const attachment of Array.isArray(listed) ? listed.map(objectOrEmpty) : []) {
      unlisted.delete(attachment.id);
      if (hashesTo(this.primitives, this.hashes.get(attachment.id), attachment)) continue;
      const detail = `has an attachment, ${show(attachment.id)}, that is not as the chain recorded it`;
      throw permitFailure(attachment.permit_id, 'STRICT_RECORD_MISMATCH', detail);
    }
    if (unlisted.size === 0 || header.export_type !== 'full_audit' || !isUnfiltered(header)) return;
    const message = `The chain records the attachment ${show([...unlisted][0])}, which permit_evidence leaves out.`;
    throw new VerificationFailure('STRICT_RECORD_MISSING', message);
  }
}
