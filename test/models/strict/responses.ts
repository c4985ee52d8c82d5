import { z } from 'zod';
import { gpt } from './models.js';
import { OPENAI, SHARED_FIELDS, isGpt, isOpenAi } from './openai.js';
import {
  anyObject,
  byType,
  closed,
  firstOf,
  otherTypes,
  repeated,
  rule,
  tagged,
  textOr,
  through,
  unchecked,
  when,
} from './rule.js';
import { isSignedBy, wasMadeIn } from './signatures.js';
import { OPENAI_SDK, UNCONFIRMED, aiSdk, github, litellm, pydanticAi } from './sources.js';

const markable = unchecked('prompt_cache_breakpoint');
const inputPart = byType(
  tagged('input_text', { text: z.string() }, markable),
  tagged(
    'input_image',
    {},
    {
      ...markable,
      image_url: z.string(),
      file_id: z.string(),
      detail: z.enum(['low', 'high', 'auto', 'original']),
    },
  ),
  tagged('input_file', {}, { ...markable, ...unchecked('detail file_data file_id file_url filename') }),
);
const outputPart = byType(
  tagged('output_text', { text: z.string() }, unchecked('annotations logprobs parsed')),
  tagged('refusal', { refusal: z.string() }),
);

const callable = [
  tagged(
    'function',
    { name: z.string() },
    {
      parameters: anyObject,
      strict: z.boolean(),
      ...unchecked('description allowed_callers defer_loading output_schema async'),
    },
  ),
  tagged('custom', { name: z.string() }, unchecked('description allowed_callers defer_loading format async')),
];
const tool = byType(
  ...callable,
  tagged('namespace', { name: z.string(), description: z.string(), tools: z.array(byType(...callable)) }),
  otherTypes(`file_search computer computer_use_preview web_search web_search_2025_08_26 web_search_preview
    web_search_preview_2025_03_11 mcp code_interpreter programmatic_tool_calling image_generation local_shell shell
    tool_search apply_patch x_search`),
);

const stored = { id: z.string(), status: z.string() };
const call = { call_id: z.string(), name: z.string().min(1) };
const ofCall = { ...stored, ...unchecked('caller namespace async') };
const ofMessage = { ...stored, phase: z.string() };

const item = z.preprocess(
  (value) => ({ ...value, type: value.type ?? (value.role ? 'message' : 'item_reference') }),
  byType(
    z.discriminatedUnion('role', [
      tagged(
        'message',
        { role: z.enum(['user', 'system', 'developer']), content: textOr(inputPart) },
        ofMessage,
      ),
      tagged('message', { role: z.literal('assistant'), content: textOr(outputPart) }, ofMessage),
    ]),
    tagged('item_reference', { id: z.string() }),
    tagged(
      'reasoning',
      { summary: z.array(tagged('summary_text', { text: z.string() })) },
      { ...stored, encrypted_content: z.string(), content: z.array(anyObject) },
    ),
    tagged(
      'function_call',
      { ...call, arguments: z.string() },
      { ...ofCall, ...unchecked('parsed_arguments') },
    ),
    tagged('custom_tool_call', { ...call, input: z.string() }, ofCall),
    ...['function_call_output', 'custom_tool_call_output'].map((type) =>
      tagged(type, { call_id: z.string(), output: textOr(inputPart) }, { ...ofCall, name: z.string() }),
    ),
    tagged('additional_tools', { role: z.literal('developer'), tools: z.array(tool) }, stored),
    otherTypes(`file_search_call computer_call computer_call_output web_search_call tool_search_call tool_search_output
      compaction compaction_trigger configuration_update image_generation_call code_interpreter_call local_shell_call
      local_shell_call_output shell_call shell_call_output apply_patch_call apply_patch_call_output mcp_list_tools
      mcp_approval_request mcp_approval_response mcp_call program program_output`),
  ),
);

const toCount = closed(
  { model: z.string() },
  {
    input: textOr(item),
    instructions: z.string(),
    tools: z.array(tool),
    tool_choice: z.union([
      z.enum(['none', 'auto', 'required']),
      closed({ type: z.string() }, unchecked('name namespace mode tools server_label')),
    ]),
    reasoning: closed(
      {},
      {
        effort: z.string(),
        summary: z.enum(['auto', 'concise', 'detailed']),
        ...unchecked('context generate_summary mode'),
      },
    ),
    text: closed(
      {},
      {
        verbosity: z.enum(['low', 'medium', 'high']),
        format: byType(
          tagged('text'),
          tagged('json_object'),
          tagged('json_schema', { name: z.string(), schema: anyObject }, unchecked('description strict')),
        ),
      },
    ),
    ...unchecked('conversation parallel_tool_calls personality previous_response_id truncation'),
  },
);

