// What Claude refuses, wherever it is served. These rules read a Messages request.
import { allBlocks, blocksIn, conversationOf, insideResults, ofType, turnsOf } from './claude-prompt.js';
import {
  anywhere,
  invalidNode,
  isRecursive,
  nodesOf,
  notAnObject,
  openObject,
  optionalIn,
  usesAny,
} from './json-schema.js';
import { claude } from './models.js';
import { firstOf, given, repeated, rule, when, words } from './rule.js';
import { isSignedBy, wasMadeIn } from './signatures.js';
import {
  ANTHROPIC_SDK,
  MODEL_TABLE,
  UNCONFIRMED,
  aiSdk,
  claudeReference,
  github,
  litellm,
  pydanticAi,
} from './sources.js';
import { toolLoop, unansweredCall, unaskedResult } from './turns.js';

const CAPABILITIES = aiSdk('anthropic', 'getModelCapabilities');
const TRANSFORMATION = litellm('llms/anthropic/chat/transformation.py');
const BLANKS_MEASURED = github('experientiallabs/experiential/pull/804');
const FORMATS = words('date-time time date duration email hostname uri ipv4 ipv6 uuid');

const thinks = ({ thinking }) => ['enabled', 'adaptive'].includes(thinking?.type);
const forcesTool = ({ tool_choice }) => ['any', 'tool'].includes(tool_choice?.type);
const lastTurn = (body) => turnsOf(body).at(-1);
const inputSchemas = ({ tools }) => (tools ?? []).flatMap((tool) => tool.input_schema ?? []);
const strictSchemas = ({ tools, output_config, output_format }) => [
  ...inputSchemas({ tools: tools?.filter((tool) => tool.strict) }),
  ...[output_config?.format, output_format].flatMap((format) => format?.schema ?? []),
];

const SETTINGS = [
  rule(
    'claude.max-tokens',
    CAPABILITIES,
    ({ model, body }) =>
      body.max_tokens > claude(model).maxOutput && `max_tokens is above ${claude(model).maxOutput}.`,
  ),
  rule('claude.sampling', claudeReference('error-codes.md'), ({ model, body }) => {
    const name = given(body, ['temperature', 'top_p', 'top_k']);
    return name && !claude(model).sampling && `${model} does not take ${name}.`;
  }),
  rule(
    'claude.one-sampler',
    claudeReference('model-migration.md'),
    ({ model, body }) =>
      body.temperature != null &&
      body.top_p != null &&
      !claude(model).bothSamplers &&
      'Give temperature or top_p, not both.',
  ),
  rule(
    'claude.sampling-with-thinking',
    aiSdk('anthropic', 'anthropic-messages-language-model.ts'),
    ({ body }) =>
      thinks(body) &&
      ((body.temperature ?? 1) !== 1 || body.top_k != null || (body.top_p ?? 1) < 0.95) &&
      'With thinking, temperature must be 1, top_p at least 0.95, and top_k unset.',
  ),
  rule(
    'claude.thinking-type',
    `${CAPABILITIES}; ${MODEL_TABLE}`,
    ({ model, body: { thinking } }) =>
      thinking?.type &&
      !claude(model).thinking.includes(thinking.type) &&
      `${model} does not take thinking of type ${thinking.type}.`,
  ),
  rule('claude.thinking-budget', ANTHROPIC_SDK, ({ body: { thinking, max_tokens }, headers }) => {
    const spansTurns = headers['anthropic-beta']?.includes('interleaved-thinking');
    const budget = thinking?.budget_tokens;
    return (
      (budget < 1024 || (budget >= max_tokens && !spansTurns)) &&
      'budget_tokens must be at least 1024, and below max_tokens.'
    );
  }),
  rule('claude.effort', `${MODEL_TABLE}; ${pydanticAi('profiles/anthropic.py')}`, ({ model, body }) => {
    const effort = body.output_config?.effort;
    return (
      effort && !claude(model).efforts.includes(effort) && `${model} does not take the effort ${effort}.`
    );
  }),
  rule(
    'claude.top-effort-needs-thinking',
    CAPABILITIES,
    ({ model, body }) =>
      claude(model).topEffortsNeedThinking &&
      ['disabled', 'between_tools'].includes(body.thinking?.type) &&
      ['xhigh', 'max'].includes(body.output_config?.effort) &&
      'An effort above high needs adaptive thinking.',
  ),
  rule(
    'claude.blank-stop',
    TRANSFORMATION,
    ({ body }) => body.stop_sequences?.some((stop) => !stop.trim()) && 'A stop sequence is only whitespace.',
  ),
];

