const LF = 0x0a;
const CR = 0x0d;

/** One server-sent event, with the exact bytes that carried it. */
export interface SseFrame {
  bytes: Buffer;
  event: string | undefined;
  data: string;
}

function toFrame(bytes: Buffer): SseFrame {
  let event: string | undefined;
  const data: string[] = [];
  for (const line of bytes.toString().split(/\r\n|\n|\r/)) {
    if (line.startsWith('data:')) data.push(line.slice(line[5] === ' ' ? 6 : 5));
    else if (line.startsWith('event:')) event = line.slice(6).trim();
  }
  return { bytes, event, data: data.join('\n') };
}

/**
 * Cuts a byte stream into events. Event parsers give only text, but we must relay and hash the bytes.
 * Only whole events are decoded, so a character that is split between chunks stays whole.
 */
export class SseSplitter {
  private pending: Buffer[] = [];
  private atLineStart = true;
  private afterCr = false;

  push(chunk: Buffer): SseFrame[] {
    const frames: SseFrame[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      const completesCrLf = byte === LF && this.afterCr;
      this.afterCr = byte === CR;
      if (completesCrLf) continue;
      const endsLine = byte === LF || byte === CR;
      if (endsLine && this.atLineStart) {
        const end = byte === CR && chunk[at + 1] === LF ? at + 2 : at + 1;
        frames.push(toFrame(Buffer.concat([...this.pending.splice(0), chunk.subarray(start, end)])));
        start = end;
      }
      this.atLineStart = endsLine;
    }
    if (start < chunk.length) this.pending.push(chunk.subarray(start));
    return frames;
  }
}
