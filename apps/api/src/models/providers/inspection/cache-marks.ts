import type { Bucket } from '../../../budgets/prices.js';
import { object } from './shapes.js';

/** A lifetime that we do not know is taken for the dearer one. */
export const cacheWrites = (ttl: unknown): Bucket[] =>
  ttl == null || ttl === '5m' ? ['cache_write'] : ['cache_write', 'cache_write_1h'];

/** Asks for the prompt so far to be cached: Anthropic's `cache_control`, and Bedrock's `cachePoint`. */
export const CACHE_MARK = object('type ttl scope', {}, ({ ttl }, found) => {
  for (const bucket of cacheWrites(ttl)) found.incurs(bucket);
});
