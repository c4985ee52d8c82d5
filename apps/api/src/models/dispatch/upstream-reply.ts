import { Readable, pipeline, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import type { IncomingReply } from '../../platform/outbound/incoming-reply.js';
import { Scrubber } from '../../platform/secrets/scrubber.js';
import type { Connection } from '../providers/provider.js';

const MAX_REPLY_BYTES = 64 * 1024 * 1024;

/** Not the length or the encoding: those must describe the bytes that we send, not those that we got. */
const RELAYED_HEADERS = [
  'content-type',
  'request-id',
  'retry-after',
  'retry-after-ms',
  'x-request-id',
  'x-should-retry',
];

const DECODERS = new Map<string, () => Transform>([
  ['br', createBrotliDecompress],
  ['deflate', createUnzip],
  ['gzip', createUnzip],
]);

/** The provider sent something that cannot be relayed. The message completes "The provider …". */
export class BadReply extends Error {
  override readonly name = 'BadReply';
}

/** A reply as it arrives, decompressed. */
export interface UpstreamReply {
  status: number;
  headers: Record<string, string>;
  body: IncomingReply['body'];
}

const scrubbers = new WeakMap<Connection, Scrubber>();

export function scrubberOf(connection: Connection): Scrubber {
  let scrubber = scrubbers.get(connection);
  if (!scrubber) scrubbers.set(connection, (scrubber = new Scrubber(connection.secrets)));
  return scrubber;
}

function decoded(body: IncomingReply['body'], encoding: string): IncomingReply['body'] {
  if (encoding === 'identity') return body;
  const decoder = DECODERS.get(encoding);
  if (!decoder) throw new BadReply('compressed its reply in a way that Keel cannot read');
  // Whoever reads the decoder is told of an error in either stream.
  return pipeline(Readable.from(body, { highWaterMark: 1 }), decoder(), () => {});
}

/** We ask for no compression, but some servers and the proxies before them compress regardless. */
export function openReply(response: IncomingReply, scrubber: Scrubber): UpstreamReply {
  const headers: Record<string, string> = {};
  for (const name of RELAYED_HEADERS) {
    const value = response.headers[name];
    if (typeof value === 'string') headers[name] = scrubber.text(value).replace(/[^ -~]/g, '');
  }
  const encoding = String(response.headers['content-encoding'] || 'identity').toLowerCase();
  return { status: response.status, headers, body: decoded(response.body, encoding) };
}

/** The same reply, which adds its body to `copy` as far as that is read. */
export function copied(reply: UpstreamReply, copy: { add(chunk: Buffer): void }): UpstreamReply {
  async function* read() {
    for await (const chunk of reply.body) {
      copy.add(chunk);
      yield chunk;
    }
  }
  return { ...reply, body: read() };
}

/** Throws once a whole reply, or one frame of a stream, is larger than we will keep in memory. */
export function assertBounded(bytes: number): void {
  if (bytes > MAX_REPLY_BYTES) throw new BadReply(`sent more than ${MAX_REPLY_BYTES} bytes in one piece`);
}

export async function readWhole({ body }: UpstreamReply): Promise<Buffer> {
  if (Array.isArray(body) && body.length === 1 && body[0]) return body[0];
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    assertBounded((size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}