const toAnswer = closed(toCount.shape, {
  ...SHARED_FIELDS,
  include: z.array(z.string()),
  max_output_tokens: z.int().min(16),
  stream_options: closed({}, unchecked('include_obfuscation')),
  ...unchecked('background client_metadata context_management max_tool_calls prompt'),
});

const ID_PREFIXES = { message: 'msg', reasoning: 'rs', function_call: 'fc', custom_tool_call: 'ctc' };

const itemsOf = ({ input }, type = /./) =>
  Array.isArray(input) ? input.filter((each) => type.test(each.type)) : [];
const idsOf = (items) => items.map(({ call_id }) => call_id);
const callIds = (body) => idsOf(itemsOf(body, /^(function|custom_tool)_call$/));
const resultIds = (body) => idsOf(itemsOf(body, /^(function|custom_tool)_call_output$/));
const continues = (body) => body.previous_response_id ?? body.conversation ?? body.prompt;

const toolsOf = (body) =>
  [body, ...itemsOf(body, /^(additional_tools|tool_search_output)$/)]
    .flatMap(({ tools }) => tools ?? [])
    .flatMap((each) => [each, ...(each.tools ?? [])]);

const flattened = ({ body, ...request }) => ({
  ...request,
  body,
  tools: toolsOf(body).filter(({ type }) => ['function', 'custom', 'namespace'].includes(type)),
  format: body.text?.format,
  effort: body.reasoning?.effort,
  verbosity: body.text?.verbosity,
  callNames: itemsOf(body, /^function_call$/).map(({ name }) => name),
  callIds: [...callIds(body), ...resultIds(body)],
  chosen: body.tool_choice?.type === 'function' && body.tool_choice.name,
  said: body.input ?? '',
});

export const responses = {
  name: 'responses',
  source: OPENAI_SDK,
  shape: ({ counting }) => (counting ? toCount : toAnswer),
  rules: [
    rule(
      'responses.no-input',
      UNCONFIRMED,
      ({ body }) => !body.input?.length && !continues(body) && 'The request has no input.',
    ),
    rule('responses.unanswered-call', github('openai/codex/issues/93'), ({ body }) =>
      firstOf(callIds(body), (id) => !resultIds(body).includes(id) && `The call ${id} has no output.`),
    ),
    rule(
      'responses.unasked-result',
      github('cline/cline/issues/9288'),
      ({ body }) =>
        !continues(body) &&
        itemsOf(body, /^item_reference$/).length === 0 &&
        firstOf(resultIds(body), (id) => !callIds(body).includes(id) && `The output ${id} answers no call.`),
    ),
    ...when(isOpenAi, [
      rule('responses.item-id', github('openai/codex/issues/33176'), ({ body }) =>
        firstOf(
          itemsOf(body),
          ({ type, id }) =>
            id != null &&
            !new RegExp(`^(?=${ID_PREFIXES[type] ?? ''})[\\w-]{1,64}$`).test(id) &&
            `'${id}' cannot be the id of a ${type}.`,
        ),
      ),
      rule('responses.repeated-item', aiSdk('openai', 'convert-to-openai-responses-input.ts'), ({ body }) => {
        const id = repeated(itemsOf(body).flatMap((each) => each.id ?? []));
        return id && `Two items have the id ${id}.`;
      }),
      rule(
        'responses.file-name',
        UNCONFIRMED,
        ({ body }) =>
          itemsOf(body, /^message$/)
            .flatMap(({ content }) => content)
            .some((part) => part.file_data && !part.filename) && 'An inline file needs a filename.',
      ),
      rule(
        'responses.unstored-reasoning',
        github('vercel/ai/issues/7543'),
        ({ body }) =>
          body.store === false &&
          firstOf(
            itemsOf(body, /^reasoning$/),
            ({ id, encrypted_content }) =>
              id && !encrypted_content && `The item ${id} was not stored, and has no encrypted_content.`,
          ),
      ),
      rule(
        'responses.encrypted-content',
        litellm('llms/github_copilot/responses/transformation.py'),
        ({ body, signed }) =>
          signed &&
          itemsOf(body, /^reasoning$/).some(
            ({ id, encrypted_content: sealed }) =>
              sealed && (!isSignedBy('openai', sealed) || (id && !wasMadeIn(id, sealed))),
          ) &&
          'The encrypted_content of an item could not be verified.',
      ),
      ...through(flattened, OPENAI),
    ]),
    ...when(isGpt, [
      rule(
        'responses.tool-search',
        pydanticAi('providers/openai.py'),
        ({ model, body }) =>
          !gpt(model).toolSearch &&
          toolsOf(body).some(({ type }) => type === 'tool_search') &&
          `${model} does not take tool_search.`,
      ),
    ]),
  ],
};
