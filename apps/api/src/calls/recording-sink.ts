import type { StopSignal } from '../platform/stop.js';
import type { Reply, ReplySink } from './reply.js';
import { Recording } from './sealed-reply.js';

export const MAX_RECORDED_BYTES = 64 * 1024 * 1024;

/** Copies a reply on its way to another sink, and keeps its end back until the copy has been stored. */
export class RecordingSink implements ReplySink {
  readonly recording = new Recording(MAX_RECORDED_BYTES);
  /** Set once a reply has ended, unless it was a stream that broke. */
  whole: Omit<Reply, 'body'> | undefined;
  /** Ends the caller's reply. */
  finish = () => {};
  private head: Omit<Reply, 'body'> | undefined;

  constructor(
    private readonly sink: ReplySink,
    readonly gone: StopSignal,
  ) {}

  send(reply: Reply): void {
    this.recording.add(reply.body);
    this.whole = { status: reply.status, headers: reply.headers };
    this.finish = () => this.sink.send(reply);
  }

  startStream(status: number, headers: Record<string, string>): void {
    this.head = { status, headers };
    this.sink.startStream(status, headers);
  }

  write(bytes: Buffer, signal: StopSignal): Promise<void> | undefined {
    this.recording.add(bytes);
    return this.sink.write(bytes, signal);
  }

  endStream(last: Buffer, whole: boolean): void {
    this.recording.add(last);
    if (whole) this.whole = this.head;
    this.finish = () => this.sink.endStream(last, whole);
  }
}
