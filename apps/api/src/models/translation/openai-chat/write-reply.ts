import type { JsonObject } from '#evidence';
import { objectAt } from '../../providers/reply-fields.js';
import { sseEvent } from '../../providers/sse.js';
import type { ReplyHead, EventWriter } from '../codec.js';
import { inputOf } from '../custom-tools.js';
import type { Answer, StopReason, ToolCall } from '../neutral.js';

const FINISH_REASONS: Record<StopReason, string> = {
  end: 'stop',
  stop_sequence: 'stop',
  length: 'length',
  tool_calls: 'tool_calls',
  filtered: 'content_filter',
};

function writeUsage({ tokens }: Answer): JsonObject {
  return {
    prompt_tokens: tokens.input,
    completion_tokens: tokens.output,
    total_tokens: tokens.input + tokens.output,
    prompt_tokens_details: { cached_tokens: tokens.cacheRead },
    completion_tokens_details: { reasoning_tokens: tokens.reasoning },
  };
}

function writeCall(call: ToolCall): JsonObject {
  if (call.kind === 'custom')
    return { id: call.id, type: 'custom', custom: { name: call.name, input: inputOf(call) } };
  return { id: call.id, type: 'function', function: { name: call.name, arguments: call.arguments } };
}

export function writeReply(answer: Answer, { id, model, created }: ReplyHead): JsonObject {
  const textOf = (type: 'text' | 'reasoning') =>
    answer.parts.flatMap((part) => (part.type === type ? part.text : [])).join('');
  const calls = answer.parts.filter((part) => part.type === 'tool_call').map(writeCall);
  const message = {
    role: 'assistant',
    content: textOf('text') || (calls.length > 0 ? null : ''),
    refusal: null,
    reasoning_content: textOf('reasoning') || undefined,
    tool_calls: calls.length > 0 ? calls : undefined,
  };
  return {
    id: `chatcmpl-${id}`,
    object: 'chat.completion',
    created,
    model,
    choices: [{ index: 0, message, logprobs: null, finish_reason: FINISH_REASONS[answer.stopReason] }],
    usage: writeUsage(answer),
  };
}

export function writeStream({ id, model, created }: ReplyHead, request: JsonObject): EventWriter {
  const head = { id: `chatcmpl-${id}`, object: 'chat.completion.chunk', created, model };
  const chunk = (delta: JsonObject, finish_reason: string | null = null) =>
    sseEvent({ ...head, choices: [{ index: 0, delta, finish_reason }] });
  let index = -1;
  const newCall = (call: ToolCall) => chunk({ tool_calls: [{ index: ++index, ...writeCall(call) }] });
  return {
    start: () => chunk({ role: 'assistant', content: '' }),
    open: (part) => (part.type === 'tool_call' && !part.kind ? newCall(part) : ''),
    delta(part, text) {
      if (part.type !== 'tool_call')
        return chunk(part.type === 'text' ? { content: text } : { reasoning_content: text });
      return part.kind ? '' : chunk({ tool_calls: [{ index, function: { arguments: text } }] });
    },
    // A custom tool's input can be read only from whole arguments.
    close: (part) => (part.type === 'tool_call' && part.kind ? newCall(part) : ''),
    end(answer) {
      const wantsUsage = objectAt(request.stream_options).include_usage === true;
      const usage = wantsUsage ? sseEvent({ ...head, choices: [], usage: writeUsage(answer) }) : '';
      return `${chunk({}, FINISH_REASONS[answer.stopReason])}${usage}data: [DONE]\n\n`;
    },
  };
}
