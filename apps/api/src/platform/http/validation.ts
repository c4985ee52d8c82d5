import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { z } from 'zod';
import { invalidRequest } from '../errors.js';
import { isUuid } from '../ids.js';

export { instant } from './instant.js';

/** A name or label supplied by a caller. */
export const shortText = z.string().min(1).max(256);

/** An object whose members are the caller's own. */
export const freeForm = z.record(z.string(), z.unknown());

export const uuid = z
  .string()
  .refine(isUuid, { error: 'expected a UUID' })
  .toLowerCase()
  .meta({ format: 'uuid' });

/** A time in a reply. */
export const timestamp = z.iso.datetime();

export const queryFlag = z.stringbool({ error: 'expected true or false' });

function fieldName(path: readonly PropertyKey[]): string {
  return z.core.toDotPath(path).slice(0, 200) || 'body';
}

/** Refuses what Postgres or a canonical hash cannot hold, wherever in `value` it is. */
function assertStorable(value: unknown, path: PropertyKey[]): void {
  if (typeof value === 'string' && (value.includes('\0') || !value.isWellFormed())) {
    throw invalidRequest(fieldName(path), 'must not contain a NUL or half of a surrogate pair');
  }
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    throw invalidRequest(fieldName(path), 'is too large to record exactly; send it as a string');
  }
  if (typeof value !== 'object' || value === null) return;
  for (const key of Object.keys(value)) {
    const member = (value as Record<string, unknown>)[key];
    assertStorable(key, path);
    path.push(Array.isArray(value) ? Number(key) : key);
    assertStorable(member, path);
    path.pop();
  }
}

const wording: z.core.$ZodErrorMap = (issue) =>
  issue.code === 'invalid_type' && issue.input === undefined ? 'is required' : undefined;

/**
 * Parses a caller's input, or throws the 400 that names its first bad field.
 *
 * @param at where `input` lies in the request, if it is only a part
 */
export function parseInput<Output>(
  schema: z.ZodType<Output>,
  input: unknown,
  at: PropertyKey[] = [],
): Output {
  const parsed = parseUnstored(schema, input, at);
  assertStorable(parsed, [...at]);
  return parsed;
}

/** The same for what only passes through, such as a prompt, and so may hold any text. */
export function parseUnstored<Output>(
  schema: z.ZodType<Output>,
  input: unknown,
  at: PropertyKey[] = [],
): Output {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  // Only now, since any option makes zod slower.
  const [issue] = schema.safeParse(input, { error: wording }).error?.issues ?? [];
  const path = [...at, ...(issue?.path ?? [])];
  if (issue?.code === 'unrecognized_keys') {
    throw invalidRequest(fieldName([...path, ...issue.keys.slice(0, 1)]), 'is not a known field');
  }
  throw invalidRequest(
    fieldName(path),
    issue?.message.replace(/^Invalid (input|option): /, '') ?? 'is not valid',
  );
}

/** Applies the zod schema given to `@Body`, `@Query` or `@Param`. */
export class ValidationPipe implements PipeTransform {
  transform(value: unknown, { schema, data, type }: ArgumentMetadata): unknown {
    if (!(schema instanceof z.ZodType)) return value;
    return parseInput(schema, value ?? (type === 'body' ? {} : undefined), data ? [data] : []);
  }
}
