const REDRAW_MS = 200;
const CLEAR_LINE = '\r\x1b[K';

export interface Output {
  write(text: string): unknown;
  isTTY?: boolean;
}

/** One line that is redrawn in place. It writes nothing unless `output` is a terminal. */
export class Progress {
  private drawnAt = -Infinity;

  /** @param total the file's size, or zero for a pipe */
  constructor(
    private readonly output: Output,
    private readonly total: number,
  ) {}

  readonly show = (bytesRead: number): void => {
    if (!this.output.isTTY || performance.now() - this.drawnAt < REDRAW_MS) return;
    this.drawnAt = performance.now();
    const megabytes = (bytes: number) => Math.ceil(bytes / 1e6).toLocaleString('en-US');
    const share =
      this.total > 0
        ? ` of ${megabytes(this.total)} MB (${Math.floor((100 * bytesRead) / this.total)}%)`
        : ' MB';
    this.output.write(`${CLEAR_LINE}Verifying: ${megabytes(bytesRead)}${share}`);
  };

  clear(): void {
    if (this.drawnAt > -Infinity) this.output.write(CLEAR_LINE);
  }
}
