// What the sealed column of a capture holds: one line of JSON, then the bytes of each body, compressed together.
import { promisify } from 'node:util';
import { brotliCompress, brotliDecompress, constants } from 'node:zlib';
import type { Vault } from '../../platform/secrets/vault.js';
import { BODY_NAMES, type Alteration, type BodyName, type Part } from './capture.schemas.js';

export const MAX_BODY_BYTES = 4 * 1024 * 1024;

// The window reaches from the transcript to the bodies, so text that is in several of them is stored once.
const COMPRESSION = { params: { [constants.BROTLI_PARAM_QUALITY]: 2, [constants.BROTLI_PARAM_LGWIN]: 23 } };
const [compress, decompress] = [promisify(brotliCompress), promisify(brotliDecompress)];

export interface Body {
  mediaType: string;
  bytes: Buffer;
  /** Of the original. */
  size: number;
  alterations: Alteration[];
}

export const unaltered = (bytes: Buffer, mediaType: string): Body => ({
  mediaType,
  bytes,
  size: bytes.length,
  alterations: [],
});

/** A call as a person reads it. */
export interface Transcript {
  /** All of the request, with any history that it sends again. */
  asked: Part[];
  answered: Part[];
}

export interface Contents extends Transcript {
  bodies: Partial<Record<BodyName, Body>>;
}

interface Head extends Transcript {
  version: 1;
  bodies: (Omit<Body, 'bytes'> & { name: BodyName; length: number })[];
}

interface Place {
  project_id: string;
  permit_id: string;
}

const sealingContext = ({ project_id, permit_id }: Place) => `capture:${project_id}:${permit_id}`;

function withinLimit(body: Body): Body {
  if (body.bytes.length <= MAX_BODY_BYTES) return body;
  let end = MAX_BODY_BYTES;
  // Not inside a character, or the rest would no longer read as text.
  while (end > MAX_BODY_BYTES - 3 && (body.bytes.readUInt8(end) & 0xc0) === 0x80) end--;
  const alterations = [...new Set([...body.alterations, 'cut' as const])];
  return { ...body, bytes: body.bytes.subarray(0, end), alterations };
}

export async function sealContents(vault: Vault, place: Place, { asked, answered, bodies }: Contents) {
  const kept = BODY_NAMES.flatMap((name) => (bodies[name] ? [{ name, ...withinLimit(bodies[name]) }] : []));
  const head: Head = {
    version: 1,
    asked,
    answered,
    bodies: kept.map(({ bytes, ...rest }) => ({ ...rest, length: bytes.length })),
  };
  const plain = Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), ...kept.map(({ bytes }) => bytes)]);
  return vault.seal(await compress(plain, COMPRESSION), sealingContext(place));
}

/** Undefined if the row has been changed, or is another call's. */
export async function openContents(
  vault: Vault,
  place: Place,
  sealed: Uint8Array,
): Promise<Contents | undefined> {
  let compressed;
  try {
    compressed = vault.open(sealed, sealingContext(place));
  } catch {
    return undefined;
  }
  const plain = await decompress(compressed);
  let at = plain.indexOf('\n') + 1;
  const { asked, answered, bodies: listed } = JSON.parse(plain.toString('utf8', 0, at)) as Head;
  const bodies: Contents['bodies'] = {};
  for (const { name, length, ...rest } of listed)
    bodies[name] = { ...rest, bytes: plain.subarray(at, (at += length)) };
  return { asked, answered, bodies };
}
