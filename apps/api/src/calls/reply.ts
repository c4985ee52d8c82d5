import type { StopSignal } from '../platform/stop.js';

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: Buffer;
}

/** Where a reply goes: an HTTP response, or anything else that can take one. */
export interface ReplySink {
  /** Stopped if the caller leaves. */
  readonly gone: StopSignal;
  send(reply: Reply): void;
  startStream(status: number, headers: Record<string, string>): void;
  /** Resolves when the caller is ready for more or has left, so that a slow reader slows the upstream. */
  write(bytes: Buffer, signal: StopSignal): Promise<void> | undefined;
  /** @param whole false if the stream ends in an error */
  endStream(last: Buffer, whole: boolean): void;
}
