import type { JsonObject } from '#evidence';
import type { ServerProcess } from '../local/server-process.js';
import { NoAnswer } from '../upstream.js';
import { unlessStopped } from '../waiting.js';
import { Lines } from './lines.js';
import { MAX_MESSAGE_BYTES, skippingOversized } from './oversized.js';
import { StaleConnection, type Inbox, type Pending, type Wire } from './wire.js';

/** Messages wait in memory for a process that has stopped reading, up to this. */
const MAX_UNWRITTEN_BYTES = 32 * 1024 * 1024;

/** A line of JSON for each message, over a process's standard input and output. */
export class Stdio implements Wire {
  readonly sharesStream = true;

  constructor(
    private readonly process: ServerProcess,
    inbox: Inbox,
  ) {
    const lines = new Lines(MAX_MESSAGE_BYTES, {
      ...skippingOversized(inbox),
      line(text) {
        // Servers print banners here too. A broken message could hold a result, which the log must not.
        if (!inbox.receive(text) && !text.trimStart().startsWith('{')) process.note(text);
      },
    });
    process.stdout.on('data', (chunk: Buffer) => lines.push(chunk)).on('end', () => lines.end());
    void process.exited.then((how) => inbox.broken(new NoAnswer('cut_short', how, true)));
  }

  async send(message: JsonObject, request?: Pending): Promise<void> {
    const { stdin } = this.process;
    if (stdin.writableLength > MAX_UNWRITTEN_BYTES)
      throw new NoAnswer('unreachable', 'has stopped reading its input', false);
    const written = new Promise((resolve) => stdin.write(`${JSON.stringify(message)}\n`, resolve));
    const error = await (request ? unlessStopped(written, request.stop) : written);
    if (error) throw new StaleConnection('has closed its input');
  }

  close(): Promise<void> {
    return this.process.end();
  }
}
