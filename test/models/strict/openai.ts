// What OpenAI refuses on both of its protocols.
import { z } from 'zod';
import {
  anywhere,
  hasType,
  invalidNode,
  notAnObject,
  openObject,
  optionalIn,
  usesAny,
} from './json-schema.js';
import { gpt } from './models.js';
import { between, firstOf, given, rule, unchecked, when } from './rule.js';
import { MODEL_TABLE, OPENAI_SDK, UNCONFIRMED, aiSdk, github } from './sources.js';

const CAPABILITIES = aiSdk('openai', 'openai-language-model-capabilities.ts');
const STRICT_MODE = 'openai 6.49.0, lib/transform.ts';

export const isOpenAi = ({ provider }) => ['openai', 'azure'].includes(provider);
export const isGpt = (request) => isOpenAi(request) && gpt(request.model);
export const effortInForce = (model, effort) => effort ?? gpt(model).defaultEffort;

export const SHARED_FIELDS = {
  metadata: z.record(z.string().max(64), z.string().max(512)),
  parallel_tool_calls: z.boolean(),
  // Unconfirmed: the SDK gives no limit.
  prompt_cache_key: z.string().max(64),
  safety_identifier: z.string().max(64),
  service_tier: z.enum(['auto', 'default', 'flex', 'scale', 'priority']),
  store: z.boolean(),
  stream: z.boolean(),
  temperature: between(0, 2),
  top_logprobs: z.int().min(0).max(20),
  top_p: between(0, 1),
  user: z.string(),
  ...unchecked('moderation prompt_cache_options prompt_cache_retention'),
};

const parametersOf = ({ tools }) => tools.flatMap(({ parameters }) => parameters ?? []);
const strictSchemas = ({ tools, format }) =>
  [...tools, format ?? {}].flatMap((each) => (each.strict && (each.parameters ?? each.schema)) || []);

/**
 * These read a request that also has `tools` (flat, as Responses writes them), `format` (likewise), `effort`,
 * `verbosity`, `callIds`, `callNames`, `chosen` (the name of a forced tool) and `said` (the messages).
 */
export const OPENAI = [
  rule('openai.name', OPENAI_SDK, ({ tools, format }) =>
    firstOf(
      [...tools, format ?? {}],
      ({ name }) => name !== undefined && !/^[\w-]{1,64}$/.test(name) && `The name '${name}' is not allowed.`,
    ),
  ),
  rule(
    'openai.call-id',
    `${github('jin-bo/agentao/pull/321')}; ${github('RooCodeInc/Roo-Code/pull/10763')}`,
    ({ callIds }) =>
      firstOf(
        callIds,
        (id) => (!id || id.length > 64) && `The call id '${id}' must have 1 to 64 characters.`,
      ),
  ),
  rule('openai.call-name', github('mcp-use/mcp-use/issues/90'), ({ callNames }) =>
    firstOf(callNames, (name) => !/^[\w-]+$/.test(name) && `A call cannot be named '${name}'.`),
  ),
  rule(
    'openai.chosen-tool',
    UNCONFIRMED,
    ({ tools, chosen }) =>
      chosen &&
      !tools.some(({ name }) => name === chosen) &&
      `tool_choice names ${chosen}, which is not in tools.`,
  ),
  rule('openai.parameters', github('langchain-ai/langchainjs/issues/9804'), (request) =>
    firstOf(
      parametersOf(request),
      (schema) =>
        Object.keys(schema).length > 0 &&
        (notAnObject(schema) || usesAny('oneOf anyOf allOf enum not')(schema)),
    ),
  ),
  rule('openai.valid-schema', OPENAI_SDK, (request) =>
    anywhere([...parametersOf(request), request.format?.schema], invalidNode),
  ),
  rule('openai.array-items', github('PrefectHQ/fastmcp/issues/2464'), (request) =>
    anywhere(
      parametersOf(request),
      (node) => hasType(node, 'array') && node.items === undefined && 'An array needs items.',
    ),
  ),
  rule('openai.strict-root', STRICT_MODE, (request) =>
    firstOf(strictSchemas(request), (schema) => notAnObject(schema) || usesAny('anyOf')(schema)),
  ),
  rule('openai.strict-objects', STRICT_MODE, (request) => anywhere(strictSchemas(request), openObject)),
  rule('openai.strict-required', github('vercel/ai/issues/6484'), (request) =>
    anywhere(
      strictSchemas(request),
      (node) => optionalIn(node).length > 0 && `In strict mode ${optionalIn(node)} must be required.`,
    ),
  ),
  rule('openai.strict-keywords', STRICT_MODE, (request) =>
    anywhere(
      strictSchemas(request),
      usesAny(`allOf oneOf not if then else contains minContains maxContains dependentRequired
      dependentSchemas minProperties maxProperties patternProperties propertyNames unevaluatedItems unevaluatedProperties
      uniqueItems`),
    ),
  ),
  rule(
    'openai.json-word',
    OPENAI_SDK,
    ({ format, said }) =>
      format?.type === 'json_object' &&
      !/json/i.test(JSON.stringify(said)) &&
      'json_object needs the word JSON in a message.',
  ),
  ...when(isGpt, [
    rule(
      'openai.effort',
      `${MODEL_TABLE}; ${CAPABILITIES}`,
      ({ model, effort }) =>
        effort && !gpt(model).efforts.includes(effort) && `${model} does not take the effort ${effort}.`,
    ),
    rule('openai.sampling', CAPABILITIES, ({ model, body, effort }) => {
      const { reasons, samplesWithoutEffort } = gpt(model);
      const name =
        ['temperature', 'top_p'].find((each) => (body[each] ?? 1) !== 1) ??
        given(body, ['top_logprobs']) ??
        (body.logprobs && 'logprobs');
      return (
        name &&
        reasons &&
        !(samplesWithoutEffort && effortInForce(model, effort) === 'none') &&
        `${model} does not take ${name} while it reasons.`
      );
    }),
    rule(
      'openai.verbosity',
      github('google-deepmind/concordia/issues/164'),
      ({ model, verbosity }) =>
        (verbosity ?? 'medium') !== 'medium' &&
        !gpt(model).verbosity &&
        `${model} takes only medium verbosity.`,
    ),
    rule(
      'openai.custom-tool',
      UNCONFIRMED,
      ({ model, tools }) =>
        tools.some(({ type }) => type === 'custom') &&
        !gpt(model).customTools &&
        `${model} takes no custom tools.`,
    ),
  ]),
];
