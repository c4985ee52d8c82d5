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

/** Anthropic's cache mark, which clients written for routers also put on chat's parts. */
export function readCache(block: Fields): Cacheable {
  block.hints('cache_control');
  const control = block.json('cache_control');
  return control ? { cache: control.ttl === '1h' ? '1h' : '5m' } : {};
}
