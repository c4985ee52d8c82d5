// What a chat request may hold, at OpenAI and at the servers that copy its protocol.
import type { JsonObject } from '#evidence';
import { noteUnknownTool, unlimited } from '../inspection/allowances.js';
import { DOCUMENT, IMAGE, file } from '../inspection/media.js';
import {
  FREE,
  LINKED,
  PLAIN,
  UNBOUNDED,
  UNTYPED,
  byType,
  list,
  noted,
  object,
  recursive,
  text,
  textOr,
  type Note,
  type Shape,
} from '../inspection/shapes.js';
import { objectAt, textAt } from '../reply-fields.js';
import { CACHE_MARKS, INLINE_AUDIO, SHARED_MEMBERS, noteWebSearch } from './shared-members.js';

/** A URL, bare or in an object with its settings. */
const url = (shape: Shape, settings = ''): Shape => ({
  ...object(settings, { url: shape }),
  scalar: true,
  note: (value, found) => (typeof value === 'object' ? undefined : shape.note?.(value, found)),
});

const CONTENT = recursive((content) =>
  textOr(
    list(
      byType(
        {
          text: object('text', { annotations: FREE }),
          refusal: object('refusal'),
          thinking: object('signature closed', { thinking: content }),
          image_url: object('', { image_url: url(IMAGE, 'detail') }),
          input_audio: object('', { input_audio: INLINE_AUDIO }),
          audio_url: object('', { audio_url: url(file('audio/*')) }),
          video_url: object('fps', { video_url: url(file('video/*')) }),
          document_url: object('document_name', { document_url: DOCUMENT }),
          file: object('', { file: object('filename', { file_data: DOCUMENT, file_id: LINKED }) }),
        },
        { ...CACHE_MARKS, index: PLAIN },
      ),
    ),
  ),
);

const CALL = object('name input', { 'arguments parsed_arguments': FREE });

const MESSAGE = object(
  'role name refusal tool_call_id reasoning reasoning_content thinking prefix partial index',
  {
    ...CACHE_MARKS,
    'content images': CONTENT,
    tool_calls: list(object('id type index', { 'function custom': CALL, extra_content: FREE })),
    function_call: CALL,
    // An earlier spoken answer, which the provider keeps and reads again.
    audio: UNBOUNDED,
    'parsed reasoning_details extra_content': FREE,
    annotations: list(byType({ url_citation: FREE })),
  },
);

const nameOf = (tool: JsonObject) => objectAt(tool.function ?? tool.custom).name ?? tool.type;
const searchTool: Note = (tool, found) => {
  found.tool(nameOf(objectAt(tool)));
  noteWebSearch(textAt(objectAt(tool).type), null, found);
};

const FUNCTION = 'name description strict';

const TOOL = byType(
  {
    [`${UNTYPED} function custom`]: object(
      'strict defer_loading',
      {
        function: object(FUNCTION, { parameters: FREE }),
        custom: object('name description', { format: FREE }),
      },
      (tool, found) => found.tool(nameOf(tool)),
    ),
    'web_search web_search_preview web_search_premium browser_search openrouter:web_search': noted(
      FREE,
      searchTool,
    ),
  },
  CACHE_MARKS,
  object('', {}, (tool, found) =>
    noteUnknownTool(nameOf(tool), tool.model ?? objectAt(tool.parameters).model, found),
  ),
);

const searchUnless = (isOff: (value: unknown) => boolean) =>
  noted(FREE, (value, found) => {
    if (!isOff(value)) noteWebSearch('web_search', null, found);
  });

/** Groq's own tools, which are turned on by name. */
const COMPOUND = object('', {
  tools: object('', {
    enabled_tools: list(
      text((name, found) => {
        found.tool(name);
        found.hosted(unlimited(name));
      }),
    ),
  }),
});

export const CHAT_REQUEST = object(
  `n max_tokens max_completion_tokens logprobs reasoning_effort verbosity
   include_reasoning reasoning_format reasoning_split random_seed safe_prompt prompt_mode do_sample tool_stream
   min_tokens typical_p length_penalty repeat_penalty stop_token_ids ignore_eos include_stop_str_in_output
   skip_special_tokens spaces_between_special_tokens add_generation_prompt continue_final_message echo
   guided_regex guided_choice guided_grammar keep_alive think cache_prompt incremental_output user_id
   search_mode search_domain_filter search_recency_filter search_after_date_filter search_before_date_filter
   search_language_filter return_images return_related_questions return_citations disable_search
   enable_search_classifier`,
  {
    ...SHARED_MEMBERS,
    messages: list(MESSAGE),
    tools: list(TOOL),
    functions: list(object(FUNCTION, { parameters: FREE }, ({ name }, found) => found.tool(name))),
    'tool_choice function_call logit_bias guided_json structured_outputs search_options search_settings':
      FREE,
    response_format: object('type', { 'json_schema schema': FREE }),
    prediction: object('type', { content: CONTENT }),
    thinking: textOr(object('type budget_tokens clear_thinking keep')),
    usage: object('include'),
    options: object('num_ctx temperature top_k top_p min_p seed stop repeat_penalty'),
    audio: object('format', { voice: textOr(object('id')) }, (_audio, found) => found.incurs('output_audio')),
    image_config: object('aspect_ratio image_size', {}, (_config, found) => found.incurs('output_image')),
    modalities: list(
      text((modality, found) => {
        if (modality === 'audio' || modality === 'image') found.incurs(`output_${modality}`);
        else if (modality !== 'text') found.unknown();
      }),
    ),
    web_search_options: object(
      'search_context_size search_type',
      { user_location: FREE },
      (_options, found) => noteWebSearch('web_search', null, found),
    ),
    search_parameters: searchUnless((value) => objectAt(value).mode === 'off'),
    enable_search: searchUnless((value) => value === false),
    compound_custom: COMPOUND,
  },
);