const TOOLS = [
  rule('claude.tool-name', TRANSFORMATION, ({ body }) =>
    firstOf(
      body.tools ?? [],
      ({ name }) =>
        name !== undefined && !/^[\w-]{1,128}$/.test(name) && `The tool name '${name}' is not allowed.`,
    ),
  ),
  rule('claude.repeated-tool', github('danny-avila/LibreChat/issues/13162'), ({ body }) => {
    const name = repeated((body.tools ?? []).flatMap((tool) => tool.name ?? []));
    return name && `Two tools are named ${name}.`;
  }),
  rule(
    'claude.all-deferred',
    UNCONFIRMED,
    ({ body: { tools } }) =>
      tools?.length > 0 &&
      tools.every((tool) => tool.defer_loading) &&
      'At least one tool must not be deferred.',
  ),
  rule(
    'claude.forced-tool',
    CAPABILITIES,
    ({ model, body }) =>
      forcesTool(body) && !claude(model).forcedTools && `${model} cannot be made to call a tool.`,
  ),
  rule(
    'claude.forced-tool-with-thinking',
    pydanticAi('profiles/anthropic.py'),
    ({ body }) =>
      forcesTool(body) &&
      body.thinking?.type === 'enabled' &&
      'A thinking budget cannot go with a forced tool.',
  ),
  rule(
    'claude.chosen-tool',
    UNCONFIRMED,
    ({ body }) =>
      forcesTool(body) &&
      !body.tools?.some(({ name }) => name === (body.tool_choice.name ?? name)) &&
      'tool_choice asks for a tool that is not in tools.',
  ),
];

const SCHEMAS = [
  rule(
    'claude.input-schema',
    `${ANTHROPIC_SDK}; ${github('nspady/google-calendar-mcp/issues/39')}`,
    ({ body }) =>
      firstOf(inputSchemas(body), (schema) => notAnObject(schema) || usesAny('oneOf anyOf allOf')(schema)),
  ),
  rule('claude.valid-schema', ANTHROPIC_SDK, ({ body }) =>
    anywhere([...inputSchemas(body), ...strictSchemas(body)], invalidNode),
  ),
  rule(
    'claude.structured-output',
    CAPABILITIES,
    ({ model, body }) =>
      strictSchemas(body).length > 0 &&
      !claude(model).structuredOutput &&
      `${model} has no structured outputs.`,
  ),
  rule('claude.strict-objects', claudeReference('tool-use-concepts.md'), ({ body }) =>
    anywhere(strictSchemas(body), openObject),
  ),
  rule(
    'claude.strict-keywords',
    `${TRANSFORMATION}; ${claudeReference('tool-use-concepts.md')}`,
    ({ body }) =>
      anywhere(
        strictSchemas(body),
        (node) =>
          usesAny(`minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength maxItems uniqueItems
        contains minContains maxContains prefixItems minProperties maxProperties patternProperties propertyNames
        dependentRequired dependentSchemas unevaluatedProperties if then else not oneOf`)(node) ||
          (node.minItems > 1 && 'minItems may only be 0 or 1.') ||
          (node.format && !FORMATS.includes(node.format) && `The format ${node.format} is not supported.`),
      ),
  ),
  rule(
    'claude.strict-recursion',
    claudeReference('tool-use-concepts.md'),
    ({ body }) => strictSchemas(body).some((schema) => isRecursive(schema)) && 'A schema refers to itself.',
  ),
  rule(
    'claude.strict-optionals',
    aiSdk('anthropic', 'supports-native-structured-output-schema.ts'),
    ({ body }) =>
      strictSchemas(body).flatMap(nodesOf).flatMap(optionalIn).length > 24 &&
      'The schemas have more than 24 optional properties.',
  ),
];

