import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

const REPLY = JSON.stringify({
  id: 'chatcmpl-stand-in',
  object: 'chat.completion',
  choices: [
    {
      index: 0,
      finish_reason: 'stop',
      message: { role: 'assistant', content: 'Hello from the local stand-in. No model was called.' },
    },
  ],
  usage: { prompt_tokens: 12, completion_tokens: 11, total_tokens: 23 },
});

/** A local server that answers like OpenAI's chat endpoint, always with the same words. */
export async function startStandIn() {
  let calls = 0;
  const server = createServer((request, response) => {
    calls++;
    request.resume().on('end', () => response.setHeader('content-type', 'application/json').end(REPLY));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    baseUrl: `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`,
    calls: () => calls,
    close: () => void server.close(),
  };
}
