import type { Outbound } from '../../platform/outbound/outbound.js';

const TIMEOUT_MS = 10_000;
const MAX_REPLY_BYTES = 2 * 1024 * 1024;

interface AnchorRequest {
  method: 'GET' | 'PUT' | 'POST';
  headers: Record<string, string>;
  body?: Uint8Array | string;
}

/** Sends one request to a bucket or a timestamp authority, and gives the body of a successful reply. */
export type AnchorClient = (url: URL, request: AnchorRequest) => Promise<Buffer>;

export function anchorClient(outbound: Outbound, stopping: AbortSignal): AnchorClient {
  return async (url, request) => {
    stopping.throwIfAborted();
    const controller = new AbortController();
    const abort = () => controller.abort(new Error(`${url.host} did not answer in time`));
    const timer = setTimeout(abort, TIMEOUT_MS);
    stopping.addEventListener('abort', abort);
    try {
      const { statusCode, body } = await outbound.request(url, { ...request, signal: controller.signal });
      const pieces: Buffer[] = [];
      let size = 0;
      for await (const piece of body as AsyncIterable<Buffer>) {
        if ((size += piece.length) > MAX_REPLY_BYTES) throw new Error(`${url.host} sent too large a reply`);
        pieces.push(piece);
      }
      const reply = Buffer.concat(pieces);
      if (statusCode < 300) return reply;
      // Only S3's error code is repeated: the rest of its reply can quote the credentials.
      const code = /<Code>(\w+)<\/Code>/.exec(reply.toString())?.[1];
      throw new Error(`${url.host} answered ${statusCode}${code ? ` (${code})` : ''}`);
    } finally {
      clearTimeout(timer);
      stopping.removeEventListener('abort', abort);
    }
  };
}
