import { open } from 'node:fs/promises';
import { MAX_DOCUMENT_BYTES, VerificationFailure, printable } from '#evidence';

const CHUNK_BYTES = 2 ** 18;
const FETCH_TIMEOUT_MS = 30_000;

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export function reasonOf(error: unknown): string {
  const { code = '', message, cause } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? printable(cause instanceof Error ? cause.message : message);
}

function unreadable(name: string, error: unknown): VerificationFailure {
  return new VerificationFailure('FILE_UNREADABLE', `Cannot read ${printable(name)}: ${reasonOf(error)}.`);
}

/** A file's bytes in pieces. It is opened at the first read, and may be a pipe. */
export async function* readChunks(path: string): AsyncGenerator<Uint8Array> {
  try {
    const file = await open(path);
    yield* file.createReadStream({ highWaterMark: CHUNK_BYTES });
  } catch (error) {
    throw unreadable(path, error);
  }
}

async function gather(name: string, chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > MAX_DOCUMENT_BYTES) {
      const message = `${printable(name)} is larger than ${MAX_DOCUMENT_BYTES / 2 ** 20} MiB, which only an export may be.`;
      throw new VerificationFailure('LIMIT_EXCEEDED', message);
    }
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

/** A manifest, a checkpoint or another file that is read whole. */
export function readSmallFile(path: string): Promise<Uint8Array> {
  return gather(path, readChunks(path));
}

/** The verifier's only use of the network. A redirect is refused, since the keys must come from this address. */
export async function fetchKeyManifest(url: URL): Promise<Uint8Array> {
  const name = url.origin + url.pathname;
  try {
    const response = await fetch(url, { redirect: 'error', signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) });
    if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
    return await gather(name, response.body);
  } catch (error) {
    throw error instanceof VerificationFailure ? error : unreadable(name, error);
  }
}
