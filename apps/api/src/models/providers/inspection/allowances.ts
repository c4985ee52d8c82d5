// What a tool adds to a call's input. Only those marked as documented are true bounds.
import type { HostedTool } from '../protocol.js';
import { count } from '../reply-fields.js';
import type { Findings } from './findings.js';

/** The definition of a tool that the provider words itself. The largest published is under 1,300 tokens. */
export const DEFINED_TOOL_TOKENS = 3000;
/** The same for a family of tools, such as those that drive a browser. */
export const DEFINED_TOOLSET_TOKENS = 15_000;

/** Documented: the context of OpenAI's web search, whatever the model's window. */
export const SEARCH_CONTEXT_TOKENS = 128_000;
/** The results of one search, or one summary. */
export const TOKENS_PER_USE = 40_000;
/** A generated image, as the model that asked for it reads it. */
export const TOKENS_PER_GENERATED_IMAGE = 10_000;

/** Taken for a tool whose uses the payload does not limit. */
const USUAL_MOST_USES = 4;
const USUAL_MOST_PASSAGES = 20;
const TOKENS_PER_PASSAGE = 1000;

/** A limit that a payload sets. Anything but a positive whole number sets none. */
export const limitOf = (value: unknown): number | null => count(value) || null;

/** Past any window, and small enough that sums of it stay exact. */
const MOST_TOKENS = 100_000_000;

export const forUses = (uses: number | null, tokens: number): number =>
  Math.min((uses ?? USUAL_MOST_USES) * tokens, MOST_TOKENS);

export const forFileSearch = (uses: number | null, passages: unknown): number =>
  forUses(uses, (limitOf(passages) ?? USUAL_MOST_PASSAGES) * TOKENS_PER_PASSAGE);

/** Work of the provider's that may read any amount, any number of times. */
export const unlimited = (name: string): HostedTool => ({ name, uses: null, inputTokens: null });

/** One more pass over the prompt. The tokens stand for the summary that it writes. */
export const COMPACTION: HostedTool = { name: 'compaction', uses: 1, inputTokens: TOKENS_PER_USE };

/** A tool that we do not know is taken to be run by the provider, on any model that it names. */
export function noteUnknownTool(name: unknown, model: unknown, found: Findings): void {
  found.tool(name);
  if (typeof name === 'string') found.hosted(unlimited(name));
  if (typeof model === 'string') found.subModel({ model, uses: null, generates: 'text' });
}
