import type { Traffic } from './traffic.js';
import type { ValueSet } from './value-set.js';

/** Something in a valid policy that will not do what its author is likely to mean. */
export interface Warning {
  path: string;
  message: string;
}

export interface KnownTool {
  inputSchema: unknown;
  priceMicros: number;
}

export interface KnownServer {
  tools: ReadonlyMap<string, KnownTool>;
  prompts: ReadonlySet<string>;
}

/** What is known of the project that a rule is for. Warnings read it; decisions never do. */
export interface Surroundings {
  providers: readonly string[];
  operations: readonly string[];
  /** The models that have a list price. */
  models: ValueSet;
  /** Each alias and virtual model, with its targets as `provider/model`. */
  aliases: ReadonlyMap<string, readonly string[]>;
  /** The project's MCP servers by slug, if they are known. One that has never answered has no definitions. */
  servers?: ReadonlyMap<string, KnownServer | undefined>;
  /** Those of them that are added together with the rules, and so have had no chance to answer. */
  serversBeingAdded?: ReadonlySet<string>;
  /** Inside a condition: the servers whose calls the parts around this one leave. Otherwise all. */
  serversInReach?: readonly string[];
  /** Absent where there is no server to ask. */
  project?: { keys: readonly { id: string; name: string | null }[]; traffic: Traffic };
}

export const at = (path: string, message: string | undefined): Warning[] =>
  message ? [{ path, message }] : [];

/** The same warnings, as seen from the object that has theirs at `path`. */
export const below = (path: string, warnings: Warning[]): Warning[] =>
  warnings.map((each) => ({ ...each, path: `${path}.${each.path}` }));

/** A value as an author would write it, cut short if it is long. */
export function quoted(value: unknown): string {
  return JSON.stringify(typeof value === 'string' && value.length > 80 ? `${value.slice(0, 80)}…` : value);
}
