// The words in which each protocol's table says what a payload may hold. What a table leaves out is unknown.
import type { JsonObject } from '#evidence';
import type { Findings } from './findings.js';

/** Records what a value means for the bill or for policy. */
export type Note<Value = unknown> = (value: Value, found: Findings) => void;

/** The forms that a value may take. Any other form is unknown. */
export interface Shape {
  /** Any JSON at all. */
  free?: boolean;
  /** Text, a number or a flag. */
  scalar?: boolean;
  /** A list of these. */
  items?: Shape;
  /** An object with some of these members. */
  members?: ReadonlyMap<string, Shape>;
  /** An object whose `type` says which of these it is. The key for one with no type is undefined. */
  variants?: ReadonlyMap<unknown, Shape>;
  /** What can still be learnt from an object of an unknown type. */
  otherwise?: Shape;
  /** Called for a value in any of the forms above. */
  note?: Note;
}

/** Each key is a name, or several with spaces between them. */
export type Table = Record<string, Shape>;

export const words = (names: string): string[] => names.split(/\s+/).filter(Boolean);

const entriesOf = (table: Table) =>
  Object.entries(table).flatMap(([names, shape]) => words(names).map((name) => [name, shape] as const));

/** Text or a setting, or a list of them. It costs at most its bytes. */
export const PLAIN: Shape = { scalar: true, items: { scalar: true } };

/** JSON that a model reads as text, if at all, however much it looks like media. */
export const FREE: Shape = { free: true };

export const noted = (shape: Shape, note: Note): Shape => ({ ...shape, note });

/** Text that means something. Any other value is unknown. */
export const text = (note: Note<string>): Shape => ({
  scalar: true,
  note: (value, found) => (typeof value === 'string' ? note(value, found) : found.unknown()),
});

/** Names input of unknown size, which the provider can count. */
export const LINKED = text((_link, found) => found.linked());

/** The id of an earlier reply, or of one of its items. */
export const STORED = text((id, found) => found.stored(id));

/** Recognised, but it brings in input that nothing bounds or counts. */
export const UNBOUNDED = noted(FREE, (_value, found) => found.unknown());

/** @param plain the names of its plain members, with spaces between them */
export function object(plain: string, others: Table = {}, note?: Note<JsonObject>): Shape {
  return {
    members: new Map(entriesOf({ [plain]: PLAIN, ...others })),
    // The walker gives a note only the forms that its shape takes, and `textOr` keeps text from this one.
    note: note as Note | undefined,
  };
}

/** The key, in a table of variants, of an object that has no `type`. */
export const UNTYPED = '(untyped)';

/**
 * Objects told apart by their `type`.
 *
 * @param shared members that each of them may have
 */
export function byType(table: Table, shared: Table = {}, otherwise?: Shape): Shape {
  const common = entriesOf({ type: PLAIN, ...shared });
  const variants = entriesOf(table).map(([type, shape]): [unknown, Shape] => [
    type === UNTYPED ? undefined : type,
    shape.members ? { ...shape, members: new Map([...common, ...shape.members]) } : shape,
  ]);
  return { variants: new Map(variants), otherwise };
}

export const list = (items: Shape): Shape => ({ items });

export function textOr({ note, ...shape }: Shape): Shape {
  const unlessText: Note = (value, found) => {
    if (typeof value === 'object') note?.(value, found);
  };
  return { ...shape, scalar: true, note: note && unlessText };
}

/** For a shape that holds itself: `define` is given the shape that it returns. */
export function recursive(define: (self: Shape) => Shape): Shape {
  const self: Shape = {};
  return Object.assign(self, define(self));
}
