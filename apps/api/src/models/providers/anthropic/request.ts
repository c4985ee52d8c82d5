// What a Messages request may hold, betas included.
import { COMPACTION } from '../inspection/allowances.js';
import { CACHE_MARK } from '../inspection/cache-marks.js';
import { DOCUMENT, IMAGE, file } from '../inspection/media.js';
import {
  FREE,
  LINKED,
  PLAIN,
  STORED,
  UNBOUNDED,
  byType,
  list,
  noted,
  object,
  recursive,
  text,
  textOr,
  type Table,
} from '../inspection/shapes.js';
import { textAt } from '../reply-fields.js';
import { LISTED_TOOLS, TOOL, mcpServer } from './tools.js';

const IMAGE_SOURCE = byType({
  base64: object('media_type', { data: file('image/*') }),
  url: object('', { url: IMAGE }),
  file: object('', { file_id: IMAGE }),
});

const ADDED_TOOL = byType({
  'tool_reference mcp_tool_reference': object('name server_name', {}, ({ name }, found) => found.tool(name)),
  mcp_toolset_reference: object('server_name', {}, mcpServer),
  tool_definition: object('', { definition: TOOL }),
});

const SERVER_TOOLS =
  'web_search web_fetch advisor code_execution bash_code_execution text_editor_code_execution tool_search'.split(
    ' ',
  );
const ofServerTools = (ending: string) => SERVER_TOOLS.map((tool) => tool + ending).join(' ');

const BLOCK = recursive((block) => {
  const content = textOr(list(block));
  const serverResult = byType({
    [ofServerTools('_tool_result_error')]: object('error_code error_message'),
    web_search_result: object('encrypted_content title url page_age'),
    web_fetch_result: object('url retrieved_at', { content: block }),
    'advisor_result advisor_redacted_result': object('text encrypted_content stop_reason'),
    'code_execution_result encrypted_code_execution_result bash_code_execution_result': object(
      'return_code stdout stderr encrypted_stdout',
      { content: list(object('type file_id')) },
    ),
    text_editor_code_execution_view_result: object(
      'content file_type num_lines start_line total_lines',
      {},
      ({ file_type }, found) => {
        if (file_type === 'image') found.contents.images++;
        else if (file_type !== 'text') found.linked();
      },
    ),
    text_editor_code_execution_create_result: object('is_file_update'),
    text_editor_code_execution_str_replace_result: object('lines new_lines new_start old_lines old_start'),
    tool_search_tool_search_result: object('', { tool_references: list(block) }),
  });
  return byType(
    {
      text: object('text', { 'citations parsed_output parsed': FREE }),
      image: object('', { source: IMAGE_SOURCE, transformations: object('oversized_image') }),
      document: object('title context', {
        citations: object('enabled'),
        source: byType({
          base64: object('media_type', { data: DOCUMENT }),
          text: object('media_type data'),
          content: object('', { content }),
          url: object('', { url: LINKED }),
          file: object('', { file_id: LINKED }),
        }),
      }),
      search_result: object('source title', { content, citations: object('enabled') }),
      'thinking redacted_thinking': object('thinking signature data'),
      'tool_use server_tool_use mcp_tool_use': object('id name server_name toolset_name', { input: FREE }),
      'tool_result mcp_tool_result': object('tool_use_id is_error status toolset_name', { content }),
      [ofServerTools('_tool_result')]: object('tool_use_id', {
        content: { ...serverResult, items: serverResult },
      }),
      tool_reference: object('tool_name'),
      browser_state: object('', { 'tabs state_changes': FREE }),
      container_upload: object('', { file_id: LINKED }),
      compaction: object('content encrypted_content signature', { tool_changes: list(block) }),
      tool_addition: object('', { tool: ADDED_TOOL }),
      tool_removal: object('', { tool: object('type name server_name') }),
      mcp_tool_listing: object('mcp_server_name', { tools: LISTED_TOOLS }),
      fallback: object('', { 'from to': object('model'), trigger: FREE }),
    },
    // A client that assembles a streamed reply leaves `index` in its blocks.
    { cache_control: CACHE_MARK, caller: object('type tool_id'), index: PLAIN },
  );
});

const CONTENT = textOr(list(BLOCK));
const FORMAT = object('type', { schema: FREE });
const OUTPUT_CONFIG = object('effort', { format: FORMAT, task_budget: object('type total remaining') });
const AMOUNT = textOr(object('type value'));

export const THINKING = object('type budget_tokens display', {
  block_binding: object('prefix_mismatch_behavior'),
});

const CONTEXT_EDIT = byType({
  clear_thinking_20251015: object('', { keep: AMOUNT }),
  clear_tool_uses_20250919: object('clear_tool_inputs exclude_tools', {
    'clear_at_least keep trigger': AMOUNT,
  }),
  compact_20260112: object('instructions pause_after_compaction', { trigger: AMOUNT }, (_edit, found) =>
    found.hosted(COMPACTION),
  ),
});

const FALLBACK = object(
  'model max_tokens speed',
  { thinking: THINKING, output_config: OUTPUT_CONFIG },
  ({ model, speed }, found) => {
    const terms = typeof speed === 'string' ? { speed } : undefined;
    found.fallback({ model: textAt(model), terms, afterwards: true });
  },
);

/** The members that Bedrock also takes, for these models, beside its own. */
export const MODEL_FIELDS: Table = {
  'temperature top_k top_p stop_sequences anthropic_beta anthropic_version': PLAIN,
  system: CONTENT,
  tools: list(TOOL),
  tool_choice: object('type name disable_parallel_tool_use'),
  mcp_servers: list(
    object(
      'type name url authorization_token',
      { tool_configuration: object('allowed_tools enabled') },
      mcpServer,
    ),
  ),
  thinking: THINKING,
  output_config: OUTPUT_CONFIG,
  output_format: FORMAT,
  cache_control: CACHE_MARK,
  context_management: object('', { edits: list(CONTEXT_EDIT) }),
  compaction: byType({ summarize: object('instructions') }),
  container: textOr(object('id', { skills: list(UNBOUNDED) })),
  // The word `default` lets the provider choose the models.
  fallbacks: noted(textOr(list(FALLBACK)), (fallbacks, found) => {
    if (!Array.isArray(fallbacks)) found.unknown();
  }),
  fallback_credit_token: textOr(object('token mode')),
  service_tier: text((tier, found) => found.term('serviceTier', tier)),
  speed: text((speed, found) => found.term('speed', speed)),
  inference_geo: text((region, found) => found.term('region', region)),
  'metadata safeguards context_hint': FREE,
};

export const MESSAGES_REQUEST = object('model max_tokens stream', {
  ...MODEL_FIELDS,
  messages: list(object('role clear_at', { content: CONTENT, output_config: OUTPUT_CONFIG })),
  billing_policy: object('type bill_to'),
  diagnostics: object('previous_message_id'),
  thread: {
    ...byType({ create: object(''), continue: object('', { previous_message_id: STORED }) }),
    note: (_thread, found) => found.incurs('cache_write'),
  },
});
