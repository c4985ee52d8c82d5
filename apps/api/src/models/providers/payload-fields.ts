// Only the fields that governance reads are checked. Everything else passes through unjudged.
import { z } from 'zod';
import type { JsonObject } from '#evidence';
import { invalidRequest } from '../../platform/errors.js';
import { parseInput, shortText } from '../../platform/http/validation.js';

const MAX_TOKENS = 100_000_000;
const IN_LOWER_CASE = /^[a-z_]*$/;

export const tokenCap = z.int().min(1).max(MAX_TOKENS).nullish();
export const tokenCapOrZero = z.int().min(0).max(MAX_TOKENS).nullish();
export const streamFlag = z.boolean().nullish();

/** A form spells it as text. */
export const noStream = z
  .literal([false, 'false'], { error: 'is not available for this operation; leave it out' })
  .nullish();

/** A field that must be there. It is not copied, since it holds the prompt. */
export const present = (holds: (value: unknown) => boolean, error: string) =>
  z.custom(holds, { error }).transform(() => true);

export const messageList = present(Array.isArray, 'expected a list of messages');
export const textOrList = present(
  (value) => typeof value === 'string' || Array.isArray(value),
  'expected text or a list',
);

/**
 * Reads the governed fields of a payload. Some servers match names in any case, and would honour a
 * `Max_Tokens` that we never saw, so such a spelling is refused.
 */
export function readFields<Schema extends z.ZodObject>(
  schema: Schema,
  payload: JsonObject,
  at: PropertyKey[] = [],
): z.output<Schema> {
  for (const name of Object.keys(payload)) {
    if (IN_LOWER_CASE.test(name)) continue;
    const folded = name.toUpperCase().toLowerCase();
    if (folded !== name && (folded === 'model' || Object.hasOwn(schema.shape, folded)))
      throw invalidRequest(name, `must be spelt ${folded}`);
  }
  return parseInput(schema, payload, at) as z.output<Schema>;
}

const toolNameList = z.array(shortText).max(1024, { error: 'expected at most 1024 tools' });

/** The names of the tools offered, checked because a permit records them. */
export function toolNames(names: unknown[]): string[] {
  const given = names.filter((name) => name != null);
  return given.length > 0 ? parseInput(toolNameList, [...new Set(given)], ['tools']) : [];
}

/** The largest of the caps that are set. */
export function largestCap(caps: (number | null | undefined)[]): number | null {
  const given = caps.filter((cap) => cap != null);
  return given.length > 0 ? Math.max(...given) : null;
}

/** Lowers every spelling of the cap that is set, or sets the first spelling if none is. */
export function clampCaps(
  payload: JsonObject,
  spellings: readonly [string, ...string[]],
  cap: number | undefined,
): JsonObject {
  if (cap === undefined) return {};
  let clamped: JsonObject | undefined;
  for (const field of spellings)
    if (payload[field] != null) (clamped ??= {})[field] = Math.min(Number(payload[field]), cap);
  return clamped ?? { [spellings[0]]: cap };
}
