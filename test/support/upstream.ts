import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

export const USAGE = { prompt_tokens: 1000, completion_tokens: 100, total_tokens: 1100 };
/** Of USAGE on gpt-4o-mini, at $0.15 and $0.60 per million. */
export const COST_MICROS = 210;

export const chatRequest = (fields = {}) => ({
  model: 'gpt-4o-mini',
  messages: [{ role: 'user', content: 'Say hello.' }],
  ...fields,
});

export const sse = (data) => `data: ${JSON.stringify(data)}\n\n`;

export function sendJson(response, body, status = 200) {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}

/** Answers as OpenAI's chat endpoint does, streamed or not. */
export function answerChat({ json }, response) {
  const head = { id: 'chatcmpl-1', model: json.model };
  if (!json.stream) {
    const choices = [
      { index: 0, finish_reason: 'stop', message: { role: 'assistant', content: 'Hello there' } },
    ];
    return sendJson(response, { ...head, object: 'chat.completion', choices, usage: USAGE });
  }
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  for (const content of ['Hello', ' there'])
    response.write(sse({ ...head, choices: [{ index: 0, delta: { content } }] }));
  response.write(sse({ ...head, choices: [{ index: 0, delta: {}, finish_reason: 'stop' }] }));
  if (json.stream_options?.include_usage) response.write(sse({ ...head, choices: [], usage: USAGE }));
  response.end('data: [DONE]\n\n');
}

/** A stand-in provider on loopback for the current test. It keeps every request in `calls`. */
export async function startUpstream(answer = answerChat) {
  const calls = [];
  const server = createServer(async (request, response) => {
    const bytes = Buffer.concat(await request.toArray());
    const json = request.headers['content-type']?.includes('json') ? JSON.parse(bytes.toString()) : undefined;
    const call = { method: request.method, url: request.url, headers: request.headers, bytes, json };
    calls.push(call);
    await answer(call, response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  return { url: `http://127.0.0.1:${server.address().port}`, calls, close };
}
