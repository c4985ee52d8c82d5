import { asText, markLast, readCache, readParts } from '../content.js';
import { readCustomCall, readCustomTool } from '../custom-tools.js';
import type { Fields } from '../fields.js';
import {
  EFFORTS,
  type AssistantPart,
  type Media,
  type Prompt,
  type Text,
  type Tool,
  type ToolCall,
  type Turn,
} from '../neutral.js';
import {
  readFile,
  readFormat,
  readFunction,
  readImage,
  readSharedSettings,
  readToolChoice,
  type Unwrap,
} from '../openai-shared.js';

const unwrap: Unwrap = (typed) => typed.requiredObject(typed.text('type') ?? 'function');

function readText(part: Fields): Text {
  const type = part.oneOf('type', ['text', 'refusal']) ?? part.missing('type');
  return { type: 'text', text: part.requiredText(type), ...readCache(part) };
}

function readUserPart(part: Fields): Text | Media {
  switch (part.text('type')) {
    case 'image_url':
      return { ...readImage(unwrap(part), 'url'), ...readCache(part) };
    case 'file':
      return { ...readFile(unwrap(part)), ...readCache(part) };
    case 'input_audio': {
      const audio = part.requiredObject('input_audio');
      const source = {
        mediaType: `audio/${audio.requiredText('format')}`,
        base64: audio.requiredText('data'),
      };
      return { type: 'media', kind: 'audio', source, at: part.at, ...readCache(part) };
    }
    default:
      return readText(part);
  }
}

function readCall(call: Fields): ToolCall {
  const isCustom = call.oneOf('type', ['function', 'custom']) === 'custom';
  call.echoes('index', 'extra_content');
  const common = { type: 'tool_call', id: call.requiredText('id'), ...readCache(call) } as const;
  const called = unwrap(call);
  if (isCustom) return { ...common, ...readCustomCall(called) };
  called.echoes('parsed_arguments');
  return { ...common, name: called.requiredText('name'), arguments: called.text('arguments') ?? '' };
}

function readAssistant(message: Fields): AssistantPart[] {
  // Reasoning that a provider needs back is in the call ids. The SDK's helpers add the parsed copies.
  message.echoes('reasoning_content', 'reasoning', 'reasoning_details', 'parsed', 'annotations');
  // A model that saw its own words begin with a name would begin the next ones so.
  message.hints('name');
  const refusal = message.text('refusal');
  return [
    ...readParts(message, 'content', readText),
    ...(refusal ? [asText(refusal)] : []),
    ...message.objects('tool_calls').map(readCall),
  ];
}

/** No other protocol has a field for who is speaking, so the text says it. */
function withSpeaker<Part extends Text | Media>(message: Fields, parts: Part[]): (Part | Text)[] {
  const name = message.text('name');
  const [first, ...rest] = parts;
  if (!name) return parts;
  return first?.type === 'text'
    ? [{ ...first, text: `${name}: ${first.text}` }, ...rest]
    : [asText(`${name}:`), ...parts];
}

function readTurn(message: Fields): Turn {
  switch (message.text('role')) {
    case 'system':
    case 'developer':
      return { role: 'system', parts: withSpeaker(message, readParts(message, 'content', readText)) };
    case 'user':
      return { role: 'user', parts: withSpeaker(message, readParts(message, 'content', readUserPart)) };
    case 'assistant':
      return { role: 'assistant', parts: readAssistant(message) };
    case 'tool': {
      message.echoes('name');
      const callId = message.requiredText('tool_call_id');
      const content = readParts(message, 'content', readUserPart);
      return { role: 'user', parts: [{ type: 'tool_result', callId, content, failed: false }] };
    }
    default:
      return message.refuse('role');
  }
}

function readMessage(message: Fields): Turn {
  const turn = readTurn(message);
  markLast(message, turn.parts);
  return turn;
}

function readTool(tool: Fields): Tool {
  const isCustom = tool.oneOf('type', ['function', 'custom']) === 'custom';
  tool.hints('defer_loading');
  return {
    ...(isCustom ? readCustomTool(unwrap(tool), unwrap) : readFunction(unwrap(tool))),
    ...readCache(tool),
  };
}

export function readRequest(body: Fields): Prompt {
  body.only('n', 1);
  body.only('logprobs', false);
  body.only('logit_bias', {});
  body.only('modalities', ['text']);
  body.hints('prediction', 'web_search_options');
  const shared = readSharedSettings(body);
  if (body.flag('store')) body.hints('store');
  if (body.any('messages') === undefined) body.missing('messages');
  const caps = ['max_tokens', 'max_completion_tokens'].flatMap((field) => body.integer(field, 1) ?? []);
  const stop = body.any('stop');
  const effort = body.oneOf('reasoning_effort', EFFORTS);
  const turns = body.objects('messages').map(readMessage);
  markLast(body, turns.at(-1)?.parts);
  return {
    ...shared,
    ...readFormat(body.object('response_format'), unwrap),
    ...readToolChoice(body, body.objects('tools').map(readTool), unwrap),
    turns,
    maxOutputTokens: caps.length > 0 ? Math.min(...caps) : undefined,
    stop: typeof stop === 'string' ? [stop] : body.texts('stop'),
    seed: body.number('seed'),
    // A penalty of zero is no penalty, and many clients always send one.
    frequencyPenalty: body.number('frequency_penalty') || undefined,
    presencePenalty: body.number('presence_penalty') || undefined,
    verbosity: body.text('verbosity'),
    thinking: effort && { effort, shown: true },
  };
}
