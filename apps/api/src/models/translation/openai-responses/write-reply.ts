import type { JsonObject } from '#evidence';
import type { ReplyHead, EventWriter } from '../codec.js';
import { inputOf } from '../custom-tools.js';
import { parseExact, writeExact } from '../exact-json.js';
import type { Answer, AssistantPart, StopReason, ToolCall } from '../neutral.js';
import { signatureFor } from '../seals.js';

const ID_PREFIXES = { text: 'msg', reasoning: 'rs', tool_call: 'fc', custom: 'ctc', search: 'tsc' };
const INCOMPLETE: Partial<Record<StopReason, string>> = {
  length: 'max_output_tokens',
  filtered: 'content_filter',
};

const itemId = (head: ReplyHead, part: AssistantPart, index: number) =>
  `${ID_PREFIXES[(part.type === 'tool_call' && part.kind) || part.type]}_${head.id}_${index}`;
const outputText = (text: string) => ({ type: 'output_text', text, annotations: [], logprobs: [] });
const summaryText = (text: string) => ({ type: 'summary_text', text });

function writeCall(call: ToolCall): JsonObject {
  const { id: call_id, name, namespace, kind } = call;
  if (kind === 'search')
    return {
      type: 'tool_search_call',
      call_id,
      execution: 'client',
      arguments: parseExact(call.arguments) ?? {},
    };
  if (kind === 'custom') return { type: 'custom_tool_call', call_id, name, namespace, input: inputOf(call) };
  // Without this list, Codex takes some arguments of its own namespaces for ciphertext that only OpenAI can read.
  const encrypted_function_args = namespace && [];
  return {
    type: 'function_call',
    call_id,
    name,
    namespace,
    arguments: call.arguments,
    encrypted_function_args,
  };
}

function writeItem(part: AssistantPart, id: string, done: boolean): JsonObject {
  const status = done ? 'completed' : 'in_progress';
  switch (part.type) {
    case 'text':
      return { id, type: 'message', role: 'assistant', status, content: done ? [outputText(part.text)] : [] };
    case 'reasoning':
      if (!done) return { id, type: 'reasoning', summary: [] };
      return {
        id,
        type: 'reasoning',
        summary: part.text ? [summaryText(part.text)] : [],
        encrypted_content: signatureFor(part),
      };
    case 'tool_call':
      return { id, status, ...writeCall(part) };
  }
}

function unfinished({ id, model, created }: ReplyHead, request: JsonObject): JsonObject {
  return {
    id: `resp_${id}`,
    object: 'response',
    created_at: created,
    model,
    status: 'in_progress',
    error: null,
    incomplete_details: null,
    output: [],
    store: false,
    instructions: request.instructions ?? null,
    max_output_tokens: request.max_output_tokens ?? null,
    metadata: request.metadata ?? {},
    parallel_tool_calls: request.parallel_tool_calls ?? true,
    temperature: request.temperature ?? null,
    tool_choice: request.tool_choice ?? 'auto',
    tools: request.tools ?? [],
    top_p: request.top_p ?? null,
  };
}

export function writeReply(answer: Answer, head: ReplyHead, request: JsonObject): JsonObject {
  const { tokens } = answer;
  const reason = INCOMPLETE[answer.stopReason];
  return {
    ...unfinished(head, request),
    status: reason ? 'incomplete' : 'completed',
    incomplete_details: reason ? { reason } : null,
    output: answer.parts.map((part, index) => writeItem(part, itemId(head, part, index), true)),
    usage: {
      input_tokens: tokens.input,
      input_tokens_details: { cached_tokens: tokens.cacheRead },
      output_tokens: tokens.output,
      output_tokens_details: { reasoning_tokens: tokens.reasoning },
      total_tokens: tokens.input + tokens.output,
    },
  };
}

export function writeStream(head: ReplyHead, request: JsonObject): EventWriter {
  let sequence = 0;
  let output_index = -1;
  let item_id = '';
  const event = (type: string, data: JsonObject) =>
    `event: ${type}\ndata: ${writeExact({ type, sequence_number: sequence++, ...data })}\n\n`;
  const inItem = (type: string, data: JsonObject) =>
    event(`response.${type}`, { item_id, output_index, ...data });
  const inText = (type: string, data: JsonObject) => inItem(type, { content_index: 0, ...data });
  const inSummary = (type: string, data: JsonObject) =>
    inItem(`reasoning_summary_${type}`, { summary_index: 0, ...data });

  /** A custom tool's input can be read only from whole arguments. */
  function closeCall(call: ToolCall): string {
    if (!call.kind)
      return inItem('function_call_arguments.done', { name: call.name, arguments: call.arguments });
    if (call.kind === 'search') return '';
    const input = inputOf(call);
    return (
      inItem('custom_tool_call_input.delta', { delta: input }) +
      inItem('custom_tool_call_input.done', { input })
    );
  }

  function closeContent(part: AssistantPart): string {
    if (part.type === 'tool_call') return closeCall(part);
    const { text } = part;
    if (part.type === 'reasoning')
      return text && inSummary('text.done', { text }) + inSummary('part.done', { part: summaryText(text) });
    return (
      inText('output_text.done', { text, logprobs: [] }) +
      inText('content_part.done', { part: outputText(text) })
    );
  }

  return {
    start() {
      const response = unfinished(head, request);
      return event('response.created', { response }) + event('response.in_progress', { response });
    },
    open(part) {
      item_id = itemId(head, part, ++output_index);
      const added = event('response.output_item.added', {
        output_index,
        item: writeItem(part, item_id, false),
      });
      return part.type === 'text' ? added + inText('content_part.added', { part: outputText('') }) : added;
    },
    delta(part, delta) {
      if (part.type === 'text') return inText('output_text.delta', { delta, logprobs: [] });
      if (part.type === 'tool_call')
        return part.kind ? '' : inItem('function_call_arguments.delta', { delta });
      const opening = part.text === delta ? inSummary('part.added', { part: summaryText('') }) : '';
      return opening + inSummary('text.delta', { delta });
    },
    close: (part) =>
      closeContent(part) +
      event('response.output_item.done', { output_index, item: writeItem(part, item_id, true) }),
    end(answer) {
      const type = INCOMPLETE[answer.stopReason] ? 'response.incomplete' : 'response.completed';
      return event(type, { response: writeReply(answer, head, request) });
    },
  };
}
