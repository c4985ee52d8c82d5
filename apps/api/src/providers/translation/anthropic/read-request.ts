import { readCache, readParts } from '../content.js';
import { writeExact } from '../exact-json.js';
import type { Fields } from '../fields.js';
import {
  EFFORTS,
  type AssistantPart,
  type Media,
  type Prompt,
  type Settings,
  type Text,
  type Thinking,
  type Tool,
  type Turn,
  type UserPart,
} from '../neutral.js';
import { unpackSignature } from '../seals.js';
import { redactedSeal, thinkingSeal } from './read-reply.js';

/** Claude Code sends this with every request. It asks that nothing be cleared. */
const KEEP_ALL_THINKING = { edits: [{ type: 'clear_thinking_20251015', keep: 'all' }] };

function readText(block: Fields): Text {
  if (!block.oneOf('type', ['text'])) block.missing('type');
  block.echoes('citations', 'parsed_output');
  return { type: 'text', text: block.requiredText('text'), ...readCache(block) };
}

function readContent(block: Fields): Text | Media {
  const kind = block.text('type');
  if (kind !== 'image' && kind !== 'document') return readText(block);
  block.only('citations', { enabled: false });
  const given = block.requiredObject('source');
  const type = given.oneOf('type', ['base64', 'url', 'text']) ?? given.missing('type');
  if (type === 'text') {
    given.only('media_type', 'text/plain');
    return { type: 'text', text: given.requiredText('data'), ...readCache(block) };
  }
  const source =
    type === 'url'
      ? { url: given.requiredText('url') }
      : { mediaType: given.requiredText('media_type'), base64: given.requiredText('data') };
  return { type: 'media', kind, source, filename: block.text('title'), at: block.at, ...readCache(block) };
}

function readUserBlock(block: Fields): UserPart {
  if (block.text('type') !== 'tool_result') return readContent(block);
  const status = block.oneOf('status', ['completed', 'failed']);
  return {
    type: 'tool_result',
    callId: block.requiredText('tool_use_id'),
    content: readParts(block, 'content', readContent),
    failed: block.flag('is_error') ?? status === 'failed',
    ...readCache(block),
  };
}

function readAssistantBlock(block: Fields): AssistantPart[] {
  switch (block.text('type')) {
    case 'thinking': {
      const [text, signature] = [block.requiredText('thinking'), block.text('signature')];
      if (!signature) return [];
      return unpackSignature(signature) ?? [{ type: 'reasoning', text, seal: thinkingSeal(signature) }];
    }
    case 'redacted_thinking':
      return [{ type: 'reasoning', text: '', seal: redactedSeal(block.requiredText('data')) }];
    case 'tool_use': {
      block.only('caller', { type: 'direct' });
      const call = { id: block.requiredText('id'), name: block.requiredText('name') };
      return [
        { type: 'tool_call', ...call, arguments: writeExact(block.json('input') ?? {}), ...readCache(block) },
      ];
    }
    default:
      return [readText(block)];
  }
}

function readMessage(message: Fields): Turn {
  const role = message.oneOf('role', ['system', 'user', 'assistant']) ?? message.missing('role');
  if (role === 'system') return { role, parts: readParts(message, 'content', readText) };
  if (role === 'user') return { role, parts: readParts(message, 'content', readUserBlock) };
  return { role, parts: readParts(message, 'content', readAssistantBlock).flat() };
}

function readTool(tool: Fields): Tool {
  tool.oneOf('type', ['custom']);
  tool.hints('eager_input_streaming');
  tool.only('defer_loading', false);
  return {
    name: tool.requiredText('name'),
    description: tool.text('description'),
    parameters: tool.json('input_schema') ?? tool.missing('input_schema'),
    strict: tool.flag('strict') ?? false,
    ...readCache(tool),
  };
}

function readToolChoice(choice: Fields | undefined): Settings {
  if (!choice) return {};
  const type = choice.oneOf('type', ['auto', 'none', 'any', 'tool']);
  const oneCallAtATime = choice.flag('disable_parallel_tool_use') || undefined;
  if (type === 'tool') return { toolChoice: { name: choice.requiredText('name') }, oneCallAtATime };
  return { toolChoice: type === 'any' ? 'required' : type, oneCallAtATime };
}

function readThinking(thinking: Fields | undefined, output: Fields | undefined): Thinking | undefined {
  const effort = output?.oneOf('effort', EFFORTS);
  if (!thinking) return effort && { effort, shown: false };
  if (thinking.oneOf('type', ['enabled', 'adaptive', 'disabled']) === 'disabled')
    return { effort: 'none', shown: false };
  return {
    effort,
    budget: thinking.integer('budget_tokens', 1),
    shown: thinking.text('display') !== 'omitted',
  };
}

export function readRequest(body: Fields): Prompt {
  body.echoes('model', 'stream');
  body.hints('metadata', 'service_tier', 'speed');
  body.only('context_management', KEEP_ALL_THINKING);
  if (body.any('messages') === undefined) body.missing('messages');
  const turns: Turn[] = [
    { role: 'system', parts: readParts(body, 'system', readText) },
    ...body.objects('messages').map(readMessage),
  ];
  // At the top level, it stands for a mark on the last block.
  Object.assign(turns.at(-1)?.parts.at(-1) ?? {}, readCache(body));
  const output = body.object('output_config');
  const format = output?.object('format') ?? body.object('output_format');
  format?.oneOf('type', ['json_schema']);
  return {
    turns,
    tools: body.objects('tools').map(readTool),
    ...readToolChoice(body.object('tool_choice')),
    // Not strict: OpenAI's strict mode refuses optional properties, which these schemas may have.
    outputSchema: format && { schema: format.json('schema') ?? format.missing('schema'), strict: false },
    thinking: readThinking(body.object('thinking'), output),
    maxOutputTokens: body.integer('max_tokens', 1),
    temperature: body.number('temperature'),
    topP: body.number('top_p'),
    topK: body.number('top_k'),
    stop: body.texts('stop_sequences'),
  };
}
