import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, existsSync, renameSync, rmSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { z } from 'zod';
import { StartupError, describeError, errorCode } from '../errors.js';

export const FORMAT = 'keel-backup/1';

const header = z.object({
  format: z.literal(FORMAT),
  keel_version: z.string(),
  created_at: z.iso.datetime(),
  migrations: z.array(z.string()),
});
const table = z.object({ table: z.string(), columns: z.array(z.string()) });
/** A piece of the last table named, in the text format of Postgres's COPY. It may end inside a row. */
const piece = z.object({ copy: z.string() });
/** Of every line before it. */
const trailer = z.object({ sha256: z.string() });
const line = z.union([piece, table, header, trailer]);

export type Header = z.infer<typeof header>;
export type TableStart = z.infer<typeof table>;
export type BackupRecord = Header | TableStart | z.infer<typeof piece>;

/** Far more than a piece takes, and little enough that some other file cannot fill the memory. */
const MAX_LINE_CHARACTERS = 2 ** 28;

async function* encode(records: AsyncIterable<BackupRecord>): AsyncGenerator<string> {
  const digest = createHash('sha256');
  for await (const record of records) {
    const text = `${JSON.stringify(record)}\n`;
    digest.update(text);
    yield text;
  }
  yield `${JSON.stringify({ sha256: digest.digest('hex') })}\n`;
}

/** Writes gzipped JSON lines, for their owner alone. The file appears only once it is whole and on disk. */
export async function writeBackupFile(path: string, records: AsyncIterable<BackupRecord>): Promise<void> {
  if (existsSync(path)) throw new StartupError(`${path} is there already. Name a new file.`);
  const partial = `${path}.${process.pid}.partial`;
  try {
    const file = createWriteStream(partial, { flags: 'wx', mode: 0o600, flush: true });
    await pipeline(encode(records), createGzip(), file);
    renameSync(partial, path);
  } catch (error) {
    if (existsSync(partial)) rmSync(partial);
    if (error instanceof StartupError) throw error;
    throw new StartupError(`Cannot back up to ${path} (${describeError(error)}). Nothing was saved.`);
  }
}

async function* linesOf(path: string): AsyncGenerator<string> {
  const text = createGunzip().setEncoding('utf8');
  pipeline(createReadStream(path), text).catch(() => {}); // `text` fails too, and is read below
  let rest = '';
  for await (const chunk of text as AsyncIterable<string>) {
    const lines = chunk.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    if (rest.length > MAX_LINE_CHARACTERS) throw new Error('a line is too long');
    yield* lines;
  }
  if (rest) yield rest;
}

/** A backup's records. It throws, at the latest in place of ending, unless the file is exactly as written. */
export async function* readBackupFile(path: string): AsyncGenerator<BackupRecord> {
  const digest = createHash('sha256');
  let [begun, ended] = [false, false];
  try {
    for await (const text of linesOf(path)) {
      const { data: record } = line.safeParse(JSON.parse(text));
      if (!record || ended || 'format' in record === begun) throw new Error('a line is out of place');
      begun = true;
      if ('sha256' in record) {
        if (record.sha256 !== digest.digest('hex')) throw new Error('its checksum does not match');
        ended = true;
      } else {
        digest.update(`${text}\n`);
        yield record;
      }
    }
    if (!ended) throw new Error('its end is missing');
  } catch (error) {
    const code = errorCode(error) ?? '';
    if (/^E[A-Z]+$/.test(code)) throw new StartupError(`Cannot read ${path} (${describeError(error)}).`);
    const reason = error instanceof SyntaxError ? 'a line is not JSON' : describeError(error);
    throw new StartupError(
      begun
        ? `${path} is damaged or cut short (${reason}). Nothing was restored.`
        : `${path} is damaged, or is not a backup that this Keel can read (${reason}). Nothing was restored.`,
    );
  }
}

/** Reads a whole backup to see that it is sound, and gives its header. */
export async function checkBackupFile(path: string): Promise<Header> {
  let found: Header | undefined;
  for await (const record of readBackupFile(path)) if ('format' in record) found = record;
  return header.parse(found);
}
