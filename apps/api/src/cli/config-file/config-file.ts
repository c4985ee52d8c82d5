import type { Warning } from '#policy';
import { configWarnings } from '../../configuration/config-warnings.js';
import { configuration } from '../../configuration/configuration.js';
import { ApiError } from '../../platform/errors.js';
import { parseInput } from '../../platform/http/validation.js';
import { builtInSurroundings } from '../../policies/surroundings.js';
import { nameOf, readText } from '../input.js';
import { dotEnvBeside } from './dot-env.js';
import { runExamples, type ExampleResult } from './examples.js';
import { configFile } from './file-schema.js';
import { assertReferencesInPlace, namesReferredTo, withReferencesFilled } from './references.js';
import { YamlSource } from './yaml-source.js';

export interface CheckedFile {
  path: string;
  source: YamlSource;
  examples: ExampleResult[];
  /** Those that can be told without the project's keys and traffic. */
  warnings: Warning[];
}

/** Runs checks that name a field, and points their complaint into the file. */
function located<Result>(source: YamlSource, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    const { field = '' } = error.extras;
    const problem = error.message.slice(field.length + 2);
    const hint = /^expected (number|boolean), received string$/.test(problem)
      ? '. Write it with no quotes and no unit.'
      : '';
    throw source.error(field === 'body' ? 'the file' : field, problem + hint);
  }
}

/** Reads a keel.yaml and runs its examples. It needs no server and no environment. */
export async function checkFile(path: string): Promise<CheckedFile> {
  const source = new YamlSource(nameOf(path), await readText(path));
  return located(source, () => {
    // A later format may have fields that this one does not know, and its version is the reason to give.
    parseInput(configFile.out.pick({ version: true }).loose(), source.value);
    assertReferencesInPlace(source.value);
    const file = parseInput(configFile, source.value);
    return {
      path,
      source,
      examples: runExamples(file),
      warnings: configWarnings(file, builtInSurroundings()),
    };
  });
}

/** The variables that the file refers to: from the environment, or failing that from the `.env` beside it. */
export async function variablesFor(
  { path, source }: CheckedFile,
  environment: NodeJS.ProcessEnv,
): Promise<NodeJS.ProcessEnv> {
  const missing = namesReferredTo(source.value).filter(
    (name) => !Object.hasOwn(environment, name) || !environment[name]?.trim(),
  );
  return missing.length === 0 ? environment : { ...environment, ...(await dotEnvBeside(path, missing)) };
}

/** What the server is sent: the file without its examples, and with its secrets. */
export function configToSend({ source }: CheckedFile, environment: NodeJS.ProcessEnv): unknown {
  const { tests, ...declared } = source.value as Record<string, unknown>;
  return located(source, () => {
    const filled = withReferencesFilled(declared, environment);
    parseInput(configuration, filled);
    return filled;
  });
}
