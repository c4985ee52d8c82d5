import { Option, type Command } from 'commander';
import { isJsonObject, type JsonObject } from '#evidence';
import { splitPrefixed } from '#policy';
import { KeelError } from '#sdk';
import { StartupError } from '../../platform/errors.js';
import { MAX_ARGUMENT_BYTES } from '../../tools/limits.js';
import { readText } from '../input.js';
import { remoteCommand, remotely, type Session } from '../session.js';
import { textLines } from '../terminal.js';
import { ROUNDED, holdsRoundedNumber } from './rounded-numbers.js';

interface CallOptions {
  dryRun?: true;
  approved?: string;
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

async function argumentsIn(given: string): Promise<JsonObject> {
  const value = jsonIn(given === '-' ? await readText('-', 2 * MAX_ARGUMENT_BYTES) : given);
  if (!isJsonObject(value))
    throw new StartupError(`The arguments must be a JSON object. In a shell, quote it: '{"path": "a.txt"}'.`);
  if (holdsRoundedNumber(value)) throw new StartupError(ROUNDED);
  return value;
}

function resultLines({ content, structuredContent }: Record<string, unknown>): string[] {
  const parts = [content ?? []].flat().filter(isJsonObject);
  if (parts.length === 0) return textLines(JSON.stringify(structuredContent ?? {}, null, 2));
  return parts.flatMap(({ type, text }) =>
    textLines(typeof text === 'string' ? text : `[${String(type)}: --json has it]`),
  );
}

/** A refusal is on the record, so it says where, and how to go on if a person may allow it. */
function withPermit(error: unknown): never {
  if (!(error instanceof KeelError && error.permitId)) throw error;
  const { message, permitId, details } = error;
  throw new StartupError(
    details?.decision === 'challenge'
      ? `A person must approve this call. After \`keel approvals approve ${permitId}\`, run this again with --approved ${permitId}`
      : `${message} See \`keel permits show ${permitId}\`.`,
  );
}

async function call(
  session: Session,
  tool: string,
  given: string | undefined,
  options: CallOptions,
): Promise<void> {
  const target = splitPrefixed(tool);
  if (!target)
    throw new StartupError('Name the tool as <server>__<tool>. `keel mcp show <server>` lists them.');
  const { mcp } = session.withProjectKey(
    'Put the key to call with in KEEL_API_KEY. `keel api-keys create` makes one.',
  );
  const args = await argumentsIn(given ?? '{}');
  if (options.dryRun) {
    const decided = await mcp.decide(target.slug, target.name, args);
    session.print(decided, `${decided.decision} (${decided.reason_code}): ${decided.message}`);
    if (decided.decision !== 'allow') process.exitCode = 1;
    return;
  }
  const reply = await mcp
    .call(target.slug, target.name, args, { approvedPermitId: options.approved })
    .catch(withPermit);
  session.print(reply, resultLines(reply.result));
  if (reply.result.isError === true) process.exitCode = 1;
}

export const callCommand = (): Command =>
  remoteCommand('call <tool> [arguments]', 'call <server>__<tool> with the key in KEEL_API_KEY', {
    perProject: false,
  })
    .option('--dry-run', 'run nothing, and show the decision that it would get')
    .addOption(
      new Option('--approved <permit-id>', 'make the call that was approved under this permit').conflicts(
        'dryRun',
      ),
    )
    .addHelpText('after', '\nThe arguments are a JSON object; - reads it from standard input.')
    .action(remotely(call));
