import type { Frame, Splitter } from './protocol.js';
import { parseReply } from './reply-fields.js';

const LF = 0x0a;
const CR = 0x0d;

/** An event with JSON data, and a name if the protocol gives its events one. */
export function sseEvent(data: object, event?: string): string {
  return `${event ? `event: ${event}\n` : ''}data: ${JSON.stringify(data)}\n\n`;
}

function toFrame(bytes: Buffer): Frame {
  let event: string | undefined;
  const lines: string[] = [];
  for (const line of bytes.toString().split(/\r\n|\n|\r/)) {
    if (line.startsWith('data:')) lines.push(line.slice(line[5] === ' ' ? 6 : 5));
    else if (line.startsWith('event:')) event = line.slice(6).trim();
  }
  const data = lines.join('\n');
  return { bytes, event, data, json: parseReply(data) ?? {} };
}

/**
 * Cuts a byte stream into events. Event parsers give only text, but we must relay and hash the bytes.
 * Only whole events are decoded, so a character that is split between chunks stays whole.
 */
export class SseSplitter implements Splitter {
  private pending: Buffer[] = [];
  private atLineStart = true;
  private afterCr = false;

  push(chunk: Buffer): Frame[] {
    const frames: Frame[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      const completesCrLf = byte === LF && this.afterCr;
      this.afterCr = byte === CR;
      if (completesCrLf) continue;
      const endsLine = byte === LF || byte === CR;
      if (endsLine && this.atLineStart) {
        const end = byte === CR && chunk[at + 1] === LF ? at + 2 : at + 1;
        const last = chunk.subarray(start, end);
        frames.push(
          toFrame(this.pending.length > 0 ? Buffer.concat([...this.pending.splice(0), last]) : last),
        );
        start = end;
      }
      this.atLineStart = endsLine;
    }
    if (start < chunk.length) this.pending.push(chunk.subarray(start));
    return frames;
  }

  /** Some servers leave out the last blank line, and Gemini ends with bare JSON when it fails. */
  end(): Frame[] {
    const rest = Buffer.concat(this.pending.splice(0)).toString().trim();
    const bare = parseReply(rest);
    const frame = toFrame(Buffer.from(bare ? sseEvent(bare) : `${rest}\n\n`));
    return frame.data === '[DONE]' || parseReply(frame.data) ? [frame] : [];
  }
}
