import type { JsonObject } from '#evidence';
import type { Fields } from '../fields.js';
import {
  EFFORTS,
  NO_PARAMETERS,
  type Prompt,
  type Settings,
  type Thinking,
  type Tool,
  type Turn,
} from '../neutral.js';
import { readContents, readText } from './read-contents.js';
import { toJsonSchema } from './schema.js';

const AUTOMATIC_BUDGET = -1;

/** A schema may come in Gemini's own language or, under another name, as JSON Schema. */
function readSchema(parent: Fields, own: string, standard: string): JsonObject | undefined {
  const schema = parent.json(own);
  return schema ? toJsonSchema(schema) : parent.json(standard);
}

/** Google runs these itself. A model can do without one, but not without a tool that its caller runs. */
const PROVIDER_RUN = [
  'googleSearch',
  'googleSearchRetrieval',
  'googleMaps',
  'urlContext',
  'codeExecution',
  'fileSearch',
];

function declarationsIn(tool: Fields): Fields[] {
  for (const name of PROVIDER_RUN) tool.object(name)?.leaveOut(`tools.${name}`);
  const declarations = tool.objects('functionDeclarations');
  for (const each of declarations) each.hints('response', 'responseJsonSchema');
  return declarations;
}

/** Another provider's filters cannot be set. A caller that turns Google's off loses nothing; one that relies on them would. */
function readSafety(body: Fields): void {
  for (const setting of body.objects('safetySettings')) {
    setting.oneOf('threshold', ['BLOCK_NONE', 'OFF', 'HARM_BLOCK_THRESHOLD_UNSPECIFIED']);
    setting.leaveOut('safetySettings');
  }
}

function readTools(body: Fields): Pick<Prompt, 'tools' | 'toolChoice'> {
  const config = body.object('toolConfig');
  config?.hints('includeServerSideToolInvocations');
  const calling = config?.object('functionCallingConfig');
  const mode = calling?.text('mode')?.toUpperCase() ?? 'MODE_UNSPECIFIED';
  const allowed = calling?.texts('allowedFunctionNames');
  const tools = body
    .objects('tools')
    .flatMap(declarationsIn)
    .map((declaration): Tool => ({
      name: declaration.requiredText('name'),
      description: declaration.text('description'),
      parameters: readSchema(declaration, 'parameters', 'parametersJsonSchema') ?? NO_PARAMETERS,
      strict: mode === 'VALIDATED',
    }));
  const [name, ...others] = allowed ?? [];
  if (mode === 'ANY' && name !== undefined && others.length === 0) return { tools, toolChoice: { name } };
  // Elsewhere, the way to allow only some tools is to offer only those.
  const names = allowed && new Set(allowed);
  const offered = tools.filter((tool) => names?.has(tool.name) ?? true);
  if (mode === 'ANY' || mode === 'NONE')
    return { tools: offered, toolChoice: mode === 'ANY' ? 'required' : 'none' };
  if (!['MODE_UNSPECIFIED', 'AUTO', 'VALIDATED'].includes(mode)) calling?.refuse('mode');
  return { tools: offered, toolChoice: mode === 'AUTO' ? 'auto' : undefined };
}

function readThinking(config: Fields): Thinking | undefined {
  const budget = config.integer('thinkingBudget', AUTOMATIC_BUDGET);
  const level = config.text('thinkingLevel')?.toLowerCase();
  const shown = config.flag('includeThoughts') ?? false;
  if (budget === undefined && !level && !shown) return undefined;
  return {
    effort: level
      ? (EFFORTS.find((effort) => effort === level) ?? config.refuse('thinkingLevel'))
      : undefined,
    budget: budget === AUTOMATIC_BUDGET ? undefined : budget,
    shown,
  };
}

function readSettings(config: Fields): Settings {
  config.hints('mediaResolution');
  config.only('candidateCount', 1);
  config.only('responseModalities', ['TEXT']);
  config.only('responseLogprobs', false);
  const isJson = config.oneOf('responseMimeType', ['text/plain', 'application/json']) === 'application/json';
  const schema = readSchema(config, 'responseSchema', 'responseJsonSchema');
  const thinking = config.object('thinkingConfig');
  return {
    maxOutputTokens: config.integer('maxOutputTokens', 1),
    temperature: config.number('temperature'),
    topP: config.number('topP'),
    topK: config.number('topK'),
    stop: config.texts('stopSequences'),
    seed: config.number('seed'),
    frequencyPenalty: config.number('frequencyPenalty') || undefined,
    presencePenalty: config.number('presencePenalty') || undefined,
    jsonMode: (isJson && !schema) || undefined,
    outputSchema: schema && { schema, strict: false },
    thinking: thinking && readThinking(thinking),
  };
}

/**
 * This protocol cannot ask for caching. A write to the cache costs extra, which pays only if another turn follows,
 * as is likely once a model has gone back to its tools.
 */
const isAgent = (turns: Turn[]) =>
  turns.filter(({ parts }) => parts.some(({ type }) => type === 'tool_call')).length > 1;

export function readRequest(body: Fields): Prompt {
  body.echoes('model', 'stream');
  body.hints('labels', 'serviceTier');
  readSafety(body);
  if (body.any('contents') === undefined) body.missing('contents');
  const system = body.object('systemInstruction');
  system?.echoes('role');
  const config = body.object('generationConfig');
  const instruction = system?.objects('parts').map(readText) ?? [];
  const turns = readContents(body.objects('contents'));
  return {
    turns: [{ role: 'system', parts: instruction }, ...turns],
    expectsCaching: isAgent(turns),
    ...readTools(body),
    ...(config && readSettings(config)),
  };
}
