import { request } from './gemini-shape.js';
import { anywhere, hasType } from './json-schema.js';
import { gemini as factsOf } from './models.js';
import { firstOf, given, repeated, rule, when } from './rule.js';
import { isSignedBy } from './signatures.js';
import { GOOGLE_SDK, MODEL_TABLE, UNCONFIRMED, aiSdk, github, litellm, pydanticAi } from './sources.js';
import { toolLoop, unansweredCall, unaskedResult } from './turns.js';

const FLASH_LITE_PAGE =
  'https://docs.cloud.google.com/vertex-ai/generative-ai/docs/models/gemini/3-5-flash-lite';
const CONVERSION = aiSdk('google', 'convert-to-google-generative-ai-messages.ts');

/** What Google takes in place of a signature, for a call that its model did not make. */
const UNSIGNED = ['skip_thought_signature_validator', 'context_engineering_is_the_way_to_go'].flatMap(
  (text) => [text, btoa(text)],
);

const declared = ({ tools }) => (tools ?? []).flatMap((tool) => tool.functionDeclarations ?? []);
const partsOf = ({ contents }) => contents.flatMap(({ parts }) => parts);
const thinkingOf = (body) => body.generationConfig?.thinkingConfig ?? {};
const turnsOf = ({ contents }) =>
  contents.map(({ role, parts }) => ({
    role: role ?? 'user',
    parts,
    calls: parts.flatMap(({ functionCall }) => functionCall?.name ?? []),
    results: parts.flatMap(({ functionResponse }) => functionResponse?.name ?? []),
  }));

const SETTINGS = [
  rule(
    'gemini.budget-or-level',
    litellm('llms/vertex_ai/gemini/vertex_and_google_ai_studio_gemini.py'),
    ({ body }) =>
      thinkingOf(body).thinkingBudget != null &&
      thinkingOf(body).thinkingLevel &&
      'Give thinkingBudget or thinkingLevel, not both.',
  ),
  rule(
    'gemini.thinking-budget',
    `${github('snailyp/gemini-balance/pull/160')}; ${aiSdk('google', 'docs')}`,
    ({ model, body }) => {
      const budget = thinkingOf(body).thinkingBudget;
      return (
        budget != null &&
        !factsOf(model).takesBudget(budget) &&
        `${model} does not take the thinking budget ${budget}.`
      );
    },
  ),
  rule('gemini.thinking-level', `${aiSdk('google', 'docs')}; ${MODEL_TABLE}`, ({ model, body }) => {
    const level = thinkingOf(body).thinkingLevel;
    return (
      level && !factsOf(model).levels.includes(level) && `${model} does not take the thinking level ${level}.`
    );
  }),
  rule(
    'gemini.penalties',
    `${FLASH_LITE_PAGE}; ${aiSdk('google', 'google-generative-ai-language-model.ts')}`,
    ({ model, body }) => {
      const name = ['frequencyPenalty', 'presencePenalty'].find((each) => body.generationConfig?.[each]);
      return name && !factsOf(model).penalties && `${model} does not take ${name}.`;
    },
  ),
  rule(
    'gemini.response-schema',
    GOOGLE_SDK,
    ({ body: { generationConfig: config } }) =>
      given(config, ['responseSchema', 'responseJsonSchema']) &&
      ((config.responseSchema && config.responseJsonSchema) || !/json|enum/.test(config.responseMimeType)) &&
      'Give one response schema, and a responseMimeType that fits it.',
  ),
  rule('gemini.cached-content', litellm('llms/vertex_ai/gemini/transformation.py'), ({ body }) => {
    const name = given(body, ['systemInstruction', 'tools', 'toolConfig']);
    return body.cachedContent && name && `cachedContent cannot go with ${name}.`;
  }),
];

