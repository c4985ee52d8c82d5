import type { IncomingHttpHeaders } from 'node:http';
import type { Attributes } from '#policy';
import type { CallKey } from '../identity/key.js';
import type { Subject } from '../identity/subject.js';

/** Who is making a call, and on what terms. */
export interface CallOrigin {
  requestId: string;
  key: CallKey;
  subject: Subject;
  /** Whom the payload names as its user, where nothing else names a subject. A project may take it for one. */
  endUser?: string;
  context?: Attributes;
  parentPermitId: string | null;
  sessionId?: string;
  /** Its hash is recorded on its permits, so that they can be found by it. */
  idempotencyKey?: string;
  budgetEnvelopeId?: string;
  /** The challenged permit that this call repeats, now that it has been approved. */
  approvedPermitId?: string;
  /** How old a cached reply may be. Without it the cache is neither read nor written. */
  cacheSeconds?: number;
  /** The caller's headers. Each connection picks those that its provider should see. */
  headers: IncomingHttpHeaders;
  /** SHA-256 of all that makes the request this one and no other. */
  fingerprint: string;
}