const prompt = ({ system, messages }) => [{ role: 'system', content: system }, ...messages];

const TEXT = [
  rule(
    'claude.empty-text',
    BLANKS_MEASURED,
    ({ body }) =>
      prompt(body).some(({ content }) => ofType(blocksIn(content || []), 'text').some(({ text }) => !text)) &&
      'A text block is empty.',
  ),
  rule(
    'claude.blank-text',
    BLANKS_MEASURED,
    ({ body }) =>
      prompt(body).some(
        ({ content }) => content?.length > 0 && blocksIn(content).every(({ text }) => text?.trim() === ''),
      ) && 'A message is only whitespace.',
  ),
  rule('claude.empty-message', `${BLANKS_MEASURED}; ${ANTHROPIC_SDK}`, ({ body: { messages } }) =>
    firstOf(
      messages,
      ({ role, content, output_config }, index) =>
        role !== 'assistant' &&
        !content?.length &&
        !output_config?.effort &&
        `messages.${index} has no content.`,
    ),
  ),
  rule(
    'claude.empty-error',
    github('aws-samples/sample-multi-agent-orchestration-chat-on-agentcore/issues/15'),
    ({ body }) =>
      ofType(allBlocks(body), 'tool_result').some(({ is_error, content }) => is_error && !content?.length) &&
      'A result that is an error needs content.',
  ),
];

const TURNS = [
  rule(
    'claude.system-message',
    `${claudeReference('prompt-caching.md')}; ${MODEL_TABLE}`,
    ({ model, body }) =>
      body.messages.some(({ role }) => role === 'system') &&
      !claude(model).systemMessages &&
      `${model} takes no system message in messages.`,
  ),
  rule('claude.system-message-place', claudeReference('prompt-caching.md'), ({ body }) =>
    firstOf(turnsOf(body), ({ role }, index, turns) => {
      const [before, after] = [turns[index - 1], turns[index + 1]];
      const follows = before?.role === 'user' || before?.blocks.at(-1)?.type.endsWith('_tool_result');
      return (
        role === 'system' &&
        (!follows || after?.role === 'user') &&
        "A system message must follow the user's turn, and be last or come before the assistant's."
      );
    }),
  ),
  rule(
    'claude.first-turn',
    claudeReference('error-codes.md'),
    ({ body }) =>
      !body.thread &&
      turnsOf(body)[0]?.role !== 'user' &&
      allBlocks(body)[0]?.type !== 'compaction' &&
      "The first message must be the user's.",
  ),
  ...when(
    ({ body, counting }) =>
      !counting && lastTurn(body)?.role === 'assistant' && lastTurn(body).blocks.at(-1)?.type === 'text',
    [
      rule(
        'claude.prefill',
        MODEL_TABLE,
        ({ model }) => !claude(model).prefill && `${model} needs the last message to be the user's.`,
      ),
      rule(
        'claude.prefill-with-thinking',
        UNCONFIRMED,
        ({ body }) => thinks(body) && 'An answer cannot be prefilled when thinking is on.',
      ),
      rule(
        'claude.prefill-whitespace',
        litellm('litellm_core_utils/prompt_templates/factory.py'),
        ({ body }) =>
          /\s$/.test(lastTurn(body).blocks.at(-1).text) && 'A prefilled answer cannot end in whitespace.',
      ),
    ],
  ),
  rule('claude.repeated-call-id', github('trycua/cua/issues/524'), ({ body }) => {
    const id = repeated(turnsOf(body).flatMap(({ calls }) => calls));
    return id && `Two calls have the id ${id}.`;
  }),
  rule('claude.unanswered-call', github('lidge-jun/opencodex/issues/620'), ({ body }) =>
    unansweredCall(turnsOf(body)),
  ),
  rule(
    'claude.unasked-result',
    pydanticAi('_agent_graph.py'),
    ({ body }) => !body.thread && unaskedResult(turnsOf(body)),
  ),
  rule(
    'claude.results-first',
    UNCONFIRMED,
    ({ body }) =>
      turnsOf(body).some(({ blocks, results }) =>
        blocks.slice(results.length).some(({ type }) => type === 'tool_result'),
      ) && 'Results must come first in their turn.',
  ),
  rule('claude.thinking-first', github('anomalyco/opencode/issues/6176'), ({ body }) => {
    const first = toolLoop(turnsOf(body)).find(({ role }) => role === 'assistant');
    return (
      body.thinking?.type === 'enabled' &&
      first?.calls.length > 0 &&
      !first.blocks[0].type.endsWith('thinking') &&
      'With a thinking budget, the turn that began a tool loop must start with its thinking block.'
    );
  }),
];

