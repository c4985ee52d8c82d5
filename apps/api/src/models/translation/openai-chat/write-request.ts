import type { JsonObject } from '#evidence';
import type { ModelFacts } from '../../../budgets/prices.js';
import { cacheControl } from '../content.js';
import { joinText, mediaIn } from '../conversation.js';
import { effortOf } from '../fit/thinking.js';
import { bytesOf, urlOf } from '../media.js';
import type { AssistantPart, Cacheable, Media, Prompt, Text, Turn, UserPart } from '../neutral.js';
import { filenameOf, resultText } from '../openai-shared.js';
import { reasoningFields } from './reasoning.js';

/** Stands between a tool and the user, for a model that lets only itself follow a tool. */
const ACKNOWLEDGEMENT = { role: 'assistant', content: 'OK.' };

function writePart(part: Text | Media): JsonObject {
  if (part.type === 'text') return { type: 'text', text: part.text };
  if (part.kind === 'image')
    return { type: 'image_url', image_url: { url: urlOf(part), detail: part.detail } };
  const { mediaType, base64 } = bytesOf(part);
  if (part.kind === 'document')
    return { type: 'file', file: { filename: filenameOf(part), file_data: urlOf(part) } };
  const format = mediaType === 'audio/mpeg' ? 'mp3' : mediaType.slice('audio/'.length);
  return { type: 'input_audio', input_audio: { data: base64, format } };
}

/** Some compatible servers take nothing but a string, and only a part can have a cache mark. */
function writeText(text: string, { cache }: Cacheable = {}): string | JsonObject[] {
  return cache && text ? [{ type: 'text', text, ...cacheControl({ cache }) }] : text;
}

const writeParts = (parts: (Text | Media)[]) =>
  parts.map((part) => ({ ...writePart(part), ...cacheControl(part) }));

function writeUser(parts: UserPart[], { takes }: ModelFacts): JsonObject[] {
  const messages: JsonObject[] = parts
    .filter((part) => part.type === 'tool_result')
    .map((result) => ({
      role: 'tool',
      tool_call_id: result.callId,
      content: writeText(resultText(result), result),
    }));
  // A tool message holds only text, so a result's images follow it as the user's.
  const said = parts.flatMap((part) => (part.type === 'tool_result' ? mediaIn(part.content) : part));
  const [first] = said;
  if (!first) return messages;
  if (messages.length > 0 && takes.user_after_tool === false) messages.push(ACKNOWLEDGEMENT);
  const content =
    said.length === 1 && first.type === 'text' ? writeText(first.text, first) : writeParts(said);
  return [...messages, { role: 'user', content }];
}

function writeAssistant(parts: AssistantPart[], facts: ModelFacts): JsonObject {
  const calls = parts
    .filter((part) => part.type === 'tool_call')
    .map((call) => ({
      id: call.id,
      type: 'function',
      function: { name: call.name, arguments: call.arguments },
    }));
  const reasoning = parts.filter((part) => part.type === 'reasoning');
  const marked = parts.filter((part) => part.type !== 'reasoning').findLast(({ cache }) => cache);
  return {
    role: 'assistant',
    content: writeText(joinText(parts), marked) || (calls.length > 0 ? null : ''),
    ...reasoningFields(reasoning, calls.length > 0, facts),
    tool_calls: calls.length > 0 ? calls : undefined,
  };
}

function writeTurn({ role, parts }: Turn, facts: ModelFacts): JsonObject | JsonObject[] {
  if (role === 'system')
    return { role, content: parts.some(({ cache }) => cache) ? writeParts(parts) : joinText(parts) };
  return role === 'user' ? writeUser(parts, facts) : writeAssistant(parts, facts);
}

function writeFormat({ jsonMode, outputSchema }: Prompt): JsonObject | undefined {
  if (!outputSchema) return jsonMode && { type: 'json_object' };
  return { type: 'json_schema', json_schema: { ...outputSchema, name: outputSchema.name ?? 'output' } };
}

export function writeRequest(prompt: Prompt, model: string, facts: ModelFacts): JsonObject {
  const { toolChoice, thinking } = prompt;
  const tools = prompt.tools.map(({ name, description, parameters, strict, cache }) => ({
    type: 'function',
    function: { name, description, parameters, strict: strict || undefined },
    ...cacheControl({ cache }),
  }));
  return {
    model,
    messages: prompt.turns.flatMap((turn) => writeTurn(turn, facts)),
    tools: tools.length > 0 ? tools : undefined,
    tool_choice: typeof toolChoice === 'object' ? { type: 'function', function: toolChoice } : toolChoice,
    parallel_tool_calls: prompt.oneCallAtATime && false,
    response_format: writeFormat(prompt),
    reasoning_effort: thinking && effortOf(thinking),
    max_completion_tokens: prompt.maxOutputTokens,
    temperature: prompt.temperature,
    top_p: prompt.topP,
    stop: prompt.stop,
    seed: prompt.seed,
    frequency_penalty: prompt.frequencyPenalty,
    presence_penalty: prompt.presencePenalty,
    verbosity: prompt.verbosity,
    prompt_cache_key: prompt.cacheKey,
  };
}
