import { partsOf } from '../conversation.js';
import type { Cacheable, Prompt } from '../neutral.js';

const MOST_MARKS = 4;

/** All that can be marked, in the order in which a provider reads it. */
function markable({ tools, turns }: Prompt): Cacheable[] {
  const parts = partsOf(turns).filter((part) => part.type !== 'reasoning');
  for (const result of parts.filter((part) => part.type === 'tool_result')) {
    // Anthropic takes a mark on a result, but not inside it.
    for (const part of result.content.filter(({ cache }) => cache)) {
      result.cache ??= part.cache;
      delete part.cache;
    }
  }
  return [...tools, ...parts];
}

export function removeCacheMarks(prompt: Prompt): void {
  for (const each of markable(prompt)) delete each.cache;
}

/** Keeps to Claude's rules for marks. A caller that expects caching without marks gets two. */
export function fitCacheMarks(prompt: Prompt): void {
  const all = markable(prompt);
  const marked = all.filter(({ cache }) => cache);
  if (marked.length === 0 && (prompt.expectsCaching || prompt.cacheKey !== undefined)) {
    const [first] = prompt.turns;
    for (const end of [first?.role === 'system' ? first.parts.at(-1) : undefined, all.at(-1)])
      if (end) end.cache = '5m';
  }
  // The first mark is the one that other conversations share, and the last ones save the most in this one.
  for (const extra of marked.splice(1, Math.max(0, marked.length - MOST_MARKS))) delete extra.cache;
  // A short mark may not come before a long one, whose price already covers all that precedes it.
  const lastLong = marked.findLastIndex(({ cache }) => cache === '1h');
  for (const each of marked.slice(0, lastLong + 1)) each.cache = '1h';
}
