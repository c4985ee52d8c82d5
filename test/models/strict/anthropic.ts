import { z } from 'zod';
import { allBlocks, ofType } from './claude-prompt.js';
import { CLAUDE } from './claude.js';
import {
  anyObject,
  between,
  byType,
  closed,
  firstOf,
  otherTypes,
  rule,
  tagged,
  textOr,
  unchecked,
  when,
} from './rule.js';
import { ANTHROPIC_SDK, aiSdk, litellm } from './sources.js';

const markable = { cache_control: tagged('ephemeral', {}, { ttl: z.enum(['5m', '1h']), scope: z.string() }) };
const text = tagged('text', { text: z.string() }, { ...markable, ...unchecked('citations') });
const inline = (types) => tagged('base64', { media_type: z.enum(types), data: z.base64() });
const linked = [
  tagged('url', { url: z.url({ protocol: /^https?$/ }) }),
  tagged('file', { file_id: z.string() }),
];
const image = tagged(
  'image',
  { source: byType(inline(['image/jpeg', 'image/png', 'image/gif', 'image/webp']), ...linked) },
  { ...markable, ...unchecked('transformations') },
);
const document = tagged(
  'document',
  { source: byType(inline(['application/pdf']), ...linked, otherTypes('text content')) },
  { ...markable, ...unchecked('citations context title') },
);

const userBlock = byType(
  text,
  image,
  document,
  tagged(
    'tool_result',
    { tool_use_id: z.string() },
    {
      ...markable,
      content: textOr(
        byType(text, image, document, otherTypes('search_result tool_reference browser_state')),
      ),
      is_error: z.boolean(),
      ...unchecked('status toolset_name'),
    },
  ),
  otherTypes('search_result container_upload mcp_tool_result compaction'),
);

const assistantBlock = byType(
  text,
  tagged('thinking', { thinking: z.string(), signature: z.string() }),
  tagged('redacted_thinking', { data: z.string() }),
  tagged(
    'tool_use',
    { id: z.string(), name: z.string().min(1), input: anyObject },
    { ...markable, ...unchecked('caller toolset_name') },
  ),
  otherTypes(`server_tool_use web_search_tool_result web_fetch_tool_result advisor_tool_result code_execution_tool_result
    bash_code_execution_tool_result text_editor_code_execution_tool_result tool_search_tool_result mcp_tool_use
    mcp_tool_result mcp_tool_listing container_upload compaction fallback`),
);

const message = z.discriminatedUnion('role', [
  closed({ role: z.literal('user'), content: textOr(userBlock) }),
  closed({ role: z.literal('assistant'), content: textOr(assistantBlock) }),
  closed(
    { role: z.literal('system') },
    {
      content: textOr(byType(text, otherTypes('tool_addition tool_removal'))),
      output_config: closed({}, { effort: z.string() }),
      clear_at: z.enum(['next_user_message', 'never']),
    },
  ),
]);

const tool = z.union([
  closed(
    { name: z.string(), input_schema: anyObject },
    {
      ...markable,
      type: z.literal('custom'),
      description: z.string(),
      ...unchecked('allowed_callers defer_loading eager_input_streaming input_examples strict'),
    },
  ),
  z.looseObject({ type: z.string().regex(/_\d{8}$|^tool_search_tool_|toolset$/) }),
]);

const shown = { display: z.enum(['summarized', 'omitted', 'updates']), block_binding: anyObject };
export const thinking = z.union([
  byType(
    tagged('enabled', { budget_tokens: z.int() }, shown),
    tagged('adaptive', {}, shown),
    tagged('disabled'),
    tagged('between_tools'),
  ),
  closed({ block_binding: anyObject }),
]);

const format = tagged('json_schema', { schema: anyObject });
export const outputConfig = closed({}, { effort: z.string(), format, task_budget: anyObject });

const oneAtATime = { disable_parallel_tool_use: z.boolean() };
const toCount = closed(
  { model: z.string(), messages: z.array(message).min(1) },
  {
    ...markable,
    system: textOr(text),
    thinking,
    tools: z.array(tool),
    tool_choice: byType(
      tagged('auto', {}, oneAtATime),
      tagged('any', {}, oneAtATime),
      tagged('tool', { name: z.string() }, oneAtATime),
      tagged('none'),
    ),
    output_config: outputConfig,
    output_format: format,
    ...unchecked('billing_policy compaction context_management mcp_servers speed'),
  },
);

const toAnswer = closed(
  { ...toCount.shape, max_tokens: z.int().min(0) },
  {
    metadata: closed({}, { user_id: z.string() }),
    service_tier: z.enum(['auto', 'standard_only']),
    stop_sequences: z.array(z.string()),
    stream: z.boolean(),
    temperature: between(0, 1),
    top_p: between(0, 1),
    top_k: z.int().min(0),
    ...unchecked('container diagnostics fallback_credit_token fallbacks inference_geo safeguards thread'),
  },
);

const inMessages = (field) => (body) => body.messages.some((each) => each[field]);

/** A feature, how to see it in a body, and the betas of which it needs one. */
const BETA_ONLY = [
  ['context_management', (body) => body.context_management, /context-management-|compact-/],
  ['compaction', (body) => body.compaction, /compact-/],
  ['mcp_servers', (body) => body.mcp_servers?.length, /mcp-client-/],
  ['fallbacks', (body) => body.fallbacks, /server-side-fallback-/],
  ['thread', (body) => body.thread, /message-threads-/],
  ['output_format', (body) => body.output_format, /structured-outputs-/],
  ['task_budget', (body) => body.output_config?.task_budget, /task-budgets-/],
  ['block_binding', (body) => body.thinking?.block_binding, /thinking-binding-controls-/],
  ['display: updates', (body) => body.thinking?.display === 'updates', /thinking-display-updates-/],
  ['clear_at', inMessages('clear_at'), /mid-conversation-system-clear-at-/],
  [
    "A message's output_config",
    inMessages('output_config'),
    /mid-conversation-output-config-|per-turn-control-/,
  ],
  [
    'A change of tools',
    (body) => allBlocks(body).some(({ type }) => /^tool_(addition|removal)$/.test(type)),
    /mid-conversation-tool-changes-|inline-tools-/,
  ],
];

export const anthropic = {
  name: 'anthropic',
  source: ANTHROPIC_SDK,
  shape: ({ counting }) => (counting ? toCount : toAnswer),
  rules: [
    rule(
      'anthropic.version',
      ANTHROPIC_SDK,
      ({ headers }) => !headers['anthropic-version'] && 'The header anthropic-version is required.',
    ),
    rule(
      'anthropic.beta',
      `${ANTHROPIC_SDK}; ${aiSdk('anthropic', 'anthropic-messages-language-model.ts')}`,
      ({ body, headers }) =>
        firstOf(
          BETA_ONLY,
          ([name, isUsed, beta]) =>
            isUsed(body) &&
            !beta.test(headers['anthropic-beta'] ?? '') &&
            `${name} needs its anthropic-beta header.`,
        ),
    ),
    rule('anthropic.call-id', litellm('llms/anthropic/common_utils.py'), ({ body }) =>
      firstOf(
        ofType(allBlocks(body), 'tool_use'),
        ({ id }) => !/^[\w-]+$/.test(id) && `The call id '${id}' is not allowed.`,
      ),
    ),
    ...when(({ model }) => model.includes('claude'), CLAUDE),
  ],
};
