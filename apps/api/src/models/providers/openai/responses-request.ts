// What a Responses request may hold, at OpenAI and at the servers that copy its protocol.
import type { JsonObject } from '#evidence';
import { COMPACTION, unlimited } from '../inspection/allowances.js';
import { DOCUMENT, IMAGE, file } from '../inspection/media.js';
import {
  FREE,
  LINKED,
  PLAIN,
  STORED,
  UNBOUNDED,
  UNTYPED,
  byType,
  list,
  noted,
  object,
  textOr,
  type Note,
} from '../inspection/shapes.js';
import { objectAt, objectsAt } from '../reply-fields.js';
import { ENVIRONMENT, TOOLS } from './responses-tools.js';
import { CACHE_MARKS, INLINE_AUDIO, REASONING, SHARED_MEMBERS } from './shared-members.js';

const PART = byType(
  {
    'input_text output_text text summary_text reasoning_text': object('text', {
      'annotations logprobs parsed': FREE,
    }),
    refusal: object('refusal'),
    encrypted_content: object('encrypted_content'),
    'input_image computer_screenshot': object('detail', { 'image_url file_id': IMAGE }),
    input_file: object('filename detail', { file_data: DOCUMENT, 'file_id file_url': LINKED }),
    input_audio: object('', { input_audio: INLINE_AUDIO, audio_url: file('audio/*'), file_id: LINKED }),
  },
  { ...CACHE_MARKS, index: PLAIN },
);
const CONTENT = textOr(list(PART));

const TEXT = object('verbosity', { format: object('type name description strict', { schema: FREE }) });

/** What an item can have and still say nothing but which item it is. */
const LABELS = new Set(['id', 'type', 'status', 'role']);

export function isBare(item: JsonObject): boolean {
  for (const name in item) if (!LABELS.has(name) && item[name] != null) return false;
  return true;
}

export const isReasoningStub = ({ encrypted_content, content }: JsonObject) =>
  !encrypted_content && objectsAt(content).length === 0;

/** The provider reads an item from its own store if the payload has the id but not the substance. */
const storedIf =
  (lacksSubstance: (item: JsonObject, payload: JsonObject) => boolean): Note<JsonObject> =>
  (item, found) => {
    if (typeof item.id === 'string' && lacksSubstance(item, found.payload)) found.stored(item.id);
  };

/** What a hosted tool read is kept with its call. A caller that stores nothing has nothing kept. */
const hostedCall = storedIf((_call, { store }) => store !== false);

const ITEM = byType(
  {
    [`${UNTYPED} message`]: object('role phase', { content: CONTENT }),
    item_reference: object(''),
    agent_message: object('author recipient', { content: CONTENT }),
    reasoning: object(
      'encrypted_content signature format',
      { 'summary content': CONTENT },
      storedIf(isReasoningStub),
    ),
    'compaction compaction_summary context_compaction': object('encrypted_content'),
    compaction_trigger: object(''),
    configuration_update: object('', { reasoning: REASONING, text: TEXT }),
    'additional_tools tool_search_output': object('role execution', { tools: TOOLS }),
    'function_call custom_tool_call tool_search_call': object('name namespace input execution async', {
      'arguments parsed_arguments encrypted_function_args': FREE,
    }),
    'function_call_output custom_tool_call_output local_shell_call_output apply_patch_call_output': object(
      'name namespace',
      { output: CONTENT },
    ),
    'computer_call local_shell_call apply_patch_call': object('', {
      'action actions operation pending_safety_checks': FREE,
    }),
    computer_call_output: object('', { output: PART, acknowledged_safety_checks: FREE }),
    shell_call: object('', { action: FREE, environment: ENVIRONMENT }),
    shell_call_output: object('max_output_length', {
      output: list(object('stdout stderr created_by', { outcome: FREE })),
    }),
    'web_search_call file_search_call': object('queries', { 'action results': FREE }, hostedCall),
    code_interpreter_call: object(
      'code container_id',
      { outputs: list(byType({ logs: object('logs'), image: object('', { url: IMAGE }) })) },
      hostedCall,
    ),
    image_generation_call: object(
      'action background output_format quality size revised_prompt',
      { result: file('image/*') },
      ({ result }, found) => {
        if (result == null) found.contents.images++;
      },
    ),
    mcp_list_tools: object('server_label error', { tools: FREE }),
    'mcp_call mcp_approval_request mcp_approval_response': object(
      'name server_label arguments output approval_request_id approve reason',
      { error: FREE },
    ),
    'program program_output': object('code fingerprint result'),
    'multi_agent_call multi_agent_call_output': object('action arguments', { output: CONTENT }),
  },
  {
    'id call_id status created_by': PLAIN,
    caller: object('type caller_id'),
    agent: object('agent_name'),
    internal_chat_message_metadata_passthrough: FREE,
  },
  object('', { tools: TOOLS, 'content output': CONTENT }),
);

const storedIfBare = storedIf(isBare);

export const RESPONSES_REQUEST = object(
  'background include max_output_tokens max_tool_calls max_turns truncation personality',
  {
    ...SHARED_MEMBERS,
    instructions: PLAIN,
    input: textOr(list(noted(ITEM, (item, found) => storedIfBare(objectAt(item), found)))),
    tools: TOOLS,
    text: TEXT,
    'tool_choice client_metadata access_programs': FREE,
    previous_response_id: STORED,
    conversation: noted(textOr(object('id')), (_conversation, found) => found.linked()),
    prompt: UNBOUNDED,
    context_management: list(
      object('type compact_threshold', {}, ({ type }, found) =>
        type === 'compaction' ? found.hosted(COMPACTION) : found.unknown(),
      ),
    ),
    multi_agent: object('enabled max_concurrent_subagents', {}, ({ enabled }, found) => {
      if (enabled === false) return;
      found.tool('multi_agent');
      found.hosted(unlimited('multi_agent'));
    }),
  },
);
