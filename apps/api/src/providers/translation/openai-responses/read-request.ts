import { readParts } from '../content.js';
import type { Fields } from '../fields.js';
import {
  EFFORTS,
  type Media,
  type Prompt,
  type Reasoning,
  type Text,
  type Thinking,
  type Turn,
} from '../neutral.js';
import {
  readFile,
  readFormat,
  readFunction,
  readImage,
  readSharedSettings,
  readToolChoice,
} from '../openai-shared.js';
import { unpackSignature } from '../seals.js';

function readText(part: Fields): Text {
  part.hints('prompt_cache_breakpoint');
  part.echoes('annotations', 'logprobs', 'parsed');
  const type =
    part.oneOf('type', ['input_text', 'output_text', 'summary_text', 'refusal']) ?? part.missing('type');
  return { type: 'text', text: part.requiredText(type === 'refusal' ? 'refusal' : 'text') };
}

function readUserPart(part: Fields): Text | Media {
  part.hints('prompt_cache_breakpoint');
  const type = part.text('type');
  if (type === 'input_image') return readImage(part, 'image_url');
  return type === 'input_file' ? readFile(part) : readText(part);
}

function readMessage(item: Fields): Turn {
  item.echoes('phase');
  const role = item.oneOf('role', ['system', 'developer', 'user', 'assistant']) ?? item.missing('role');
  if (role === 'user') return { role, parts: readParts(item, 'content', readUserPart) };
  return { role: role === 'assistant' ? role : 'system', parts: readParts(item, 'content', readText) };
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

function readItem(item: Fields): Turn {
  item.echoes('id', 'status');
  switch (item.text('type') ?? 'message') {
    case 'message':
      return readMessage(item);
    case 'reasoning':
      return { role: 'assistant', parts: readReasoning(item) };
    case 'function_call': {
      item.echoes('parsed_arguments');
      item.only('caller', { type: 'direct' });
      const call = { id: item.requiredText('call_id'), name: item.requiredText('name') };
      return {
        role: 'assistant',
        parts: [{ type: 'tool_call', ...call, arguments: item.text('arguments') ?? '' }],
      };
    }
    case 'function_call_output': {
      const content = readParts(item, 'output', readUserPart);
      return {
        role: 'user',
        parts: [{ type: 'tool_result', callId: item.requiredText('call_id'), content, failed: false }],
      };
    }
    default:
      return item.refuse('type');
  }
}

function readTurns(body: Fields): Turn[] {
  const input = body.any('input') ?? body.missing('input');
  const turns: Turn[] =
    typeof input === 'string'
      ? [{ role: 'user', parts: [{ type: 'text', text: input }] }]
      : body.objects('input').map(readItem);
  return [{ role: 'system', parts: [{ type: 'text', text: body.text('instructions') ?? '' }] }, ...turns];
}

function readThinking(reasoning: Fields | undefined): Thinking | undefined {
  const effort = reasoning?.oneOf('effort', EFFORTS);
  const shown = reasoning?.text('summary') !== undefined;
  return effort || shown ? { effort, shown } : undefined;
}

export function readRequest(body: Fields): Prompt {
  // These stand for input that only the provider holds, so their absence would otherwise be the complaint.
  for (const stored of ['previous_response_id', 'conversation', 'prompt'])
    if (body.any(stored) !== undefined) body.refuse(stored);
  body.only('background', false);
  body.only('truncation', 'disabled');
  body.hints('client_metadata');
  if (body.texts('include')) body.only('include', ['reasoning.encrypted_content']);
  const text = body.object('text');
  return {
    ...readSharedSettings(body),
    ...readFormat(text?.object('format'), (format) => format),
    turns: readTurns(body),
    tools: body.objects('tools').map((tool) => {
      tool.oneOf('type', ['function']);
      return readFunction(tool);
    }),
    toolChoice: readToolChoice(body, (choice) => choice),
    maxOutputTokens: body.integer('max_output_tokens', 1),
    verbosity: text?.text('verbosity'),
    thinking: readThinking(body.object('reasoning')),
  };
}