const TOOLS = [
  rule('gemini.tool-name', GOOGLE_SDK, ({ body }) =>
    firstOf(
      declared(body),
      ({ name }) => !/^[a-zA-Z_][\w.:-]{0,127}$/.test(name) && `The function name '${name}' is not allowed.`,
    ),
  ),
  rule(
    'gemini.tool-count',
    GOOGLE_SDK,
    ({ body }) => declared(body).length > 512 && 'At most 512 functions are allowed.',
  ),
  rule('gemini.repeated-tool', UNCONFIRMED, ({ body }) => {
    const twice = repeated(declared(body).map(({ name }) => name));
    return twice && `Two functions are named ${twice}.`;
  }),
  rule('gemini.parameters', GOOGLE_SDK, ({ body }) =>
    firstOf(declared(body), ({ name, parameters, parametersJsonSchema: json }) => {
      const type = (parameters ?? json)?.type ?? 'object';
      return ((parameters && json) || !/^object$/i.test(type)) && `${name} needs one schema, of an object.`;
    }),
  ),
  rule('gemini.openapi-schema', UNCONFIRMED, ({ body }) =>
    anywhere(
      [...declared(body).map(({ parameters }) => parameters), body.generationConfig?.responseSchema],
      (node) =>
        (hasType(node, 'array') && !node.items && 'An array needs items.') ||
        firstOf(
          node.required ?? [],
          (key) => !node.properties?.[key] && `${key} is required, but is not a property.`,
        ),
    ),
  ),
  rule('gemini.allowed-functions', GOOGLE_SDK, ({ body }) => {
    const { mode, allowedFunctionNames: names } = body.toolConfig?.functionCallingConfig ?? {};
    return (
      names?.length > 0 &&
      (!['any', 'validated'].includes(mode) ||
        names.some((each) => !declared(body).some(({ name }) => name === each))) &&
      'allowedFunctionNames needs the mode ANY, and functions that are declared.'
    );
  }),
  rule(
    'gemini.mode-needs-tools',
    pydanticAi('models/google.py'),
    ({ body }) =>
      body.toolConfig?.functionCallingConfig &&
      declared(body).length === 0 &&
      'functionCallingConfig needs function declarations.',
  ),
  ...when(
    ({ body }) => declared(body).length > 0,
    [
      rule(
        'gemini.tools-with-search',
        litellm('llms/vertex_ai/gemini/vertex_and_google_ai_studio_gemini.py'),
        ({ model, body }) =>
          body.tools.some((tool) => tool.googleSearch) &&
          !(factsOf(model).isThirdOrLater && body.toolConfig?.includeServerSideToolInvocations) &&
          'Functions go with search only from Gemini 3, and with includeServerSideToolInvocations.',
      ),
      rule(
        'gemini.tools-with-json',
        github('googleapis/python-genai/issues/867'),
        ({ model, body }) =>
          !factsOf(model).isThirdOrLater &&
          body.generationConfig?.responseMimeType === 'application/json' &&
          `${model} cannot call functions and answer in JSON.`,
      ),
    ],
  ),
];

const TURNS = [
  rule(
    'gemini.empty-turn',
    litellm('llms/vertex_ai/gemini/transformation.py'),
    ({ body }) =>
      turnsOf(body).some(
        ({ role, parts }) => role === 'user' && parts.every((part) => !Object.values(part).some(Boolean)),
      ) && "A user's turn has nothing in it.",
  ),
  rule(
    'gemini.last-turn',
    FLASH_LITE_PAGE,
    ({ model, body, counting }) =>
      !counting &&
      body.contents.at(-1).role === 'model' &&
      !factsOf(model).prefill &&
      `${model} needs the last turn to be the user's.`,
  ),
  rule(
    'gemini.call-place',
    github('google-gemini/gemini-cli/issues/11814'),
    ({ body }) =>
      !body.cachedContent &&
      turnsOf(body).some(
        ({ calls }, index, turns) => calls.length > 0 && turns[index - 1]?.role !== 'user',
      ) &&
      "A turn with calls must follow the user's turn, or results.",
  ),
  rule('gemini.unanswered-call', github('google-gemini/gemini-cli/issues/3814'), ({ body }) =>
    unansweredCall(turnsOf(body)),
  ),
  rule('gemini.unasked-result', github('langchain-ai/langchain/issues/27799'), ({ body }) =>
    unaskedResult(turnsOf(body)),
  ),
  rule(
    'gemini.media-in-result',
    CONVERSION,
    ({ model, body }) =>
      !factsOf(model).isThirdOrLater &&
      partsOf(body).some(({ functionResponse }) => functionResponse?.parts?.length) &&
      `${model} takes no parts in a function's response.`,
  ),
  rule(
    'gemini.missing-signature',
    CONVERSION,
    ({ model, body }) =>
      factsOf(model).isThirdOrLater &&
      toolLoop(turnsOf(body)).some(
        ({ parts, calls }) => calls.length > 0 && !parts.find((part) => part.functionCall).thoughtSignature,
      ) &&
      'The first call of a turn needs its thoughtSignature.',
  ),
  rule(
    'gemini.signature',
    litellm('llms/vertex_ai/gemini/rejected_thought_signature_retry.py'),
    ({ body, signed }) =>
      signed &&
      partsOf(body).some(
        ({ thoughtSignature: each }) => each && !UNSIGNED.includes(each) && !isSignedBy('google', each),
      ) &&
      'A thoughtSignature is corrupted.',
  ),
];

export const gemini = {
  name: 'gemini',
  source: GOOGLE_SDK,
  shape: () => request,
  rules: [...SETTINGS, ...TOOLS, ...TURNS],
};
