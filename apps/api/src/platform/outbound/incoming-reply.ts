import type { IncomingHttpHeaders } from 'node:http';
import type { Dispatcher } from 'undici';
import { Stopped, type StopSignal } from '../stop.js';

/** With this much unread, the sender is made to wait. */
const MAX_UNREAD_BYTES = 64 * 1024;

/** The request was stopped or refused before any of it was written. */
export class NotSent extends Error {
  override readonly name: string = 'NotSent';
}

export interface IncomingReply {
  status: number;
  headers: IncomingHttpHeaders;
  /** A list if all of it came with the headers, as a short reply does. Leaving it unfinished ends the request. */
  body: Buffer[] | AsyncIterable<Buffer>;
}

/** Takes one reply from undici, without the stream and the abort signal that its `request` would make. */
export class ReplyReceiver implements Dispatcher.DispatchHandler {
  private controller: Dispatcher.DispatchController | undefined;
  private head: Omit<IncomingReply, 'body'> | undefined;
  private unread: Buffer[] = [];
  private unreadBytes = 0;
  private ended = false;
  private error: Error | undefined;
  private wake: (() => void) | undefined;
  private readonly withdraw: (() => void) | undefined;

  constructor(signal: StopSignal) {
    this.withdraw = signal.whenStopped(() => this.abort());
  }

  /** Resolves once the headers are in. */
  async reply(): Promise<IncomingReply> {
    while (!this.head) await this.progress();
    const { status, headers } = this.head;
    return { status, headers, body: this.ended && !this.error ? this.unread : this.chunks() };
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.controller = controller;
    if (this.error) controller.abort(this.error);
  }

  onResponseStart(_controller: unknown, status: number, headers: IncomingHttpHeaders): void {
    if (status < 200) return;
    this.head = { status, headers };
    this.wake?.();
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    if (chunk.length === 0) return;
    this.unread.push(chunk);
    if ((this.unreadBytes += chunk.length) >= MAX_UNREAD_BYTES) controller.pause();
    this.wake?.();
  }

  onResponseEnd(): void {
    this.ended = true;
    this.withdraw?.();
    this.wake?.();
  }

  onResponseError(_controller: unknown, error: Error): void {
    const isUnsent = !this.controller && !(error instanceof NotSent);
    this.error ??= isUnsent ? new NotSent('the request could not be made', { cause: error }) : error;
    this.onResponseEnd();
  }

  private abort(): void {
    if (this.ended) return;
    if (this.controller) this.controller.abort(new Stopped());
    else this.onResponseError(undefined, new Stopped());
  }

  private progress(): Promise<void> {
    if (this.ended && this.error) return Promise.reject(this.error);
    return new Promise((resolve) => (this.wake = resolve));
  }

  /** What arrived before a failure is read first, since it was generated and will be billed. */
  private async *chunks(): AsyncIterable<Buffer> {
    try {
      while (this.unread.length > 0 || !this.ended || this.error) {
        if (this.unread.length === 0) {
          await this.progress();
          continue;
        }
        const [only] = this.unread;
        const chunk = only && this.unread.length === 1 ? only : Buffer.concat(this.unread);
        [this.unread, this.unreadBytes] = [[], 0];
        this.controller?.resume();
        yield chunk;
      }
    } finally {
      this.abort();
    }
  }
}
