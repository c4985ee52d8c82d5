import { asText, markLast, nowAvailable, readCache, readParts } from '../content.js';
import { readCustomCall } from '../custom-tools.js';
import { writeExact } from '../exact-json.js';
import type { Fields } from '../fields.js';
import { flatName } from '../fit/tool-names.js';
import type { Media, Reasoning, Text, Tool, ToolCall, Turn } from '../neutral.js';
import { readFile, readImage } from '../openai-shared.js';
import { unpackSignature } from '../seals.js';
import { TOOL_SEARCH, readTools } from './read-tools.js';

/** Calls that a provider ran itself. What came of them is in the message that follows. */
export const PROVIDER_RUN_ITEMS: ReadonlySet<unknown> = new Set([
  'web_search_call',
  'file_search_call',
  'code_interpreter_call',
  'mcp_list_tools',
  'mcp_call',
]);

/** What a conversation's items say beside its turns. */
export interface Asides {
  tools: Tool[];
  /** Changes of settings, oldest first. */
  updates: Fields[];
}

function readText(part: Fields): Text {
  part.echoes('annotations', 'logprobs', 'parsed');
  const type =
    part.oneOf('type', ['input_text', 'output_text', 'summary_text', 'refusal']) ?? part.missing('type');
  return { ...asText(part.requiredText(type === 'refusal' ? 'refusal' : 'text')), ...readCache(part) };
}

function readUserPart(part: Fields): Text | Media {
  const type = part.text('type');
  if (type !== 'input_image' && type !== 'input_file') return readText(part);
  return { ...(type === 'input_file' ? readFile(part) : readImage(part, 'image_url')), ...readCache(part) };
}

function readMessage(item: Fields): Turn {
  item.echoes('phase');
  const role = item.oneOf('role', ['system', 'developer', 'user', 'assistant']) ?? item.missing('role');
  if (role === 'user') return { role, parts: readParts(item, 'content', readUserPart) };
  return { role: role === 'assistant' ? role : 'system', parts: readParts(item, 'content', readText) };
}

/** What one of Codex's agents says to another. */
function readAgentMessage(item: Fields): Turn {
  const from = `Message from ${item.text('author') ?? 'an agent'} to ${item.text('recipient') ?? 'you'}:`;
  return { role: 'user', parts: [asText(from), ...readParts(item, 'content', readUserPart)] };
}

function readReasoning(item: Fields): Reasoning[] {
  item.echoes('content');
  const text = readParts(item, 'summary', readText)
    .map((part) => part.text)
    .join('\n\n');
  const signature = item.text('encrypted_content');
  if (!signature) return [];
  const seal = { issuer: 'openai-responses', signature, on: item.text('id') } as const;
  return unpackSignature(signature) ?? [{ type: 'reasoning', text, seal }];
}

function calling(item: Fields, call: Omit<ToolCall, 'type' | 'id'>): Turn {
  item.echoes('parsed_arguments', 'encrypted_function_args', 'async');
  item.only('caller', { type: 'direct' });
  const [id, namespace] = [item.requiredText('call_id'), item.text('namespace')];
  return { role: 'assistant', parts: [{ type: 'tool_call', id, ...call, ...(namespace && { namespace }) }] };
}

function answering(item: Fields, content: (Text | Media)[]): Turn {
  item.echoes('name', 'namespace');
  item.only('caller', { type: 'direct' });
  return {
    role: 'user',
    parts: [{ type: 'tool_result', callId: item.requiredText('call_id'), content, failed: false }],
  };
}

function readItem(item: Fields, asides: Asides): Turn | undefined {
  item.echoes('id', 'status', 'internal_chat_message_metadata_passthrough');
  const type = item.text('type') ?? 'message';
  switch (type) {
    case 'message':
      return readMessage(item);
    case 'agent_message':
      return readAgentMessage(item);
    case 'reasoning':
      return { role: 'assistant', parts: readReasoning(item) };
    case 'function_call':
      return calling(item, { name: item.requiredText('name'), arguments: item.text('arguments') ?? '' });
    case 'custom_tool_call':
      return calling(item, readCustomCall(item));
    case 'function_call_output':
    case 'custom_tool_call_output':
      return answering(item, readParts(item, 'output', readUserPart));
    case 'tool_search_call':
      if (item.text('execution') !== 'client') return void item.leaveOut();
      return calling(item, { ...TOOL_SEARCH, arguments: writeExact(item.json('arguments') ?? {}) });
    case 'tool_search_output':
    case 'additional_tools': {
      const tools = readTools(item);
      for (const tool of tools) asides.tools.push(tool);
      if (item.text('execution') !== 'client') return void item.leaveOut();
      return answering(item, [nowAvailable(tools.map(flatName))]);
    }
    case 'configuration_update':
      return void asides.updates.push(item);
    default:
      return PROVIDER_RUN_ITEMS.has(type) ? void item.leaveOut(`input.${type}`) : item.refuse('type');
  }
}

export function readInput(body: Fields, asides: Asides): Turn[] {
  const input = body.any('input') ?? body.missing('input');
  if (typeof input === 'string') return [{ role: 'user', parts: [asText(input)] }];
  return body.objects('input').flatMap((item) => {
    const turn = readItem(item, asides);
    markLast(item, turn?.parts);
    return turn ?? [];
  });
}
