import type { JsonObject } from '#evidence';
import type { Fields } from './fields.js';
import type { Cacheable, Text } from './neutral.js';

/** Content that is either a string or a list of parts. */
export function readParts<Part>(
  parent: Fields,
  key: string,
  readPart: (part: Fields) => Part,
): (Part | Text)[] {
  const content = parent.any(key);
  return typeof content === 'string' ? [{ type: 'text', text: content }] : parent.objects(key).map(readPart);
}

export const CACHE_HINTS = ['cache_control', 'prompt_cache_breakpoint'];

/** A cache mark in Anthropic's words or OpenAI's. Clients written for routers use either, in any protocol. */
export function readCache(block: Fields): Cacheable {
  block.hints(...CACHE_HINTS);
  const control = block.json('cache_control');
  if (!control && block.any('prompt_cache_breakpoint') === undefined) return {};
  return { cache: control?.ttl === '1h' ? '1h' : '5m' };
}

export function cacheControl({ cache }: Cacheable): JsonObject {
  return { cache_control: cache && { type: 'ephemeral', ttl: cache === '1h' ? cache : undefined } };
}

/** A mark on a whole message or request stands for one on its last part. */
export function markLast(holder: Fields, parts: object[] | undefined): void {
  Object.assign(parts?.at(-1) ?? {}, readCache(holder));
}

export const asText = (text: string): Text => ({ type: 'text', text });

/** What a model is told of tools that a search found. Every tool is offered to it from the start. */
export const nowAvailable = (names: string[]): Text =>
  asText(names.length > 0 ? `These tools can be called: ${names.join(', ')}` : 'No tool was found.');
