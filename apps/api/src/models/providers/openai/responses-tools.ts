import type { JsonObject } from '#evidence';
import { MEDIA } from '../../../budgets/catalogue/media.js';
import type { Bucket } from '../../../budgets/prices.js';
import {
  DEFINED_TOOL_TOKENS,
  TOKENS_PER_GENERATED_IMAGE,
  forFileSearch,
  forUses,
  limitOf,
  noteUnknownTool,
} from '../inspection/allowances.js';
import type { Findings } from '../inspection/findings.js';
import { IMAGE } from '../inspection/media.js';
import { FREE, PLAIN, byType, list, object, recursive, textOr, type Note } from '../inspection/shapes.js';
import { objectAt, textAt } from '../reply-fields.js';
import { isPreviewSearch, sessionsPerContainer } from './hosted-fees.js';
import { noteWebSearch } from './shared-members.js';

const nameOf = ({ name, type }: JsonObject) => name ?? type;
const usesIn = ({ payload }: Findings) => limitOf(payload.max_tool_calls);

const callers: Note<JsonObject> = (tool, found) => found.tool(nameOf(tool));

/** The caller runs it, and the provider words its definition. */
const defined: Note<JsonObject> = (tool, found) => {
  callers(tool, found);
  found.contents.extraTokens += DEFINED_TOOL_TOKENS;
};

/** Policy knows it by its type as well as by any name, so that a name cannot disguise it. */
function host(tool: JsonObject, found: Findings, fee?: Bucket, inputTokens: number | null = null): void {
  callers(tool, found);
  found.tool(tool.type);
  const sessions = fee === 'code_sessions' ? sessionsPerContainer(tool) : 1;
  found.hosted({
    name: textAt(tool.type),
    fee,
    uses: usesIn(found),
    inputTokens,
    ...(sessions > 1 && { feeUnits: sessions }),
  });
}

const imageGeneration: Note<JsonObject> = (tool, found) => {
  const uses = usesIn(found);
  host(tool, found, undefined, forUses(uses, TOKENS_PER_GENERATED_IMAGE));
  const quality = textAt(tool.quality) || undefined;
  found.subModel({ model: textAt(tool.model) || MEDIA.images.tool_model, uses, generates: 'image', quality });
};

const shell: Note<JsonObject> = (tool, found) => {
  const { type = 'local' } = objectAt(tool.environment);
  if (type === 'local') defined(tool, found);
  else host(tool, found, type === 'container_reference' ? undefined : 'code_sessions');
};

const CONTAINER = object('file_ids memory_limit', { 'network_policy skills': FREE });

export const ENVIRONMENT = byType({
  local: object('', { skills: list(object('name description path')) }),
  container_reference: object('container_id'),
  container_auto: CONTAINER,
});

export const TOOLS = recursive((tools) =>
  list(
    byType(
      {
        function: object('strict', { 'parameters output_schema': FREE }, callers),
        custom: object('', { format: object('type syntax definition') }, callers),
        namespace: object('', { tools }, callers),
        tool_search: object('execution', { parameters: FREE }, (tool, found) =>
          tool.execution === 'client' ? callers(tool, found) : host(tool, found),
        ),
        'local_shell apply_patch computer': object('', {}, defined),
        computer_use_preview: object('display_height display_width environment', {}, defined),
        shell: object('', { environment: ENVIRONMENT }, shell),
        'web_search web_search_2025_08_26 web_search_preview web_search_preview_2025_03_11': object(
          `search_context_size search_content_types external_web_access indexed_web_access
           allowed_domains excluded_domains enable_image_understanding`,
          { 'filters user_location': FREE },
          (tool, found) => {
            callers(tool, found);
            noteWebSearch(
              textAt(tool.type),
              usesIn(found),
              found,
              isPreviewSearch(tool) ? 'preview_searches' : 'web_searches',
            );
          },
        ),
        x_search: object(
          'allowed_x_handles excluded_x_handles from_date to_date enable_image_understanding enable_video_understanding',
          {},
          (tool, found) => host(tool, found, 'x_searches'),
        ),
        bing_grounding: object('', { bing_grounding: FREE }, (tool, found) =>
          host(tool, found, 'web_searches'),
        ),
        file_search: object(
          'vector_store_ids max_num_results',
          { 'filters ranking_options': FREE },
          (tool, found) =>
            host(tool, found, 'file_searches', forFileSearch(usesIn(found), tool.max_num_results)),
        ),
        code_interpreter: object('', { container: textOr(byType({ auto: CONTAINER })) }, (tool, found) =>
          host(tool, found, typeof tool.container === 'string' ? undefined : 'code_sessions'),
        ),
        image_generation: object(
          'model action background input_fidelity moderation output_compression output_format partial_images quality size',
          { input_image_mask: object('', { 'file_id image_url': IMAGE }) },
          imageGeneration,
        ),
        mcp: object(
          'server_label server_url server_description authorization connector_id tunnel_id',
          { 'allowed_tools headers require_approval': FREE },
          host,
        ),
        programmatic_tool_calling: object('', {}, host),
      },
      { 'name description allowed_callers defer_loading async': PLAIN },
      object('', { tools }, (tool, found) => noteUnknownTool(nameOf(tool), tool.model, found)),
    ),
  ),
);
