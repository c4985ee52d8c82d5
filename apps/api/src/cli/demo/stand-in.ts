import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onLoopback } from './loopback.js';

const WORDS = 'Hello from the local stand-in. No model was called.';

/** One call in three to this model fails, so that there is something to fall back from. */
export const UNRELIABLE_MODEL = 'gpt-4.1';

interface Call {
  model?: string;
  max_tokens?: number;
  max_completion_tokens?: number;
}

function replyTo(path: string, call: Call, input: number): object {
  const output = Math.ceil((call.max_completion_tokens ?? call.max_tokens ?? 22) / 2);
  if (path.endsWith('/messages'))
    return {
      id: 'msg_stand_in',
      type: 'message',
      role: 'assistant',
      model: call.model,
      content: [{ type: 'text', text: WORDS }],
      stop_reason: 'end_turn',
      usage: { input_tokens: input, output_tokens: output },
    };
  return {
    id: 'chatcmpl-stand-in',
    object: 'chat.completion',
    choices: [{ index: 0, finish_reason: 'stop', message: { role: 'assistant', content: WORDS } }],
    usage: { prompt_tokens: input, completion_tokens: output, total_tokens: input + output },
  };
}

/** A local server that answers like OpenAI's chat endpoint or Anthropic's, always with the same words. */
export async function startStandIn() {
  let calls = 0;
  let unreliableCalls = 0;
  const server = createServer((request, response) => {
    calls++;
    response.setHeader('content-type', 'application/json');
    text(request)
      .then((body) => {
        const call = JSON.parse(body || '{}') as Call;
        if (call.model === UNRELIABLE_MODEL && ++unreliableCalls % 3 === 0)
          response.writeHead(503).end('{"error": {"message": "The stand-in is acting overloaded."}}');
        else response.end(JSON.stringify(replyTo(request.url ?? '', call, Math.ceil(body.length / 4))));
      })
      .catch(() => response.writeHead(400).end('{"error": {"message": "The stand-in reads only JSON."}}'));
  });
  const { origin, close } = await onLoopback(server);
  return { baseUrl: `${origin}/v1`, calls: () => calls, close };
}