const SIGNATURES = [
  rule(
    'claude.signature',
    github('anthropics/anthropic-sdk-python/issues/1598'),
    ({ body, signed }) =>
      ofType(allBlocks(body), 'thinking').some(
        ({ signature, thinking }) => !signature || (signed && !isSignedBy('anthropic', signature, thinking)),
      ) && 'A thinking block has an invalid signature.',
  ),
  rule(
    'claude.bound-thinking',
    `${github('anomalyco/opencode/issues/48637')}; ${aiSdk('anthropic', 'docs')}`,
    ({ model, body, signed }) =>
      signed &&
      claude(model).bindsThinking &&
      body.thinking?.block_binding?.prefix_mismatch_behavior !== 'drop_block' &&
      turnsOf(body).some(({ blocks }, index, turns) =>
        ofType(blocks, 'thinking').some(
          ({ signature }) => !wasMadeIn(conversationOf(body, turns.slice(0, index)), signature),
        ),
      ) &&
      'The system prompt, the tools or the messages before a thinking block have changed.',
  ),
];

const marksOf = (body) =>
  [...(body.tools ?? []), ...blocksIn(body.system), ...allBlocks(body), body].flatMap(
    ({ cache_control }) => cache_control ?? [],
  );

export const CACHE_MARKS = [
  rule(
    'claude.mark-count',
    github('tghamm/Anthropic.SDK/issues/50'),
    ({ body }) => marksOf(body).length > 4 && 'At most 4 blocks may have cache_control.',
  ),
  rule(
    'claude.mark-order',
    github('vellum-ai/vellum-assistant/pull/22191'),
    ({ body }) =>
      marksOf(body).some(
        ({ ttl }, index, marks) => ttl === '1h' && index > 0 && marks[index - 1].ttl !== '1h',
      ) && 'A mark for an hour cannot follow one for five minutes.',
  ),
  rule(
    'claude.mark-in-result',
    UNCONFIRMED,
    ({ body }) =>
      insideResults(body).some((block) => block.cache_control) &&
      'cache_control belongs on the tool_result, not on its content.',
  ),
  rule(
    'claude.mark-on-deferred',
    pydanticAi('models/anthropic.py'),
    ({ body }) =>
      body.tools?.some((tool) => tool.defer_loading && tool.cache_control) &&
      'A deferred tool cannot have cache_control.',
  ),
];

export const CLAUDE = [...SETTINGS, ...TOOLS, ...SCHEMAS, ...TEXT, ...TURNS, ...SIGNATURES, ...CACHE_MARKS];
