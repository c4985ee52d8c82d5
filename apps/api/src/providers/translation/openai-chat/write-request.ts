import type { JsonObject } from '#evidence';
import { fitCallId, joinText, mediaIn } from '../conversation.js';
import { bytesOf, urlOf } from '../media.js';
import type { AssistantPart, Media, Prompt, Text, Turn, UserPart } from '../neutral.js';
import { filenameOf, resultText } from '../openai-shared.js';
import { effortOf } from '../thinking.js';

const CALL_ID = /^.{1,40}$/;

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

function writeUser(parts: UserPart[]): JsonObject[] {
  const messages: JsonObject[] = parts
    .filter((part) => part.type === 'tool_result')
    .map((result) => ({
      role: 'tool',
      tool_call_id: fitCallId(result.callId, CALL_ID),
      content: resultText(result),
    }));
  // A tool message holds only text, so a result's images follow it as the user's.
  const said = parts.flatMap((part) => (part.type === 'tool_result' ? mediaIn(part.content) : part));
  const [first] = said;
  if (!first) return messages;
  // Some compatible servers take nothing but a string.
  const content = said.length === 1 && first.type === 'text' ? first.text : said.map(writePart);
  return [...messages, { role: 'user', content }];
}

function writeAssistant(parts: AssistantPart[]): JsonObject {
  const reasoning = parts.flatMap((part) => (part.type === 'reasoning' ? part.text : [])).join('');
  const calls = parts
    .filter((part) => part.type === 'tool_call')
    .map((call) => ({
      id: fitCallId(call.id, CALL_ID),
      type: 'function',
      function: { name: call.name, arguments: call.arguments },
    }));
  return {
    role: 'assistant',
    content: joinText(parts) || (calls.length > 0 ? null : ''),
    reasoning_content: reasoning || undefined,
    tool_calls: calls.length > 0 ? calls : undefined,
  };
}

function writeTurn(turn: Turn): JsonObject | JsonObject[] {
  if (turn.role === 'system') return { role: 'system', content: joinText(turn.parts) };
  return turn.role === 'user' ? writeUser(turn.parts) : writeAssistant(turn.parts);
}

function writeFormat({ jsonMode, outputSchema }: Prompt): JsonObject | undefined {
  if (!outputSchema) return jsonMode && { type: 'json_object' };
  return { type: 'json_schema', json_schema: { ...outputSchema, name: outputSchema.name ?? 'output' } };
}

export function writeRequest(prompt: Prompt, model: string): JsonObject {
  const { toolChoice, thinking } = prompt;
  const tools = prompt.tools.map(({ name, description, parameters, strict }) => ({
    type: 'function',
    function: { name, description, parameters, strict: strict || undefined },
  }));
  return {
    model,
    messages: prompt.turns.flatMap(writeTurn),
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
  };
}
