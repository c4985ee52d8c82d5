import type { JsonObject } from '#evidence';
import type { ModelFacts } from '../../../budgets/prices.js';
import { joinText, mediaIn } from '../conversation.js';
import { effortOf } from '../fit/thinking.js';
import { urlOf } from '../media.js';
import type { AssistantPart, Media, Prompt, Text, ToolResult, Turn } from '../neutral.js';
import { filenameOf, resultText } from '../openai-shared.js';
import { Untranslatable } from '../untranslatable.js';

function writePart(part: Text | Media): JsonObject {
  if (part.type === 'text') return { type: 'input_text', text: part.text };
  if (part.kind === 'audio') throw new Untranslatable(part.at, 'audio');
  if (part.kind === 'image')
    return { type: 'input_image', image_url: urlOf(part), detail: part.detail ?? 'auto' };
  if ('url' in part.source) return { type: 'input_file', file_url: part.source.url };
  return { type: 'input_file', filename: filenameOf(part), file_data: urlOf(part) };
}

function writeResult(result: ToolResult): JsonObject {
  const text = resultText(result);
  const media = mediaIn(result.content).map(writePart);
  const output = media.length === 0 ? text : [...(text ? [writePart({ type: 'text', text })] : []), ...media];
  return { type: 'function_call_output', call_id: result.callId, output };
}

export function writeAssistantPart(part: AssistantPart): JsonObject {
  switch (part.type) {
    case 'text':
      return { role: 'assistant', content: part.text };
    case 'reasoning':
      return {
        type: 'reasoning',
        id: part.seal?.on,
        summary: part.text ? [{ type: 'summary_text', text: part.text }] : [],
        encrypted_content: part.seal?.signature,
      };
    case 'tool_call':
      return {
        type: 'function_call',
        call_id: part.id,
        name: part.name,
        arguments: part.arguments,
      };
  }
}

function writeTurn(turn: Turn): JsonObject[] {
  if (turn.role === 'system') return [{ role: 'system', content: joinText(turn.parts) }];
  if (turn.role === 'assistant') return turn.parts.map(writeAssistantPart);
  const results = turn.parts.filter((part) => part.type === 'tool_result').map(writeResult);
  const content = turn.parts.filter((part) => part.type !== 'tool_result').map(writePart);
  return content.length > 0 ? [...results, { role: 'user', content }] : results;
}

function writeText({ jsonMode, outputSchema, verbosity }: Prompt): JsonObject | undefined {
  const format = outputSchema
    ? { type: 'json_schema', ...outputSchema, name: outputSchema.name ?? 'output' }
    : jsonMode && { type: 'json_object' };
  return format || verbosity ? { format, verbosity } : undefined;
}

export function writeRequest(prompt: Prompt, model: string, facts: ModelFacts): JsonObject {
  const { toolChoice, thinking } = prompt;
  // Strictness is always stated, because here it is on unless it is turned off.
  const tools = prompt.tools.map(({ cache, ...tool }) => ({ type: 'function', ...tool }));
  return {
    model,
    input: prompt.turns.flatMap(writeTurn),
    tools: tools.length > 0 ? tools : undefined,
    tool_choice: typeof toolChoice === 'object' ? { type: 'function', ...toolChoice } : toolChoice,
    parallel_tool_calls: prompt.oneCallAtATime && false,
    text: writeText(prompt),
    reasoning: thinking && { effort: effortOf(thinking), summary: thinking.shown ? 'auto' : undefined },
    max_output_tokens: prompt.maxOutputTokens,
    temperature: prompt.temperature,
    top_p: prompt.topP,
    prompt_cache_key: prompt.cacheKey,
    // The caller keeps the conversation, as it does in every other protocol.
    store: false,
    include: facts.thinking === 'none' ? undefined : ['reasoning.encrypted_content'],
  };
}
