import { isDeepStrictEqual } from 'node:util';
import { isJsonObject, type JsonObject } from '#evidence';
import { invalidRequest } from '../../platform/errors.js';
import { Untranslatable } from './untranslatable.js';

const MAX_QUOTED_LENGTH = 100;
/** Far more than any model takes, and few enough that following them all needs little memory. */
const MAX_OBJECTS = 100_000;

interface Reading {
  objects: Fields[];
  hints: Set<string>;
  spelling: ((written: string) => string) | undefined;
}

const isText = (value: unknown) => typeof value === 'string';
const saysNothing = (value: unknown) => value == null || (Array.isArray(value) && value.length === 0);

/**
 * One object of a caller's request. It remembers which fields were read, and `readAll` refuses any that
 * were not. So a field that no reader knows, such as one that a provider adds next year, cannot be lost.
 */
export class Fields {
  /** From the name that readers use to the name that the caller wrote. */
  private readonly written = new Map<string, string>();
  private readonly seen = new Set<string>();

  private constructor(
    private readonly value: JsonObject,
    readonly at: string,
    private readonly reading: Reading,
  ) {
    for (const key of Object.keys(value)) this.written.set(reading.spelling?.(key) ?? key, key);
    if (reading.objects.push(this) > MAX_OBJECTS)
      throw invalidRequest(
        'body',
        `has more than the ${MAX_OBJECTS} messages, parts and tools that can be translated`,
      );
  }

  /** Runs a reader over a request. `hints` names the fields that it marked as advice. */
  static readAll<Result>(
    body: JsonObject,
    read: (body: Fields) => Result,
    spelling?: (written: string) => string,
  ): { result: Result; hints: string[] } {
    const reading: Reading = { objects: [], hints: new Set(), spelling };
    const result = read(new Fields(body, '', reading));
    for (const object of reading.objects) {
      const unread = Object.keys(object.value).find(
        (key) => !object.seen.has(key) && !saysNothing(object.value[key]),
      );
      if (unread !== undefined) throw new Untranslatable(object.path(unread));
    }
    return { result, hints: [...reading.hints] };
  }

  path(key: string): string {
    const name = (this.written.get(key) ?? key).slice(0, MAX_QUOTED_LENGTH);
    return this.at ? `${this.at}.${name}` : name;
  }

  /** A field of any type. Null counts as absent. */
  any(key: string): unknown {
    const name = this.written.get(key);
    if (name === undefined) return undefined;
    this.seen.add(name);
    return this.value[name] ?? undefined;
  }

  text(key: string): string | undefined {
    return this.typed(key, isText, 'a string');
  }

  requiredText(key: string): string {
    return this.text(key) ?? this.missing(key);
  }

  texts(key: string): string[] | undefined {
    const isTexts = (value: unknown) => Array.isArray(value) && value.every(isText);
    const texts = this.typed(key, (value): value is string[] => isTexts(value), 'a list of strings');
    return texts?.length ? texts : undefined;
  }

  number(key: string): number | undefined {
    return this.typed(key, (value): value is number => Number.isFinite(value), 'a number');
  }

  integer(key: string, least: number): number | undefined {
    const fits = (value: unknown): value is number => Number.isSafeInteger(value) && Number(value) >= least;
    return this.typed(key, fits, `a whole number from ${least} up`);
  }

  flag(key: string): boolean | undefined {
    return this.typed(key, (value) => typeof value === 'boolean', 'true or false');
  }

  /** One of the values that can be carried. */
  oneOf<const Option extends string>(key: string, options: readonly Option[]): Option | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    return options.find((option) => option === text) ?? this.refuse(key);
  }

  /** An object whose members are the caller's own, such as a schema. */
  json(key: string): JsonObject | undefined {
    return this.typed(key, isJsonObject, 'an object');
  }

  object(key: string): Fields | undefined {
    const value = this.json(key);
    return value && new Fields(value, this.path(key), this.reading);
  }

  requiredObject(key: string): Fields {
    return this.object(key) ?? this.missing(key);
  }

  /** A lone object stands for a list of one, as it does in Google's own examples. */
  objects(key: string): Fields[] {
    if (isJsonObject(this.any(key))) return [this.requiredObject(key)];
    return (this.typed(key, (value) => Array.isArray(value), 'a list') ?? []).map((item: unknown, index) => {
      const at = `${this.path(key)}[${index}]`;
      if (!isJsonObject(item)) throw invalidRequest(at, 'expected an object');
      return new Fields(item, at, this.reading);
    });
  }

  /** Accepts a field only with the value that every provider behaves by anyway. */
  only(key: string, usual: unknown): void {
    const value = this.any(key);
    if (value !== undefined && !isDeepStrictEqual(value, usual)) this.refuse(key);
  }

  /** Fields that ask for nothing: ids, statuses and the like, which a client echoes from an earlier reply. */
  echoes(...keys: string[]): void {
    for (const key of keys) this.any(key);
  }

  /** Advice that only tunes an answer, its caching or its bookkeeping. The reply names any that the provider was not given. */
  hints(...keys: string[]): void {
    for (const key of keys) if (this.any(key) !== undefined) this.reading.hints.add(key);
  }

  /** Passes over this whole object. With a `name`, the reply says that it was left out. */
  leaveOut(name?: string): void {
    for (const key of this.written.values()) this.seen.add(key);
    if (name) this.reading.hints.add(name);
  }

  /** Refuses a field for its value. */
  refuse(key: string): never {
    const value = this.any(key) ?? this.missing(key);
    const quotable = isText(value) || typeof value === 'number' || typeof value === 'boolean';
    throw new Untranslatable(
      this.path(key),
      quotable ? JSON.stringify(value).slice(0, MAX_QUOTED_LENGTH) : undefined,
    );
  }

  missing(key: string): never {
    throw invalidRequest(this.path(key), 'is required');
  }

  private typed<Type>(
    key: string,
    test: (value: unknown) => value is Type,
    expected: string,
  ): Type | undefined {
    const value = this.any(key);
    if (value === undefined || test(value)) return value;
    throw invalidRequest(this.path(key), `expected ${expected}`);
  }
}
