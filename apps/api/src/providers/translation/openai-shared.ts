// What OpenAI's two protocols say in the same words.
import { joinText } from './conversation.js';
import type { Fields } from './fields.js';
import { kindOf, sourceOf } from './media.js';
import { NO_PARAMETERS, type Media, type Settings, type Tool, type ToolResult } from './neutral.js';

/** The settings and hints at the top of either request. */
export function readSharedSettings(body: Fields): Settings {
  body.echoes('model', 'stream', 'stream_options');
  body.hints('user', 'safety_identifier', 'metadata', 'service_tier');
  body.hints('prompt_cache_key', 'prompt_cache_retention', 'prompt_cache_options');
  if (body.flag('store')) body.hints('store');
  body.only('top_logprobs', 0);
  return {
    temperature: body.number('temperature'),
    topP: body.number('top_p'),
    oneCallAtATime: body.flag('parallel_tool_calls') === false || undefined,
  };
}

export function readFunction(definition: Fields): Tool {
  return {
    name: definition.requiredText('name'),
    description: definition.text('description'),
    parameters: definition.json('parameters') ?? NO_PARAMETERS,
    strict: definition.flag('strict') ?? false,
  };
}

/** @param unwrap finds the details, which chat nests under the name of the type and Responses does not */
export function readToolChoice(body: Fields, unwrap: (choice: Fields) => Fields): Settings['toolChoice'] {
  if (typeof body.any('tool_choice') === 'string')
    return body.oneOf('tool_choice', ['auto', 'none', 'required']);
  const choice = body.object('tool_choice');
  choice?.oneOf('type', ['function']);
  return choice && { name: unwrap(choice).requiredText('name') };
}

export function readFormat(format: Fields | undefined, unwrap: (format: Fields) => Fields): Settings {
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
