import { z } from 'zod';
import { MISTRAL_FIELDS, VARIANTS } from './chat-variants.js';
import { gpt } from './models.js';
import { OPENAI, SHARED_FIELDS, effortInForce, isGpt, isOpenAi } from './openai.js';
import {
  anyObject,
  between,
  byType,
  closed,
  firstOf,
  given,
  rule,
  tagged,
  through,
  unchecked,
  when,
} from './rule.js';
import { MODEL_TABLE, OPENAI_SDK, UNCONFIRMED, aiSdk, github, litellm } from './sources.js';
import { unansweredCall, unaskedResult } from './turns.js';

/** @param extra the fields that a provider adds to an `assistant` message, a `call`, and `anything` in a prompt */
function messageOf({ assistant = {}, call = {}, anything = {} }, moreParts = []) {
  const part = (type, value) =>
    tagged(type, { [type]: value }, { ...anything, ...unchecked('prompt_cache_breakpoint') });
  const text = part('text', z.string());
  const content = (...parts) => z.union([z.string(), z.array(byType(text, ...parts, ...moreParts)).min(1)]);
  const named = { ...anything, name: z.string() };
  const callOf = (type, fields) =>
    tagged(type, { id: z.string(), [type]: fields }, { ...call, index: z.int() });
  return z.discriminatedUnion('role', [
    closed({ role: z.enum(['system', 'developer']), content: content() }, named),
    closed(
      {
        role: z.literal('user'),
        content: content(
          part('image_url', closed({ url: z.string() }, { detail: z.enum(['auto', 'low', 'high']) })),
          part('input_audio', closed({ data: z.base64(), format: z.enum(['wav', 'mp3']) })),
          part('file', closed({}, unchecked('file_data file_id filename'))),
        ),
      },
      named,
    ),
    closed(
      { role: z.literal('assistant') },
      {
        ...named,
        ...assistant,
        content: content(part('refusal', z.string())),
        tool_calls: z
          .array(
            byType(
              callOf(
                'function',
                closed({ name: z.string().min(1), arguments: z.string() }, unchecked('parsed_arguments')),
              ),
              callOf('custom', closed({ name: z.string().min(1), input: z.string() })),
            ),
          )
          .min(1),
      },
    ),
    closed({ role: z.literal('tool'), tool_call_id: z.string(), content: content() }, named),
    closed({ role: z.literal('function'), name: z.string(), content: z.string().nullable() }),
  ]);
}

const toolOf = (extra) =>
  byType(
    tagged(
      'function',
      {
        function: closed(
          { name: z.string() },
          { description: z.string(), parameters: anyObject, strict: z.boolean() },
        ),
      },
      extra,
    ),
    tagged('custom', { custom: closed({ name: z.string() }, unchecked('description format')) }, extra),
  );

const fieldsOf = (message, tool) => [
  { model: z.string(), messages: z.array(message).min(1) },
  {
    ...SHARED_FIELDS,
    tools: z.array(tool).min(1),
    tool_choice: z.union([z.enum(['none', 'auto', 'required']), anyObject]),
    response_format: byType(
      tagged('text'),
      tagged('json_object'),
      tagged('json_schema', {
        json_schema: closed({ name: z.string() }, { schema: anyObject, ...unchecked('description strict') }),
      }),
    ),
    max_tokens: z.int().min(1),
    max_completion_tokens: z.int().min(1),
    n: z.int().min(1).max(128),
    frequency_penalty: between(-2, 2),
    presence_penalty: between(-2, 2),
    seed: z.int(),
    stop: z.union([z.string(), z.array(z.string())]),
    stream_options: closed({}, unchecked('include_usage include_obfuscation')),
    reasoning_effort: z.string(),
    verbosity: z.enum(['low', 'medium', 'high']),
    ...unchecked(
      'audio function_call functions logit_bias logprobs modalities prediction web_search_options',
    ),
  },
];

/** What is in OpenAI's replies, which callers send back as they are. */
const ECHOED = 'annotations audio function_call parsed refusal';
const marks = unchecked('cache_control');

const toOpenAi = closed(...fieldsOf(messageOf({ assistant: unchecked(ECHOED) }), toolOf({})));

const toMistral = closed(
  {
    model: z.string(),
    messages: z
      .array(
        messageOf({ assistant: unchecked('prefix') }, [
          z.looseObject({ type: z.enum(['thinking', 'document_url']) }),
        ]),
      )
      .min(1),
  },
  { tools: z.array(toolOf({})), ...MISTRAL_FIELDS },
);

/** The others pass over a setting that they do not know. */
const toOthers = closed(
  ...fieldsOf(
    messageOf({
      assistant: unchecked(`${ECHOED} reasoning reasoning_content reasoning_details prefix partial`),
      call: unchecked('extra_content'),
      anything: marks,
    }),
    toolOf(marks),
  ),
).loose();

const callsOf = ({ tool_calls }) => (tool_calls ?? []).map(({ id }) => id);

