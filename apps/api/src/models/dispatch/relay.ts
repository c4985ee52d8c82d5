import { createHash } from 'node:crypto';
import type { ReplySink } from '../../calls/reply.js';
import type { Scrubber } from '../../platform/secrets/scrubber.js';
import { Stopped, type Stop } from '../../platform/stop.js';
import type { StreamEnd, StreamWriter } from '../model-call.js';
import type { Frame, Splitter, StreamReader } from '../providers/protocol.js';
import { parseReply } from '../providers/reply-fields.js';
import { assertBounded, type UpstreamReply } from './upstream-reply.js';

/** How much may be held back before the first output, while another target could still take over. */
const MAX_HELD_BYTES = 256 * 1024;

/** Far more than text averages, so a reply that is this long for its cap is one whose provider ignores the cap. */
const MOST_CHARACTERS_PER_TOKEN = 16;

/** How long to wait for the event that follows an error. */
const AFTER_ERROR_MS = 1000;

interface Parts {
  splitter: Splitter;
  reader: StreamReader;
  afterError: string | undefined;
  writer: StreamWriter;
  scrubber: Scrubber;
  sink: ReplySink;
  /** How much output may be read once the caller has left. */
  readOnTokens: number;
  headers: Record<string, string>;
}

/** Passes one stream on frame by frame, hashing what comes in and what goes out. */
export class Relay {
  /** Once the caller has been sent anything, no other answer can take this one's place. */
  started = false;
  /** The caller left before the reply had ended. */
  undelivered = false;
  /** The event in which the provider reported an error. */
  errorFrame: Frame | undefined;
  /** When the first output arrived, by `performance.now()`. */
  firstOutputAt: number | undefined;
  private readonly received = createHash('sha256');
  private readonly handed = createHash('sha256');
  private held: Buffer[] = [];
  private heldBytes = 0;
  /** Nothing more of the provider's is wanted. */
  private closed = false;

  constructor(private readonly parts: Parts) {}

  get providerDigest(): string {
    return this.received.copy().digest('hex');
  }

  /** @param replaceable send nothing before the first output, so that an early failure can still fall back */
  async run(body: UpstreamReply['body'], replaceable: boolean, stopping: Stop): Promise<void> {
    if (!replaceable) this.start();
    let timer: NodeJS.Timeout | undefined;
    try {
      await this.pass(body, stopping, () => (timer ??= setTimeout(stopping.stop, AFTER_ERROR_MS)));
    } catch (error) {
      // The provider has said how its reply ended, whatever became of the connection then.
      if (!this.errorFrame) throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  private async pass(body: UpstreamReply['body'], signal: Stop, onError: () => void): Promise<void> {
    const { splitter, reader, sink, readOnTokens } = this.parts;
    let unframed = 0;
    for await (const chunk of body) {
      this.received.update(chunk);
      const frames = splitter.push(chunk);
      assertBounded((unframed = frames.length > 0 ? 0 : unframed + chunk.length));
      this.undelivered ||= sink.gone.stopped && reader.state === 'open';
      this.take(frames);
      if (reader.outputCharacters > 0) this.firstOutputAt ??= performance.now();
      if (reader.outputCharacters > 0 || this.heldBytes > MAX_HELD_BYTES) this.start();
      // What is still held goes out with the end.
      if (this.closed) return;
      if (this.errorFrame) {
        onError();
        continue;
      }
      if (!sink.gone.stopped) {
        if (this.started && this.heldBytes > 0) await sink.write(this.release(), signal);
        continue;
      }
      this.discard();
      const isOverdue = reader.outputCharacters > readOnTokens * MOST_CHARACTERS_PER_TOKEN;
      if (isOverdue && reader.state === 'open') throw new Stopped();
    }
    this.take(splitter.end());
  }

  /** The digest of all that the caller gets, and the step that ends its stream. */
  conclude(end: StreamEnd): { clientDigest: string; deliver(): void } {
    const { writer, sink } = this.parts;
    const whole = end.state === 'complete' && !this.undelivered;
    if (sink.gone.stopped && !whole) this.discard();
    else this.hold(writer.end(end));
    const last = this.release();
    return {
      clientDigest: this.handed.digest('hex'),
      deliver: () => {
        this.start();
        sink.endStream(last, whole);
      },
    };
  }

  private take(frames: Frame[]): void {
    const { reader, writer, afterError } = this.parts;
    for (const each of frames) {
      if (this.closed) return;
      const frame = this.scrubbed(each);
      if (this.errorFrame) {
        this.closed = true;
        if (frame.json.type !== afterError) return;
      } else {
        reader.read(frame);
        if (reader.state === 'failed') {
          this.errorFrame = frame;
          this.closed = afterError === undefined || frame.json.type === afterError;
        }
      }
      this.hold(writer.frame(frame, reader));
    }
  }

  private scrubbed(frame: Frame): Frame {
    const bytes = this.parts.scrubber.bytes(frame.bytes);
    if (bytes === frame.bytes) return frame;
    const data = this.parts.scrubber.text(frame.data);
    return { bytes, event: frame.event, data, json: parseReply(data) ?? {} };
  }

  private hold(piece: Buffer | string): void {
    if (piece.length === 0) return;
    const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
    this.held.push(bytes);
    this.heldBytes += bytes.length;
  }

  private discard(): void {
    this.undelivered ||= this.heldBytes > 0;
    this.held = [];
    this.heldBytes = 0;
  }

  private release(): Buffer {
    const bytes = Buffer.concat(this.held);
    this.held = [];
    this.heldBytes = 0;
    this.handed.update(bytes);
    return bytes;
  }

  private start(): void {
    if (!this.started) this.parts.sink.startStream(200, this.parts.headers);
    this.started = true;
  }
}
