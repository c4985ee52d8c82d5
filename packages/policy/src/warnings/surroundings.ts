import type { Traffic } from './traffic.js';
import type { ValueSet } from './value-set.js';

/** Something in a valid policy that will not do what its author is likely to mean. */
export interface Warning {
  path: string;
  message: string;
}

/** What is known of the project that a rule is for. Warnings read it; decisions never do. */
export interface Surroundings {
  providers: readonly string[];
  operations: readonly string[];
  /** The models that have a list price. */
  models: ValueSet;
  /** Each alias and virtual model, with its targets as `provider/model`. */
  aliases: ReadonlyMap<string, readonly string[]>;
  /** Absent where there is no server to ask. */
  project?: { keys: readonly { id: string; name: string | null }[]; traffic: Traffic };
}

/** A value as an author would write it, cut short if it is long. */
export function quoted(value: unknown): string {
  return JSON.stringify(typeof value === 'string' && value.length > 80 ? `${value.slice(0, 80)}…` : value);
}
