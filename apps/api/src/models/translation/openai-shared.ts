// What OpenAI's two protocols say in the same words.
import type { ModelFacts } from '../../budgets/prices.js';
import { readCache } from './content.js';
import { joinText } from './conversation.js';
import type { Fields } from './fields.js';
import { flatName } from './fit/tool-names.js';
import { kindOf, sourceOf } from './media.js';
import {
  NO_PARAMETERS,
  type Media,
  type Prompt,
  type Settings,
  type Tool,
  type ToolName,
  type ToolResult,
} from './neutral.js';

export const SHARED_FIELD_NAMES = {
  temperature: 'temperature',
  topP: 'top_p',
  toolChoice: 'tool_choice',
  oneCallAtATime: 'parallel_tool_calls',
};

/** Servers that copy a protocol may refuse a field that they have no use for. */
export const onlyOpenAis = ({ maker }: ModelFacts): (keyof Settings)[] =>
  maker === 'openai' ? [] : ['cacheKey'];

/** The settings and hints at the top of either request. */
export function readSharedSettings(body: Fields): Settings {
  body.echoes('model', 'stream', 'stream_options');
  body.hints('user', 'safety_identifier', 'metadata', 'service_tier');
  body.hints('prompt_cache_key', 'prompt_cache_retention', 'prompt_cache_options');
  body.only('top_logprobs', 0);
  return {
    temperature: body.number('temperature'),
    topP: body.number('top_p'),
    cacheKey: body.text('prompt_cache_key'),
    oneCallAtATime: body.flag('parallel_tool_calls') === false || undefined,
  };
}

export function readFunction(definition: Fields): Tool {
  return {
    name: definition.requiredText('name'),
    description: definition.text('description'),
    parameters: definition.json('parameters') ?? NO_PARAMETERS,
    strict: definition.flag('strict') ?? false,
    ...readCache(definition),
  };
}

/** Finds the details of an object, which chat nests under the name of its type and Responses does not. */
export type Unwrap = (typed: Fields) => Fields;

function readToolName(typed: Fields, unwrap: Unwrap): ToolName {
  typed.oneOf('type', ['function', 'custom']);
  const details = unwrap(typed);
  return { name: details.requiredText('name'), namespace: details.text('namespace') };
}

/** The choice, and the tools that it leaves. Elsewhere, the way to allow only some tools is to offer only those. */
export function readToolChoice(
  body: Fields,
  tools: Tool[],
  unwrap: Unwrap,
): Pick<Prompt, 'tools' | 'toolChoice'> {
  if (typeof body.any('tool_choice') === 'string')
    return { tools, toolChoice: body.oneOf('tool_choice', ['auto', 'none', 'required']) };
  const choice = body.object('tool_choice');
  if (choice?.text('type') !== 'allowed_tools')
    return { tools, toolChoice: choice && readToolName(choice, unwrap) };
  const details = unwrap(choice);
  const allowed = new Set(details.objects('tools').map((tool) => flatName(readToolName(tool, unwrap))));
  return {
    tools: tools.filter((tool) => allowed.has(flatName(tool))),
    toolChoice: details.oneOf('mode', ['auto', 'required']),
  };
}

export function readFormat(format: Fields | undefined, unwrap: Unwrap): Settings {
  const type = format?.oneOf('type', ['text', 'json_object', 'json_schema']);
  if (!format || type !== 'json_schema') return { jsonMode: type === 'json_object' || undefined };
  const details = unwrap(format);
  return {
    outputSchema: {
      schema: details.json('schema') ?? details.missing('schema'),
      name: details.text('name'),
      description: details.text('description'),
      strict: details.flag('strict') ?? false,
    },
  };
}

export function readImage(image: Fields, urlField: string): Media {
  if (image.any('file_id') !== undefined) image.refuse('file_id');
  const at = image.path(urlField);
  const detail = image.text('detail');
  if (detail !== 'auto') image.hints('detail');
  return { type: 'media', kind: 'image', source: sourceOf(image.requiredText(urlField), at), detail, at };
}

export function readFile(file: Fields): Media {
  if (file.any('file_id') !== undefined) file.refuse('file_id');
  const source = sourceOf(file.text('file_url') ?? file.requiredText('file_data'), file.at);
  const kind = source.mediaType ? kindOf(source.mediaType, file.at) : 'document';
  return { type: 'media', kind, source, filename: file.text('filename'), at: file.at };
}

/** Neither protocol can flag a result as a failure, so the text says it. */
export function resultText({ content, failed }: ToolResult): string {
  return (failed ? 'Error: ' : '') + joinText(content);
}

/** The API requires a name for a file, and only a PDF gets this far. */
export function filenameOf(document: Media): string {
  return document.filename ?? 'document.pdf';
}
