import type { JsonObject } from '#evidence';
import { sseEvent } from '../../providers/sse.js';
import type { ReplyHead, EventWriter } from '../codec.js';
import { parseExact } from '../exact-json.js';
import type { Answer, AssistantPart, StopReason } from '../neutral.js';
import { signatureFor } from '../seals.js';

const STOP_REASONS: Record<StopReason, string> = {
  end: 'end_turn',
  length: 'max_tokens',
  tool_calls: 'tool_use',
  stop_sequence: 'stop_sequence',
  filtered: 'refusal',
};

function writeUsage({ tokens }: Answer): JsonObject {
  return {
    input_tokens: tokens.input - tokens.cacheRead - tokens.cacheWritten,
    cache_creation_input_tokens: tokens.cacheWritten,
    cache_read_input_tokens: tokens.cacheRead,
    output_tokens: tokens.output,
  };
}

function writeBlock(part: AssistantPart): JsonObject {
  switch (part.type) {
    case 'text':
      return { type: 'text', text: part.text };
    case 'reasoning':
      return { type: 'thinking', thinking: part.text, signature: signatureFor(part) };
    case 'tool_call':
      // Arguments are unreadable here only at a stream's start, or if the cap cut them short.
      return { type: 'tool_use', id: part.id, name: part.name, input: parseExact(part.arguments) ?? {} };
  }
}

const writeStop = ({ stopReason, stopSequence }: Answer) => ({
  stop_reason: STOP_REASONS[stopReason],
  stop_sequence: stopSequence,
});

const writeHead = ({ id, model }: ReplyHead) => ({
  id: `msg_${id}`,
  type: 'message',
  role: 'assistant',
  model,
});

export function writeReply(answer: Answer, head: ReplyHead): JsonObject {
  return {
    ...writeHead(head),
    content: answer.parts.map(writeBlock),
    ...writeStop(answer),
    usage: writeUsage(answer),
  };
}

const typedEvent = (type: string, data: JsonObject = {}) => sseEvent({ type, ...data }, type);

export function writeStream(head: ReplyHead): EventWriter {
  let index = -1;
  const delta = (fields: JsonObject) => typedEvent('content_block_delta', { index, delta: fields });
  // Other providers count tokens only at the end. Clients take the totals from message_delta.
  const unfinished = {
    content: [],
    stop_reason: null,
    stop_sequence: null,
    usage: { input_tokens: 0, output_tokens: 0 },
  };
  return {
    start: () => typedEvent('message_start', { message: { ...writeHead(head), ...unfinished } }),
    open(part) {
      const content_block = { ...writeBlock(part), ...(part.type === 'reasoning' && { signature: '' }) };
      return typedEvent('content_block_start', { index: ++index, content_block });
    },
    delta({ type }, text) {
      if (type === 'tool_call') return delta({ type: 'input_json_delta', partial_json: text });
      return delta(
        type === 'text' ? { type: 'text_delta', text } : { type: 'thinking_delta', thinking: text },
      );
    },
    close(part) {
      const signature =
        part.type === 'reasoning' ? delta({ type: 'signature_delta', signature: signatureFor(part) }) : '';
      return signature + typedEvent('content_block_stop', { index });
    },
    end: (answer) =>
      typedEvent('message_delta', { delta: writeStop(answer), usage: writeUsage(answer) }) +
      typedEvent('message_stop'),
  };
}
