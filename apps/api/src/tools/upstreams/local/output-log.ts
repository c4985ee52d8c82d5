import type { Readable } from 'node:stream';
import { log } from '../../../platform/log.js';
import type { Scrubber } from '../../../platform/secrets/scrubber.js';
import type { Upstream } from '../upstream.js';
import { Lines } from '../wires/lines.js';

const MAX_LINE_BYTES = 64 * 1024;
const LOGGED_CHARACTERS = 2000;
const LINES_PER_WINDOW = 100;
const WINDOW_MS = 60_000;

/** Copies what a local server prints to Keel's log, without its secrets and without letting it flood the log. */
export class OutputLog {
  private readonly about: object;
  private windowEnds = 0;
  private lines = 0;

  constructor(
    { projectId, slug }: Upstream,
    private readonly scrubber: Scrubber,
  ) {
    this.about = { project_id: projectId, server: slug };
  }

  follow(stream: Readable): void {
    const lines = new Lines(MAX_LINE_BYTES, {
      line: (text) => this.write(text),
      // Its beginning could end in half a secret, which would not be recognised.
      overflow: () => this.write(`[a line of more than ${MAX_LINE_BYTES / 1024} KiB]`),
    });
    stream.on('data', (chunk: Buffer) => lines.push(chunk)).on('end', () => lines.end());
  }

  write(line: string): void {
    if (!line.trim()) return;
    const now = performance.now();
    if (now >= this.windowEnds) [this.windowEnds, this.lines] = [now + WINDOW_MS, 0];
    if (++this.lines <= LINES_PER_WINDOW) {
      const output = this.scrubber.text(line).slice(0, LOGGED_CHARACTERS);
      log.info({ ...this.about, output }, 'a local MCP server printed a line');
    } else if (this.lines === LINES_PER_WINDOW + 1) {
      log.warn(this.about, "a local MCP server prints too much; the rest of this minute's lines are dropped");
    }
  }
}