function turnsOf({ messages }) {
  const turns = [];
  for (const message of messages) {
    if (message.role !== 'tool' || turns.at(-1)?.role !== 'tool')
      turns.push({ role: message.role, calls: callsOf(message), results: [] });
    if (message.role === 'tool') turns.at(-1).results.push(message.tool_call_id);
  }
  return turns;
}

const flattened = ({ body, ...request }) => ({
  ...request,
  body,
  tools: (body.tools ?? []).map((tool) => ({ type: tool.type, ...tool[tool.type] })),
  format: body.response_format && { type: body.response_format.type, ...body.response_format.json_schema },
  effort: body.reasoning_effort,
  verbosity: body.verbosity,
  callNames: body.messages.flatMap(({ tool_calls }) => tool_calls ?? []).map((call) => call[call.type].name),
  callIds: body.messages.flatMap(callsOf),
  chosen: body.tool_choice?.function?.name,
  said: body.messages,
});

const REASONING = litellm('llms/openai/chat/gpt_reasoning_transformation.py');

const MODELS = [
  rule(
    'chat.endpoint',
    MODEL_TABLE,
    ({ model }) => !gpt(model).onChat && `${model} is served only by /v1/responses.`,
  ),
  rule(
    'chat.tools-with-reasoning',
    `${github('openai/openai-openapi/issues/541')}; ${github('BerriAI/litellm/pull/34569')}`,
    ({ model, body }) =>
      body.tools &&
      !gpt(model).reasonsWithToolsOnChat &&
      effortInForce(model, body.reasoning_effort) !== 'none' &&
      `${model} takes tools here only with reasoning_effort none. Use /v1/responses.`,
  ),
  rule(
    'chat.max-tokens',
    OPENAI_SDK,
    ({ model, body }) =>
      gpt(model).reasons &&
      body.max_tokens != null &&
      `${model} takes max_completion_tokens, not max_tokens.`,
  ),
  rule(
    'chat.stop',
    `${OPENAI_SDK}; ${REASONING}`,
    ({ model, body }) => body.stop != null && !gpt(model).stop && `${model} does not take stop.`,
  ),
  rule('chat.penalties', aiSdk('openai', 'openai-chat-language-model.ts'), ({ model, body }) => {
    const name = ['frequency_penalty', 'presence_penalty', 'logit_bias'].find((each) => body[each]);
    return name && gpt(model).reasons && `${model} does not take ${name}.`;
  }),
];

export const chat = {
  name: 'chat',
  source: `${OPENAI_SDK}; for Mistral, those of mistralai 3.12.0`,
  shape: (request) => (isOpenAi(request) ? toOpenAi : request.provider === 'mistral' ? toMistral : toOthers),
  rules: [
    rule('chat.unanswered-call', github('pipecat-ai/pipecat/issues/309'), ({ body }) =>
      unansweredCall(turnsOf(body)),
    ),
    rule('chat.unasked-result', github('microsoft/promptflow/pull/3130'), ({ body }) =>
      unaskedResult(turnsOf(body)),
    ),
    rule(
      'chat.empty-assistant',
      OPENAI_SDK,
      ({ body }) =>
        body.messages.some(
          (each) =>
            each.role === 'assistant' &&
            !given(each, ['content', 'tool_calls', 'function_call', 'audio', 'refusal']),
        ) && "An assistant's message needs content or calls.",
    ),
    rule(
      'chat.stream-options',
      OPENAI_SDK,
      ({ body }) => body.stream_options && !body.stream && 'stream_options needs stream: true.',
    ),
    ...when(isOpenAi, [
      rule(
        'chat.tool-count',
        github('zed-industries/zed/issues/42393'),
        ({ body }) => body.tools?.length > 128 && 'At most 128 tools are allowed.',
      ),
      rule(
        'chat.stop-count',
        OPENAI_SDK,
        ({ body: { stop } }) =>
          Array.isArray(stop) && stop.length > 4 && 'At most 4 stop sequences are allowed.',
      ),
      rule('chat.needs-tools', UNCONFIRMED, ({ body }) => {
        const name = given(body, ['tool_choice', 'parallel_tool_calls']);
        return name && !body.tools && `${name} is allowed only with tools.`;
      }),
      rule('chat.speaker-name', github('FlowiseAI/Flowise/issues/2948'), ({ body }) =>
        firstOf(
          body.messages,
          ({ name }) => name != null && !/^[\w-]{1,64}$/.test(name) && `The name '${name}' is not allowed.`,
        ),
      ),
      rule(
        'chat.file-name',
        UNCONFIRMED,
        ({ body }) =>
          body.messages
            .flatMap(({ content }) => content ?? [])
            .some(({ file }) => file?.file_data && !file.filename) && 'An inline file needs a filename.',
      ),
      ...through(flattened, OPENAI),
    ]),
    ...when(isGpt, MODELS),
    ...VARIANTS,
  ],
};
