// What chat and Responses requests have in common, with the additions of the servers that copy them.
import type { Bucket } from '../../../budgets/prices.js';
import { SEARCH_CONTEXT_TOKENS, unlimited } from '../inspection/allowances.js';
import { CACHE_MARK } from '../inspection/cache-marks.js';
import type { Findings } from '../inspection/findings.js';
import { file } from '../inspection/media.js';
import { FREE, PLAIN, list, noted, object, text, textOr, type Table } from '../inspection/shapes.js';
import { objectAt, textAt } from '../reply-fields.js';

export function noteWebSearch(
  name: string,
  uses: number | null,
  found: Findings,
  fee: Bucket = 'web_searches',
): void {
  found.tool(name);
  found.hosted({ name, fee, uses, inputTokens: SEARCH_CONTEXT_TOKENS });
}

/** OpenRouter turns on its web search for a model whose name has this variant. */
function noteVariant(model: string, found: Findings): void {
  if (/:online(:|$)/.test(model)) noteWebSearch('web_search', null, found);
}

/** OpenRouter's plugins that only mend or shorten what is already there. */
const ADDS_NOTHING = new Set(['response-healing', 'context-compression', 'moderation']);

const PLUGIN = noted(FREE, (plugin, found) => {
  const { id, enabled, model } = objectAt(plugin);
  if (enabled === false) return;
  if (id === 'web') return noteWebSearch('web_search', null, found);
  const name = textAt(id) || 'plugin';
  found.tool(name);
  found.hosted(ADDS_NOTHING.has(name) ? { name, uses: null, inputTokens: 0 } : unlimited(name));
  if (typeof model === 'string') found.subModel({ model, uses: null, generates: 'text' });
});

export const CACHE_MARKS: Table = {
  cache_control: CACHE_MARK,
  prompt_cache_breakpoint: object('mode', {}, (_mark, found) => found.incurs('cache_write')),
};

export const INLINE_AUDIO = object('format', { data: file('audio/*') });

export const REASONING = object(
  'effort summary generate_summary context mode enabled exclude max_tokens',
  {},
  ({ mode }, found) => {
    // Any other mode may run the model several times, and bills them all.
    if (mode != null && mode !== 'standard') found.hosted(unlimited('reasoning.mode'));
  },
);

export const SHARED_MEMBERS: Table = {
  [`stream store user safety_identifier parallel_tool_calls prompt_cache_key prompt_cache_retention session_id
    temperature top_p top_k top_a min_p top_logprobs frequency_penalty presence_penalty repetition_penalty
    seed stop enable_thinking thinking_budget cache_salt priority request_id route transforms`]: PLAIN,
  'metadata provider trace chat_template_kwargs': FREE,
  model: text((model, found) => {
    noteVariant(model, found);
    // One of OpenRouter's presets, which holds a prompt and tools of its own.
    if (model.includes('@preset/')) found.unknown();
  }),
  models: list(
    text((model, found) => {
      found.fallback({ model });
      noteVariant(model, found);
    }),
  ),
  plugins: list(PLUGIN),
  service_tier: text((tier, found) => found.term('serviceTier', tier)),
  stream_options: object(
    'include_usage include_obfuscation continuous_usage_stats reasoning_summary_delivery',
  ),
  reasoning: textOr(REASONING),
  // Moderation is free.
  moderation: object('model', { policy: object('', { 'input output': object('mode') }) }),
  prompt_cache_options: object('mode ttl'),
  cache_control: CACHE_MARK,
};
