import type { JsonObject } from '#evidence';
import type { ModelFacts } from '../../../budgets/prices.js';
import { cacheControl } from '../content.js';
import { argumentsOf, describedSchema, splitSystem } from '../conversation.js';
import type { AssistantPart, Media, Prompt, UserPart } from '../neutral.js';
import { Untranslatable } from '../untranslatable.js';
import { claudeThinking } from './claude-thinking.js';

/** A result that is an error may not be empty. */
export const NO_REASON = 'The tool failed.';

function writeMedia({ kind, source, filename, at }: Media): JsonObject {
  if (kind === 'audio') throw new Untranslatable(at, 'audio');
  return {
    type: kind,
    source:
      'url' in source
        ? { type: 'url', url: source.url }
        : { type: 'base64', media_type: source.mediaType, data: source.base64 },
    title: kind === 'document' ? filename : undefined,
  };
}

export function writeBlock(part: UserPart | AssistantPart): JsonObject {
  switch (part.type) {
    case 'text':
      return { type: 'text', text: part.text, ...cacheControl(part) };
    case 'media':
      return { ...writeMedia(part), ...cacheControl(part) };
    case 'reasoning':
      if (part.seal?.on === 'redacted') return { type: 'redacted_thinking', data: part.seal.signature };
      return { type: 'thinking', thinking: part.text, signature: part.seal?.signature };
    case 'tool_call':
      return {
        type: 'tool_use',
        id: part.id,
        name: part.name,
        input: argumentsOf(part),
        ...cacheControl(part),
      };
    case 'tool_result':
      return {
        type: 'tool_result',
        tool_use_id: part.callId,
        content: part.content.length > 0 ? part.content.map(writeBlock) : part.failed ? NO_REASON : undefined,
        is_error: part.failed || undefined,
        ...cacheControl(part),
      };
  }
}

function writeToolChoice({ toolChoice, oneCallAtATime }: Prompt): JsonObject | undefined {
  if (toolChoice === 'none') return { type: 'none' };
  if (!toolChoice && !oneCallAtATime) return undefined;
  const choice =
    typeof toolChoice === 'object'
      ? { type: 'tool', ...toolChoice }
      : { type: toolChoice === 'required' ? 'any' : 'auto' };
  return { ...choice, disable_parallel_tool_use: oneCallAtATime };
}

export function writeRequest(prompt: Prompt, model: string, facts: ModelFacts): JsonObject {
  const { system, dialogue } = splitSystem(prompt.turns);
  const { maxTokens, thinking, effort } = claudeThinking(prompt, facts);
  const format = prompt.outputSchema && { type: 'json_schema', schema: describedSchema(prompt.outputSchema) };
  const tools = prompt.tools.map((tool) => ({
    name: tool.name,
    description: tool.description,
    input_schema: tool.parameters,
    strict: tool.strict || undefined,
    ...cacheControl(tool),
  }));
  return {
    model,
    max_tokens: maxTokens,
    system: system.length > 0 ? system.map(writeBlock) : undefined,
    messages: dialogue.map(({ role, parts }) => ({ role, content: parts.map(writeBlock) })),
    tools: tools.length > 0 ? tools : undefined,
    tool_choice: writeToolChoice(prompt),
    thinking,
    output_config: format || effort ? { format, effort } : undefined,
    temperature: prompt.temperature,
    top_p: prompt.topP,
    top_k: prompt.topK,
    stop_sequences: prompt.stop,
  };
}
