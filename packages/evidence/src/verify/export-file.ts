import { VerificationFailure } from './failure.js';
import { utf16Encoding } from './json/document.js';
import { joinBytes } from './json/splitter.js';
import type { Runtime } from './runtime.js';

export type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array> | Uint8Array;

const HEAD_BYTES = 65_536;

/** An export's bytes, read once: hashed as delivered, and decompressed for whoever wants the contents. */
export class ExportFile {
  /** The first bytes, which tell how the file was saved. */
  private head: Uint8Array = new Uint8Array();
  private readonly digest: ReturnType<Runtime['createDigest']>;
  private readonly chunks: AsyncGenerator<Uint8Array>;
  private readFailure: VerificationFailure | undefined;

  constructor(
    private readonly runtime: Runtime,
    source: Bytes,
    onProgress?: (bytesRead: number) => void,
  ) {
    this.digest = runtime.createDigest();
    this.chunks = this.read(source instanceof Uint8Array ? [source] : source, onProgress);
  }

  /** Call at most once. Stopping early leaves the rest to `contentHash`. */
  async *contents(): AsyncGenerator<Uint8Array> {
    const start: Uint8Array[] = [];
    for (let next; this.head.length < 2 && !(next = await this.chunks.next()).done;)
      start.push(new Uint8Array(next.value));
    const { chunks } = this;
    async function* all(copy: boolean) {
      yield* start;
      for (let next; !(next = await chunks.next()).done;)
        yield copy ? new Uint8Array(next.value) : next.value;
    }
    if (!this.isGzip) return yield* all(false);
    try {
      // An inflater may still be reading one piece when the source fills its memory with another.
      yield* this.runtime.gunzip(all(true));
    } catch {
      throw new VerificationFailure('EXPORT_STRUCTURE_INVALID', 'The export is a damaged gzip file.');
    }
  }

  /** Reads to the end. */
  async contentHash(): Promise<string> {
    while (!(await this.chunks.next()).done);
    if (this.readFailure) throw this.readFailure;
    return `sha256:${this.digest.hex()}`;
  }

  get isGzip(): boolean {
    return this.head[0] === 0x1f && this.head[1] === 0x8b;
  }

  /** A sign that a program has saved the file since it was signed, if there is one. */
  signOfResaving(signedAsGzip: unknown): string | undefined {
    const { head } = this;
    if (this.isGzip)
      return signedAsGzip === false ? 'it is compressed, and the signed file was not' : undefined;
    if (signedAsGzip === true) return 'it is not compressed, and the signed file was';
    if (head.length > 1 && utf16Encoding(head)) return 'it is in UTF-16';
    if (head[0] === 0xef && head[1] === 0xbb) return 'it begins with a byte-order mark';
    const text = new TextDecoder().decode(head);
    if (/^\s*\{/.test(text) && text.includes('\r')) return 'it has Windows line endings';
    return /^(\s+\{|\{\s|\{"\w+": )/.test(text) ? 'its JSON is spaced or indented' : undefined;
  }

  private async *read(source: Exclude<Bytes, Uint8Array>, onProgress?: (bytesRead: number) => void) {
    let total = 0;
    try {
      for await (const chunk of source) {
        if (total < HEAD_BYTES) this.head = joinBytes([this.head, chunk.subarray(0, HEAD_BYTES)]);
        this.digest.update(chunk);
        total += chunk.length;
        onProgress?.(total);
        yield chunk;
      }
    } catch (error) {
      // Kept for `contentHash`, so that a file that cannot be read is not taken for one that was cut short.
      this.readFailure =
        error instanceof VerificationFailure
          ? error
          : new VerificationFailure('FILE_UNREADABLE', 'The export could not be read to its end.');
    }
  }
}
