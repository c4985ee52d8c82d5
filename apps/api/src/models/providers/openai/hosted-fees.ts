import type { JsonObject } from '#evidence';
import { objectAt, textAt } from '../reply-fields.js';

/** The older search tool has a fee of its own on some models. */
export const isPreviewSearch = ({ type }: JsonObject) => textAt(type).startsWith('web_search_preview');

/** A container is charged by its memory: one session for each gigabyte. */
export function sessionsPerContainer({ container, environment }: JsonObject): number {
  const limit = textAt(objectAt(container ?? environment).memory_limit);
  return Math.max(1, Number(/^(\d{1,4})g$/i.exec(limit)?.[1] ?? 1));
}
