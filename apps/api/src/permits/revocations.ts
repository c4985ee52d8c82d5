import { Injectable } from '@nestjs/common';
import { actorOf, type ProjectCaller } from '../identity/caller.js';
import { Ledger } from '../ledger/ledger.js';
import { conflict } from '../platform/errors.js';
import { endHold } from './holds.js';
import { assertMayClose } from './ownership.js';
import { toPermitRecord } from './permit-reply.js';
import { advance, withPermit } from './permit.js';

@Injectable()
export class Revocations {
  constructor(private readonly ledger: Ledger) {}

  /** Withdraws a permit whose call Keel has not sent, and gives back its hold. */
  revoke(caller: ProjectCaller, id: string, reason_code: string) {
    return withPermit(this.ledger, caller.projectId, id, async (tx, permit) => {
      assertMayClose(caller, permit);
      const { status, decision, hold_expires_at, review_expires_at } = permit.state;
      if (status === 'dispatched' || !(hold_expires_at ?? review_expires_at))
        throw conflict(
          `This permit cannot be revoked: it is ${status === 'evaluated' ? 'a denial' : status}.`,
        );
      const payload = { reason_code, ...actorOf(caller), ...(await endHold(tx, permit)) };
      const revoked = advance(
        tx,
        permit,
        { type: 'permit.revoked', severity: 'warning', payload },
        {
          status: 'revoked',
          decision: decision === 'challenge' ? 'deny' : decision,
          hold_expires_at: null,
          review_expires_at: null,
        },
      );
      const { event_id, event_type, sequence_number, record_hash, created_at, payload_json } = revoked.entry;
      return {
        revocation_event_id: event_id,
        revocation_event: {
          event_id,
          event_type,
          sequence_number,
          record_hash,
          created_at,
          payload: payload_json,
        },
        permit: toPermitRecord(revoked.permit),
      };
    });
  }
}
