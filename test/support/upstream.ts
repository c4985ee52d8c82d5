import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { HELLO, protocolAt } from './answers.js';

export { USAGE, sse } from './answers.js';

/** Of USAGE on gpt-4o-mini, at $0.15 and $0.60 per million. */
export const COST_MICROS = 210;

export const chatRequest = (fields = {}) => ({
  model: 'gpt-4o-mini',
  messages: [{ role: 'user', content: 'Say hello.' }],
  ...fields,
});

export function sendJson(response, body, status = 200) {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}

export const startEvents = (response) => response.writeHead(200, { 'content-type': 'text/event-stream' });

export const wantsStream = ({ json, url }) => json?.stream === true || url.includes(':streamGenerateContent');

/** The events that answer a call, for a test that sends only some of them. */
export const framesFor = (call, script = HELLO) => protocolAt(call).frames(call, script);

/**
 * Answers in whichever protocol the path belongs to, streamed or not.
 *
 * @param script `{ text: [pieces], toolCalls: [{ id, name, arguments }] }`, or a function from the call to one
 */
export const answerWith = (script) => (call, response) => {
  const said = typeof script === 'function' ? script(call) : script;
  if (!wantsStream(call)) return sendJson(response, protocolAt(call).whole(call, said));
  startEvents(response);
  for (const frame of framesFor(call, said)) response.write(frame);
  response.end();
};

/** Answers "Hello there". */
export const answerChat = answerWith(HELLO);

/** A stand-in provider on loopback, until it is closed. It keeps every request in `calls`. */
export async function openUpstream(answer = answerChat, host = '127.0.0.1') {
  const calls = [];
  const server = createServer(async (request, response) => {
    const bytes = Buffer.concat(await request.toArray());
    const json = request.headers['content-type']?.includes('json') ? JSON.parse(bytes.toString()) : undefined;
    const call = { method: request.method, url: request.url, headers: request.headers, bytes, json };
    calls.push(call);
    await answer(call, response);
  }).listen(0, host);
  await once(server, 'listening');
  const close = () => server.close().closeAllConnections();
  return { url: `http://${host}:${server.address().port}`, calls, close };
}

/** A stand-in provider for the current test. */
export async function startUpstream(answer = answerChat, host = undefined) {
  const upstream = await openUpstream(answer, host);
  onTestFinished(upstream.close);
  return upstream;
}
