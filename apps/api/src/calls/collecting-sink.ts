import { Stop, type StopSignal } from '../platform/stop.js';
import type { Reply, ReplySink } from './reply.js';

/** Keeps a reply in memory, for a call that no HTTP caller is waiting on. */
export class CollectingSink implements ReplySink {
  /** Set once the reply has ended. */
  reply: Reply | undefined;
  private head = { status: 200, headers: {} };
  private readonly chunks: Buffer[] = [];

  constructor(readonly gone: StopSignal = new Stop()) {}

  send(reply: Reply): void {
    this.reply = reply;
  }

  startStream(status: number, headers: Record<string, string>): void {
    this.head = { status, headers };
  }

  write(bytes: Buffer): undefined {
    this.chunks.push(bytes);
  }

  endStream(last: Buffer): void {
    this.reply = { ...this.head, body: Buffer.concat([...this.chunks, last]) };
  }
}
