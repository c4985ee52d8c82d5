import { readCache, readParts } from '../content.js';
import type { Fields } from '../fields.js';
import { EFFORTS, type AssistantPart, type Media, type Prompt, type Text, type Turn } from '../neutral.js';
import {
  readFile,
  readFormat,
  readFunction,
  readImage,
  readSharedSettings,
  readToolChoice,
} from '../openai-shared.js';

function readText(part: Fields): Text {
  part.hints('prompt_cache_breakpoint');
  const type = part.oneOf('type', ['text', 'refusal']) ?? part.missing('type');
  return { type: 'text', text: part.requiredText(type), ...readCache(part) };
}

function readUserPart(part: Fields): Text | Media {
  part.hints('prompt_cache_breakpoint');
  switch (part.text('type')) {
    case 'image_url':
      return readImage(part.requiredObject('image_url'), 'url');
    case 'file':
      return readFile(part.requiredObject('file'));
    case 'input_audio': {
      const audio = part.requiredObject('input_audio');
      const source = {
        mediaType: `audio/${audio.requiredText('format')}`,
        base64: audio.requiredText('data'),
      };
      return { type: 'media', kind: 'audio', source, at: part.at };
    }
    default:
      return readText(part);
  }
}

function readAssistant(message: Fields): AssistantPart[] {
  // Reasoning that a provider needs back is in the call ids. The SDK's helpers add the parsed copies.
  message.echoes('reasoning_content', 'reasoning', 'parsed', 'annotations');
  const calls = message.objects('tool_calls').map((call): AssistantPart => {
    call.oneOf('type', ['function']);
    call.echoes('index');
    const called = call.requiredObject('function');
    called.echoes('parsed_arguments');
    return {
      type: 'tool_call',
      id: call.requiredText('id'),
      name: called.requiredText('name'),
      arguments: called.text('arguments') ?? '',
    };
  });
  return [
    ...readParts(message, 'content', readText),
    { type: 'text', text: message.text('refusal') ?? '' },
    ...calls,
  ];
}

function readMessage(message: Fields): Turn {
  switch (message.text('role')) {
    case 'system':
    case 'developer':
      return { role: 'system', parts: readParts(message, 'content', readText) };
    case 'user':
      return { role: 'user', parts: readParts(message, 'content', readUserPart) };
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

export function readRequest(body: Fields): Prompt {
  body.only('n', 1);
  body.only('logprobs', false);
  body.only('logit_bias', {});
  body.only('modalities', ['text']);
  body.hints('prediction');
  if (body.any('messages') === undefined) body.missing('messages');
  const caps = ['max_tokens', 'max_completion_tokens'].flatMap((field) => body.integer(field, 1) ?? []);
  const stop = body.any('stop');
  const effort = body.oneOf('reasoning_effort', EFFORTS);
  return {
    ...readSharedSettings(body),
    ...readFormat(body.object('response_format'), (format) => format.requiredObject('json_schema')),
    turns: body.objects('messages').map(readMessage),
    tools: body.objects('tools').map((tool) => {
      tool.oneOf('type', ['function']);
      return readFunction(tool.requiredObject('function'));
    }),
    toolChoice: readToolChoice(body, (choice) => choice.requiredObject('function')),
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
