import { EventStreamCodec } from '@smithy/core/event-streams';
import type { Frame, Splitter } from '../protocol.js';
import { parseReply } from '../reply-fields.js';

export const EVENT_STREAM_TYPE = 'application/vnd.amazon.eventstream';

/** A message starts with its own length. */
const LENGTH_BYTES = 4;

const codec = new EventStreamCodec(
  (bytes: Uint8Array | string) => Buffer.from(bytes).toString(),
  (text) => Buffer.from(text),
);

function toFrame(bytes: Buffer): Frame {
  // This checks both of the message's checksums.
  const { headers, body } = codec.decode(bytes);
  const header = (name: string) => (headers[name]?.type === 'string' ? headers[name].value : undefined);
  // An error that the service has no type for is all in the headers.
  const untyped = header(':message-type') === 'error';
  const data = untyped ? JSON.stringify({ message: header(':error-message') }) : Buffer.from(body).toString();
  const event = untyped ? 'internalServerException' : (header(':exception-type') ?? header(':event-type'));
  return { bytes, event, data, json: parseReply(data) ?? {} };
}

/** Cuts an AWS event stream into its messages. */
export class EventStreamSplitter implements Splitter {
  private pending: Buffer[] = [];
  private pendingBytes = 0;
  private neededBytes = LENGTH_BYTES;

  push(chunk: Buffer): Frame[] {
    this.pending.push(chunk);
    this.pendingBytes += chunk.length;
    if (this.pendingBytes < this.neededBytes) return [];
    const frames: Frame[] = [];
    let rest = Buffer.concat(this.pending);
    for (;;) {
      this.neededBytes = rest.length < LENGTH_BYTES ? LENGTH_BYTES : rest.readUInt32BE();
      if (rest.length < this.neededBytes) break;
      frames.push(toFrame(rest.subarray(0, this.neededBytes)));
      rest = rest.subarray(this.neededBytes);
    }
    this.pending = [rest];
    this.pendingBytes = rest.length;
    return frames;
  }

  end(): Frame[] {
    return [];
  }
}
