// Where other providers of chat completions differ from OpenAI.
import { CACHE_MARKS } from './claude.js';
import { between, firstOf, rule, unchecked, when } from './rule.js';
import { github, litellm } from './sources.js';

/** Those of Mistral's SDK, and `stream_options`, which Mistral is not known to refuse. */
export const MISTRAL_FIELDS = {
  temperature: between(0, 1.5),
  top_p: between(0, 1),
  ...unchecked(`frequency_penalty guardrails logprobs max_tokens metadata min_tokens n parallel_tool_calls prediction
    presence_penalty prompt_cache_key prompt_logprobs prompt_mode random_seed reasoning_effort repetition_penalty
    response_format safe_prompt service_tier stop stream stream_options tool_choice top_k top_logprobs
    top_prompt_logprobs`),
};

const MISTRAL_VALIDATOR = 'mistral-common 1.13.1, protocol/instruct/validator.py';
const MOONSHOT = litellm('llms/moonshot/chat/transformation.py');

const at =
  (name) =>
  ({ provider }) =>
    provider === name;
const callers = ({ messages }) => messages.filter(({ tool_calls }) => tool_calls);

const MISTRAL = [
  rule('mistral.call-id', github('avante-corp/avante.nvim/pull/2951'), ({ body }) =>
    firstOf(
      callers(body).flatMap(({ tool_calls }) => tool_calls),
      ({ id }) => !/^[a-zA-Z\d]{9}$/.test(id) && `The call id '${id}' must be nine letters and digits.`,
    ),
  ),
  // Mistral's own validator has since let a user follow a tool. Its hosted API was last seen to refuse that.
  rule(
    'mistral.role-order',
    `${MISTRAL_VALIDATOR}; ${github('datapizza-labs/datapizza-ai/issues/98')}`,
    ({ body: { messages } }) =>
      firstOf(messages, ({ role }, index) => {
        const pair = `${role} after ${messages[index - 1]?.role}`;
        return (
          /^(developer|system after (assistant|tool)|user after tool)/.test(pair) &&
          `Unexpected role: ${pair}.`
        );
      }),
  ),
  rule('mistral.last-turn', github('0xPlaygrounds/rig/pull/1130'), ({ body }) => {
    const { role, prefix } = body.messages.at(-1);
    return (
      !['user', 'tool'].includes(role) &&
      !prefix &&
      "The last message must be a user's, a tool's, or a prefix."
    );
  }),
  rule(
    'mistral.empty-assistant',
    litellm('llms/mistral/chat/transformation.py'),
    ({ body }) =>
      body.messages.some(
        ({ role, content, tool_calls }) => role === 'assistant' && !content && !tool_calls,
      ) && "An assistant's message cannot be empty.",
  ),
];

const XAI = [
  rule('xai.settings', litellm('llms/xai/chat/transformation.py'), ({ model, body }) => {
    const name = ['stop', 'frequency_penalty', 'presence_penalty'].find((each) => body[each]);
    return (
      name &&
      /grok-(4|code)/.test(model) &&
      !model.includes('non-reasoning') &&
      `${model} does not take ${name}.`
    );
  }),
];

const deepseekThinks = ({ model, body }) =>
  body.thinking ? body.thinking.type === 'enabled' : /reasoner|-v4|flash/.test(model);

const DEEPSEEK = [
  rule('deepseek.reasoning-content', github('abhigyanpatwari/GitNexus/issues/43'), (request) => {
    const { messages } = request.body;
    const loop = messages.slice(messages.findLastIndex(({ role }) => role === 'user') + 1);
    return (
      deepseekThinks(request) &&
      callers({ messages: loop }).some((each) => each.reasoning_content == null) &&
      'In thinking mode, a message with calls needs its reasoning_content.'
    );
  }),
  rule(
    'deepseek.json-word',
    github('browserbase/stagehand/issues/1204'),
    ({ body }) =>
      body.response_format?.type === 'json_object' &&
      !/json/i.test(JSON.stringify(body.messages)) &&
      'json_object needs the word JSON in a message.',
  ),
  rule(
    'deepseek.json-schema',
    github('llm-exe/llm-exe/issues/662'),
    ({ body }) => body.response_format?.type === 'json_schema' && 'response_format cannot be json_schema.',
  ),
];

const kimiThinks = ({ model, body }) =>
  body.thinking?.type !== 'disabled' && /thinking|k2\.[5-9]|k[3-9]/.test(model);

const KIMI = [
  rule(
    'kimi.reasoning-content',
    github('charmbracelet/crush/issues/2696'),
    (request) =>
      kimiThinks(request) &&
      callers(request.body).some((each) => !each.reasoning_content) &&
      'In thinking mode, a message with calls needs reasoning_content that is not empty.',
  ),
  rule('kimi.temperature', MOONSHOT, (request) => {
    const temperature = request.body.temperature ?? 1;
    return (
      (temperature > 1 || (temperature < 1 && kimiThinks(request))) &&
      `${request.model} does not take the temperature ${temperature}.`
    );
  }),
  rule('kimi.forced-tool', MOONSHOT, (request) => {
    const choice = request.body.tool_choice;
    const isRefused =
      choice === 'required' ? !/k[3-9]/.test(request.model) : choice?.function && kimiThinks(request);
    return isRefused && `${request.model} does not take this tool_choice.`;
  }),
];

export const VARIANTS = [
  ...when(at('mistral'), MISTRAL),
  ...when(at('xai'), XAI),
  ...when(at('deepseek'), DEEPSEEK),
  ...when(at('kimi'), KIMI),
  // OpenRouter fits the settings to the model, but passes cache marks on as they are.
  ...when(({ provider, model }) => provider === 'openrouter' && model.includes('claude'), CACHE_MARKS),
];
