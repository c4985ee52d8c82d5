const LF = 0x0a;
const CR = 0x0d;
/** How much is kept of each end of a line that is too long. */
const EDGE_BYTES = 512;

export interface LineReader {
  line(text: string): void;
  /** A line has just passed the limit. */
  overflow(head: string): void;
  /** More of that line has been thrown away. `tail` is given once it has ended. */
  skipped?(bytesSoFar: number, tail: string | undefined): void;
}

/** Cuts a byte stream at LF, CR or CRLF, and never holds more than `maxBytes` of a line. */
export class Lines {
  private pieces: Buffer[] = [];
  private size = 0;
  private afterCr = false;

  constructor(
    private readonly maxBytes: number,
    private readonly reader: LineReader,
  ) {}

  push(chunk: Buffer): void {
    let start = this.afterCr && chunk[0] === LF ? 1 : 0;
    this.afterCr = chunk.at(-1) === CR;
    let [lf, cr] = [chunk.indexOf(LF, start), chunk.indexOf(CR, start)];
    while (lf >= 0 || cr >= 0) {
      const end = cr < 0 || (lf >= 0 && lf < cr) ? lf : cr;
      this.add(chunk.subarray(start, end));
      this.endLine();
      start = end === cr && lf === cr + 1 ? end + 2 : end + 1;
      if (lf >= 0 && lf < start) lf = chunk.indexOf(LF, start);
      if (cr >= 0 && cr < start) cr = chunk.indexOf(CR, start);
    }
    if (start < chunk.length) this.add(chunk.subarray(start));
  }

  /** Gives up a last line that has no ending. */
  end(): void {
    if (this.size > 0) this.endLine();
  }

  private add(piece: Buffer): void {
    const fitted = this.size <= this.maxBytes;
    this.pieces.push(piece);
    if ((this.size += piece.length) <= this.maxBytes) return;
    const kept = Buffer.concat(this.pieces);
    this.pieces = [Buffer.from(kept.subarray(-EDGE_BYTES))];
    if (fitted) this.reader.overflow(kept.toString('utf8', 0, Math.min(EDGE_BYTES, this.maxBytes)));
    else this.reader.skipped?.(this.size, undefined);
  }

  private endLine(): void {
    const { pieces, size } = this;
    [this.pieces, this.size] = [[], 0];
    const text = (pieces.length === 1 && pieces[0] ? pieces[0] : Buffer.concat(pieces)).toString();
    if (size <= this.maxBytes) this.reader.line(text);
    else this.reader.skipped?.(size, text);
  }
}
