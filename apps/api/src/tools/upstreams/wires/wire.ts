// A wire carries JSON-RPC messages to one server and back. The SDK's own transports cannot say which request a
// message came with or whether a failed request was sent, and hold a reply of any size.
import type { JsonObject } from '#evidence';
import type { StopSignal } from '../../../platform/stop.js';
import { MAX_RESULT_BYTES } from '../../limits.js';
import { NoAnswer } from '../upstream.js';

/** A request that is waiting for its answer. */
export interface Pending {
  readonly id: number;
  readonly stop: StopSignal;
  /** For HTTP, beside the stored ones. */
  readonly headers: Record<string, string> | undefined;
  readonly ended: boolean;
}

/** Where a wire puts what it receives. */
export interface Inbox {
  /**
   * Gives false if the text is not JSON-RPC.
   *
   * @param streamOf the request on whose own stream it came
   */
  receive(text: string, streamOf?: number): boolean;
  /** The answer to this request cannot be had. */
  fail(id: number, reason: NoAnswer): void;
  /** The wire has broken, and nothing more will come. */
  broken(reason: NoAnswer): void;
  /** The server has forgotten the session, though requests that it has begun may still be answered. */
  expired(): void;
  /** Notices may have been missed, and are coming again. */
  resumed(): void;
}

export interface Wire {
  /** Whether every request is answered on one stream. If not, `send` lasts as long as the request's own. */
  readonly sharesStream: boolean;
  /** Throws `NoAnswer`. Ends soon after the request is stopped. */
  send(message: JsonObject, request?: Pending): Promise<void>;
  /** Called with the outcome of a legacy handshake, before any other message. */
  setProtocolVersion?(version: string): void;
  /** Opens the stream on which a legacy server speaks outside any request, if that is a separate one. */
  listen?(): Promise<void>;
  /** Never rejects. */
  close(): Promise<void>;
}

export type Dial = (inbox: Inbox, stop: StopSignal) => Promise<Wire>;

/** The connection is of no more use, and the request did not run, so it may be sent on a new one. */
export class StaleConnection extends NoAnswer {
  constructor(problem: string) {
    super('unreachable', problem, false);
  }
}

export const tooLarge = () =>
  new NoAnswer('too_large', `sent a reply larger than ${MAX_RESULT_BYTES / 2 ** 20} MiB`, true);

export const stopped = (mayHaveRun: boolean) =>
  new NoAnswer('cut_short', 'had not answered when the request was stopped', mayHaveRun);
