import type { JsonObject } from '../../canonical.js';
import type { Primitives } from '../../primitives.js';
import { show } from '../failure.js';
import { permitFailure } from '../signed-permit.js';
import { hashesTo, objectOrEmpty } from '../values.js';
import { payloadOf } from './entry.js';

/** The tickets, links and notes attached to permits. The chain holds only the hash of each. */
export class Attachments {
  private readonly hashes = new Map<unknown, unknown>();

  constructor(private readonly primitives: Primitives) {}

  entry(entry: JsonObject): void {
    if (entry.event_type !== 'permit.evidence_attached') return;
    const { evidence_id: id, evidence_hash: hash } = payloadOf(entry);
    this.hashes.set(id, hash);
  }

  finish({ permit_evidence: listed }: JsonObject): void {
    for (const attachment of Array.isArray(listed) ? listed.map(objectOrEmpty) : []) {
      if (hashesTo(this.primitives, this.hashes.get(attachment.id), attachment)) continue;
      const detail = `has an attachment, ${show(attachment.id)}, that is not as the chain recorded it`;
      throw permitFailure(attachment.permit_id, 'STRICT_RECORD_MISMATCH', detail);
    }
  }
}
