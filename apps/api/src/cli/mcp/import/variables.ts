// What clients fill in before they use an entry. Keel's server cannot do that later, so the import does.
import { homedir } from 'node:os';
import { basename, sep } from 'node:path';
import { StartupError } from '../../../platform/errors.js';

const BRACED = /\$\{([^{}]*)\}/.source;
/** Gemini CLI's `$NAME`. Only a whole word in capitals is taken for one, since a password may hold a `$`. */
const BARE = /(?<![^\s=:])\$([A-Z_][A-Z0-9_]*)(?![^\s/:&])/.source;

export interface Surroundings {
  environment: NodeJS.ProcessEnv;
  workspace: string | undefined;
  inputs: ReadonlyMap<string, string | undefined>;
}

/** Fills in the references of one entry. */
export class Variables {
  /** Those that were read from the environment. */
  readonly used = new Set<string>();

  constructor(private readonly surroundings: Surroundings) {}

  /** @param own the entry's own `env`, which comes first */
  fill(
    text: string,
    { own = {}, bare = true }: { own?: Record<string, string>; bare?: boolean } = {},
  ): string {
    return text.replace(
      new RegExp(bare ? `${BRACED}|${BARE}` : BRACED, 'g'),
      (_, braced?: string, word?: string) => {
        const reference = braced ?? String(word);
        return Object.hasOwn(own, reference) ? (own[reference] ?? '') : this.valueOf(reference);
      },
    );
  }

  private valueOf(reference: string): string {
    const { workspace, inputs } = this.surroundings;
    const predefined = new Map([
      ['userHome', homedir()],
      ['pathSeparator', sep],
      ['/', sep],
      ['workspaceFolder', workspace],
      ['workspaceFolderBasename', workspace && basename(workspace)],
      ['CLAUDE_PROJECT_DIR', workspace],
    ]).get(reference);
    if (predefined) return predefined;

    const [, input] = /^input:(.+)$/.exec(reference) ?? [];
    if (input) return this.variable(input.replace(/\W/g, '_').toUpperCase(), inputs.get(input), reference);
    const [, name, otherwise] = /^(?:env:)?(\w+)(?::-(.*))?$/s.exec(reference) ?? [];
    if (name) return this.variable(name, otherwise, reference);
    throw new StartupError(`Keel cannot fill in \${${reference}}. Write its value in a copy of the file.`);
  }

  private variable(name: string, otherwise: string | undefined, reference: string): string {
    const { environment } = this.surroundings;
    const set = Object.hasOwn(environment, name) ? environment[name]?.trim() : undefined;
    if (set) this.used.add(name);
    const value = set || otherwise;
    if (value !== undefined) return value;
    throw new StartupError(
      `It needs \${${reference}}. Set the environment variable ${name}, and run this again.`,
    );
  }
}
