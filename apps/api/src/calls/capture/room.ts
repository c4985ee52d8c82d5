import { MAX_BODY_BYTES, type Body } from './contents.js';

/** What a buffer costs beside its bytes, which matters for a stream of tiny pieces. */
const CHUNK_OVERHEAD_BYTES = 128;

/** The memory that copies of calls may take up in this process, from a call's first byte until it is stored. */
export class Room {
  constructor(private free: number) {}

  /** False, and nothing is taken, if it does not fit. */
  take(bytes: number): boolean {
    if (bytes > this.free) return false;
    this.free -= bytes;
    return true;
  }

  give(bytes: number): void {
    this.free += bytes;
  }
}

/** The start of a body, for as long as it stays within the limit and there is room. */
export class Copy {
  /** Of all that passed. */
  size = 0;
  cut = false;
  private chunks: Buffer[] = [];
  private taken = 0;

  constructor(
    private readonly room: Room,
    readonly mediaType: string,
  ) {}

  get bytes(): Buffer {
    return Buffer.concat(this.chunks);
  }

  get body(): Body {
    return {
      mediaType: this.mediaType,
      bytes: this.bytes,
      size: this.size,
      alterations: this.cut ? ['cut'] : [],
    };
  }

  add(chunk: Buffer): void {
    const fits = Math.min(chunk.length, MAX_BODY_BYTES - this.size);
    this.size += chunk.length;
    if (this.cut || chunk.length === 0) return;
    const cost = fits + CHUNK_OVERHEAD_BYTES;
    const hasRoom = this.room.take(cost);
    this.cut = !hasRoom || fits < chunk.length;
    if (!hasRoom) return;
    this.taken += cost;
    // A slice would keep all of a long chunk alive.
    this.chunks.push(this.cut ? Buffer.from(chunk.subarray(0, fits)) : chunk);
  }

  release(): void {
    this.room.give(this.taken);
    [this.taken, this.chunks] = [0, []];
  }
}
