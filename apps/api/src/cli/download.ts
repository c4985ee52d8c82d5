import { unescape } from 'node:querystring';
import { publicSource } from '../budgets/list-source.js';
import { StartupError, describeError } from '../platform/errors.js';
import { readUpTo } from '../platform/read-up-to.js';
import { decodeText } from './input.js';

const TIMEOUT_SECONDS = 60;

async function fetchBytes(address: string, maxBytes: number): Promise<Buffer> {
  const url = URL.parse(address);
  if (!url || !/^https?:$/.test(url.protocol)) throw new Error('it is not an http or https address');
  const login = url.username || url.password ? unescape(`${url.username}:${url.password}`) : undefined;
  url.username = url.password = '';
  const reply = await fetch(url, {
    headers: login ? { authorization: `Basic ${Buffer.from(login).toString('base64')}` } : {},
    signal: AbortSignal.timeout(TIMEOUT_SECONDS * 1000),
  });
  if (reply.ok) return reply.body ? readUpTo(reply.body, maxBytes) : Buffer.alloc(0);
  await reply.body?.cancel();
  throw new Error(`it answered ${reply.status}`);
}

/** The text at an address. No error repeats the address's credentials or query. */
export async function download(address: string, maxBytes: number): Promise<string> {
  const name = publicSource(address);
  const bytes = await fetchBytes(address, maxBytes).catch((error: Error) => {
    const why =
      error.name === 'TimeoutError'
        ? `it took over ${TIMEOUT_SECONDS} seconds`
        : describeError(error.cause ?? error);
    throw new StartupError(`Cannot fetch ${name}: ${why}.`);
  });
  return decodeText(bytes, name);
}
