import type { JsonObject } from '#evidence';
import type { Bucket } from '../../../budgets/prices.js';
import {
  DEFINED_TOOLSET_TOKENS,
  DEFINED_TOOL_TOKENS,
  TOKENS_PER_USE,
  forUses,
  limitOf,
  noteUnknownTool,
  unlimited,
} from '../inspection/allowances.js';
import { CACHE_MARK, cacheWrites } from '../inspection/cache-marks.js';
import { FREE, PLAIN, UNTYPED, byType, list, object, type Note } from '../inspection/shapes.js';
import { objectAt, textAt } from '../reply-fields.js';

/** Taken for a search tool that sets no `max_uses`. */
const UNLIMITED_SEARCHES = 10;

const nameOf = ({ name, type }: JsonObject) => name ?? type;

/** The caller runs it, and the provider words its definition. */
const defined =
  (tokens: number): Note<JsonObject> =>
  (tool, found) => {
    found.tool(nameOf(tool));
    found.contents.extraTokens += tokens;
  };

/** @param tokensPerUse absent if one use can read any amount */
const hosted =
  (fee?: Bucket, tokensPerUse?: number): Note<JsonObject> =>
  (tool, found) => {
    const uses = limitOf(tool.max_uses);
    const inputTokens = tokensPerUse ? forUses(uses ?? UNLIMITED_SEARCHES, tokensPerUse) : null;
    defined(DEFINED_TOOL_TOKENS)(tool, found);
    found.hosted({ name: textAt(nameOf(tool)), fee, uses, inputTokens });
  };

const webSearch = hosted('web_searches', TOKENS_PER_USE);
const codeExecution = hosted('code_sessions');

const advisor: Note<JsonObject> = (tool, found) => {
  const outputCap = limitOf(tool.max_tokens);
  defined(DEFINED_TOOL_TOKENS)(tool, found);
  if (typeof tool.model !== 'string') return found.unknown();
  found.subModel({
    model: tool.model,
    uses: limitOf(tool.max_uses),
    generates: 'text',
    outputCap,
    mayIncur: tool.caching == null ? [] : cacheWrites(objectAt(tool.caching).ttl),
  });
};

/** A version that we do not know still has its family's fee. */
const FAMILIES = new Map([
  ['web_search', webSearch],
  ['code_execution', codeExecution],
  ['advisor', advisor],
]);

const unknownTool: Note<JsonObject> = (tool, found) => {
  const family = FAMILIES.get(textAt(tool.type).replace(/_\d{8}$/, ''));
  if (family) family(tool, found);
  else noteUnknownTool(nameOf(tool), tool.model, found);
};

/** Policy knows a server by this name, whether or not a toolset names it. */
export const mcpServer: Note<JsonObject> = (_server, found) => {
  found.tool('mcp_toolset');
  found.hosted(unlimited('mcp_toolset'));
};

export const LISTED_TOOLS = list(object('name description', { input_schema: FREE }));

const WEB = 'allowed_domains blocked_domains max_uses response_inclusion';

export const TOOL = byType(
  {
    [`${UNTYPED} custom`]: object(
      'description eager_input_streaming',
      { input_schema: FREE },
      (tool, found) => found.tool(nameOf(tool)),
    ),
    [`bash_20241022 bash_20250124 memory_20250818 wait_20261101
      text_editor_20241022 text_editor_20250124 text_editor_20250429 text_editor_20250728
      computer_20241022 computer_20250124 computer_20251124`]: object(
      'max_characters max_wait_seconds display_height_px display_width_px display_number enable_zoom',
      {},
      defined(DEFINED_TOOL_TOKENS),
    ),
    'browser_toolset_20260801 computer_toolset_20260801': object(
      '',
      { configs: FREE },
      defined(DEFINED_TOOLSET_TOKENS),
    ),
    'web_search_20250305 web_search_20260209 web_search_20260318': object(
      WEB,
      { user_location: FREE },
      webSearch,
    ),
    // max_content_tokens does not limit a PDF that is fetched.
    'web_fetch_20250910 web_fetch_20260209 web_fetch_20260309 web_fetch_20260318': object(
      `${WEB} max_content_tokens use_cache`,
      { citations: object('enabled'), url_sources: FREE },
      hosted(),
    ),
    'code_execution_20250522 code_execution_20250825 code_execution_20260120 code_execution_20260521': object(
      '',
      {},
      codeExecution,
    ),
    [`tool_search_tool_regex tool_search_tool_regex_20251119
      tool_search_tool_bm25 tool_search_tool_bm25_20251119`]: object('', {}, hosted()),
    advisor_20260301: object('model max_tokens max_uses', { caching: object('type ttl') }, advisor),
    mcp_toolset: object(
      'mcp_server_name',
      { 'configs default_config': FREE, tools: LISTED_TOOLS },
      mcpServer,
    ),
  },
  { 'name allowed_callers defer_loading strict': PLAIN, input_examples: FREE, cache_control: CACHE_MARK },
  object('', { cache_control: CACHE_MARK }, unknownTool),
);
