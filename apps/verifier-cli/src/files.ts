import { open, type FileHandle } from 'node:fs/promises';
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

/**
 * A file's bytes in pieces, each valid only until the next is asked for. Two buffers take turns, because a new one
 * for every piece keeps the garbage collector busy. The file is opened at the first read, and may be a pipe.
 */
export async function* readChunks(path: string): AsyncGenerator<Uint8Array> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    let spare = new Uint8Array(CHUNK_BYTES);
    let reading = file.read(new Uint8Array(CHUNK_BYTES), 0, CHUNK_BYTES, null);
    for (let read = await reading; read.bytesRead > 0; read = await reading) {
      reading = file.read(spare, 0, CHUNK_BYTES, null);
      // It may fail before it is awaited, which must not count as unhandled.
      reading.catch(() => undefined);
      spare = read.buffer;
      yield read.buffer.subarray(0, read.bytesRead);
    }
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    await file?.close();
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
    parts.push(chunk.slice());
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
