// Holds every JSON reply that any test fetches from Keel to the OpenAPI document of the build under test.
import { afterAll, afterEach, inject } from 'vitest';
import { Contract } from './openapi.js';

const plainFetch = globalThis.fetch;
// A document that cannot be made fails openapi.test.ts, which says why, and not every other file too.
const served = await plainFetch(`${inject('keel').url}/openapi.json`);
const contract = served.ok ? new Contract(await served.json()) : undefined;
const mismatches = new Set();

async function check(method, response) {
  // A reply that is cut short is the business of the test that cut it.
  const body = await response.json().catch(() => undefined);
  // Less the path that reverse-proxy.ts strips, and the slash that may follow an MCP endpoint.
  const pathname = new URL(response.url).pathname
    .replace(/^\/keel\//, '/')
    .replace(/^(\/mcp(\/.+)?)\/$/, '$1');
  const mismatch = body !== undefined && contract?.mismatch(method, pathname, response.status, body);
  if (mismatch) mismatches.add(`${method} ${pathname} answered ${response.status}: ${mismatch}`);
}

globalThis.fetch = async (input, init) => {
  const response = await plainFetch(input, init);
  const { headers } = response;
  if (headers.has('x-keel-request-id') && headers.get('content-type')?.startsWith('application/json'))
    void check(init?.method ?? input.method ?? 'GET', response.clone());
  return response;
};

async function report() {
  await new Promise(setImmediate);
  const found = [...mismatches].slice(0, 5);
  mismatches.clear();
  if (found.length > 0)
    throw new Error(`A reply does not match its route's @Route spec:\n${found.join('\n')}`);
}

afterEach(report);
afterAll(report);
