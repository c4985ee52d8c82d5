import type { ApiKey } from '../platform/database/generated/client.js';
import type { Subject } from '../identity/subject.js';
import type { Permit } from '../permits/permit.js';
import type { Charge } from '../permits/settlements.js';
import type { JsonDocument } from '../platform/http/json-document.js';
import type { Provider } from '../providers/catalogue.js';
import type { Protocol } from '../providers/protocol.js';

/** A call for Keel to make, as every surface hands it to the one path. */
export interface GovernedCall {
  requestId: string;
  surface: string;
  key: ApiKey;
  subject: Subject;
  parentPermitId: string | null;
  provider: Provider;
  model: string;
  protocol: Protocol;
  /** The provider's own payload, with Keel's fields already removed. */
  payload: JsonDocument;
}

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: Buffer;
}

/** The provider gave no usable answer. */
export interface Failure {
  status: number;
  code: string;
  message: string;
}

/** How a surface words each result that is not a stream. */
export interface Presenter {
  refused(permit: Permit): Reply;
  /** The provider answered in full, perhaps with an error of its own. `text` is what it generated. */
  answered(permit: Permit, charge: Charge, answer: Reply, text: string): Reply;
  failed(permit: Permit, charge: Charge, failure: Failure): Reply;
}

/** Where a reply goes. */
export interface ReplySink {
  /** Aborted if the caller leaves. */
  readonly gone: AbortSignal;
  send(reply: Reply): void;
  startStream(status: number, headers: Record<string, string>): void;
  /** Resolves when the caller is ready for more, so that a slow reader slows the provider. */
  write(bytes: Buffer, signal: AbortSignal): Promise<void>;
  endStream(last?: Buffer): void;
}
