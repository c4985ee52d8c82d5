import type { JsonObject } from '#evidence';
import type { ModelFacts } from '../../../budgets/prices.js';
import { argumentsOf, describedSchema, joinText, mediaIn, splitSystem } from '../conversation.js';
import { budgetOf } from '../fit/thinking.js';
import type {
  AssistantPart,
  Effort,
  Media,
  Prompt,
  Text,
  Thinking,
  ToolResult,
  UserPart,
} from '../neutral.js';
import { Untranslatable } from '../untranslatable.js';

/** Gemini 3 refuses an unsigned call. Google documents this value for calls that another model made. */
export const NOT_GEMINIS_OWN = 'skip_thought_signature_validator';

const LEVELS: Partial<Record<Effort, string>> = {
  minimal: 'MINIMAL',
  low: 'LOW',
  medium: 'MEDIUM',
  high: 'HIGH',
  xhigh: 'HIGH',
  max: 'HIGH',
};
const MODES = { auto: 'AUTO', none: 'NONE', required: 'ANY' };
const TYPES_BY_EXTENSION = new Map([
  ['png', 'image/png'],
  ['jpg', 'image/jpeg'],
  ['jpeg', 'image/jpeg'],
  ['webp', 'image/webp'],
  ['pdf', 'application/pdf'],
]);

function writeContent(part: Text | Media): JsonObject {
  if (part.type === 'text') return { text: part.text };
  const { source } = part;
  if (!('url' in source)) return { inlineData: { mimeType: source.mediaType, data: source.base64 } };
  const extension = URL.parse(source.url)?.pathname.split('.').at(-1)?.toLowerCase() ?? '';
  return {
    fileData: { fileUri: source.url, mimeType: source.mediaType ?? TYPES_BY_EXTENSION.get(extension) },
  };
}

function writeResult(result: ToolResult, names: Map<string, string>): JsonObject {
  const name = names.get(result.callId);
  if (name === undefined)
    throw new Untranslatable(`tool result ${result.callId.slice(0, 100)}`, 'a result with no call');
  const response = { [result.failed ? 'error' : 'output']: joinText(result.content) };
  return { functionResponse: { id: result.callId, name, response } };
}

function writeUser(parts: UserPart[], names: Map<string, string>): JsonObject[] {
  const results = parts
    .filter((part) => part.type === 'tool_result')
    .map((result) => writeResult(result, names));
  const said = parts.flatMap((part) => (part.type === 'tool_result' ? mediaIn(part.content) : part));
  return [...results, ...said.map(writeContent)];
}

/** Each signature goes back on the kind of part that it came on. Summaries of thoughts are not sent back. */
function writeModel(parts: AssistantPart[], names: Map<string, string>, facts: ModelFacts): JsonObject[] {
  const signatures = new Map<string | undefined, string>();
  if (facts.signedCalls !== false) signatures.set('call', NOT_GEMINIS_OWN);
  const signed = (on: string, part: JsonObject) => {
    const thoughtSignature = signatures.get(on);
    signatures.delete(on);
    return { ...part, thoughtSignature };
  };
  return parts.flatMap((part) => {
    if (part.type === 'text') return signed('text', { text: part.text });
    if (part.type === 'reasoning') {
      if (part.seal) signatures.set(part.seal.on, part.seal.signature);
      return [];
    }
    names.set(part.id, part.name);
    return signed('call', { functionCall: { id: part.id, name: part.name, args: argumentsOf(part) } });
  });
}

function writeCalling({ toolChoice, tools }: Prompt): JsonObject | undefined {
  if (typeof toolChoice === 'object') return { mode: 'ANY', allowedFunctionNames: [toolChoice.name] };
  if ((toolChoice ?? 'auto') === 'auto' && tools.some(({ strict }) => strict)) return { mode: 'VALIDATED' };
  return toolChoice && { mode: MODES[toolChoice] };
}

export function writeThinking(thinking: Thinking, facts: ModelFacts): JsonObject {
  const thinkingLevel = thinking.effort && facts.thinking !== 'budget' ? LEVELS[thinking.effort] : undefined;
  const thinkingBudget = thinkingLevel ? undefined : budgetOf(thinking);
  return {
    thinkingLevel,
    thinkingBudget,
    includeThoughts: (thinking.shown && thinkingBudget !== 0) || undefined,
  };
}

export function writeRequest(prompt: Prompt, _model: string, facts: ModelFacts): JsonObject {
  const { outputSchema, thinking } = prompt;
  const { system, dialogue } = splitSystem(prompt.turns);
  const names = new Map<string, string>();
  const functionCallingConfig = writeCalling(prompt);
  // Not `parameters`, which refuses ordinary keywords such as $schema and additionalProperties.
  const functionDeclarations = prompt.tools.map(({ name, description, parameters }) => ({
    name,
    description,
    parametersJsonSchema: parameters,
  }));
  return {
    systemInstruction: system.length > 0 ? { parts: system.map(writeContent) } : undefined,
    contents: dialogue
      .map((turn) =>
        turn.role === 'user'
          ? { role: 'user', parts: writeUser(turn.parts, names) }
          : { role: 'model', parts: writeModel(turn.parts, names, facts) },
      )
      .filter(({ parts }) => parts.length > 0),
    tools: functionDeclarations.length > 0 ? [{ functionDeclarations }] : undefined,
    toolConfig: functionCallingConfig && { functionCallingConfig },
    generationConfig: {
      maxOutputTokens: prompt.maxOutputTokens,
      temperature: prompt.temperature,
      topP: prompt.topP,
      topK: prompt.topK,
      stopSequences: prompt.stop,
      seed: prompt.seed,
      frequencyPenalty: prompt.frequencyPenalty,
      presencePenalty: prompt.presencePenalty,
      responseMimeType: outputSchema || prompt.jsonMode ? 'application/json' : undefined,
      responseJsonSchema: outputSchema && describedSchema(outputSchema),
      thinkingConfig: thinking && writeThinking(thinking, facts),
    },
  };
}
