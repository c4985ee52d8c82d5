import type { Command } from 'commander';
import type { Schemas } from '#sdk';
import { StartupError } from '../../platform/errors.js';
import { remoteCommand, remotely, type Session } from '../session.js';
import { counted, shellWord } from '../terminal.js';
import { findingsText, ownName } from './server-text.js';

type Change = Schemas['McpChange'];

/** Too many for a server to find another definition with the same ones, while a person reads this one. */
const ID_DIGITS = 20;
/** A model reads these, and a terminal draws nothing for them. */
const INVISIBLE = /[\p{Cf}\p{Co}\p{Default_Ignorable_Code_Point}]/gu;

const idOf = ({ digest }: Change) => digest.slice(0, ID_DIGITS);

const revealed = (text: string) =>
  text.replace(INVISIBLE, (each) => `\\u{${each.codePointAt(0)?.toString(16)}}`);

const valueLines = (sign: string, value: unknown) =>
  value === undefined ? [] : [`      ${sign} ${JSON.stringify(value)}`];

async function changeLines(slug: string, changes: Change[]): Promise<string[]> {
  const { differences } = await import('../../configuration/differences.js');
  const lines = changes.flatMap((change) => {
    const { kind, name, status, before, after, findings } = change;
    const what = kind === 'instructions' ? 'the instructions' : `${kind} ${name}`;
    return [
      `${status === 'new' ? '+' : '~'} ${slug}: ${what} (${status}, id ${idOf(change)})`,
      ...differences(before ?? undefined, after).flatMap((each) => [
        `    ${each.path || 'text'}`,
        ...valueLines('-', each.before),
        ...valueLines('+', each.after),
      ]),
      ...(findings.length > 0 ? [`    FLAGGED by the firewall: ${findingsText(findings)}`] : []),
      '',
    ];
  });
  return lines.map(revealed);
}

async function changes(session: Session, only: string | undefined): Promise<void> {
  const { mcp } = await session.inProject();
  const waiting = async () => (await mcp.servers.list()).filter(({ pending_changes }) => pending_changes > 0);
  const items = [];
  const lines = [];
  for (const { slug } of only ? [{ slug: only }] : await waiting()) {
    const found = await mcp.changes.list(slug);
    if (found.length === 0) continue;
    items.push(...found.map((change) => ({ server: slug, ...change })));
    lines.push(
      ...(await changeLines(slug, found)),
      `To accept exactly these: keel mcp accept ${shellWord(slug)} ${found.map(idOf).join(' ')}`,
      '',
    );
  }
  session.print({ items }, items.length > 0 ? lines.slice(0, -1) : 'No change is waiting.');
}

function pick(slug: string, pending: Change[], given: string): Change {
  const [found, ...others] = pending.filter(
    (change) =>
      [idOf(change), change.digest, change.name].includes(given) || change.name === ownName(slug, given),
  );
  if (found && others.length === 0) return found;
  const problem = found
    ? `Several changes are named "${given}"`
    : `No waiting change has the id or name "${given}"`;
  throw new StartupError(`${problem}, so nothing was accepted. Read \`keel mcp changes\` again.`);
}

async function accept(
  session: Session,
  slug: string,
  given: string[],
  { all }: { all?: true },
): Promise<void> {
  if (given.length === 0 && !all)
    throw new StartupError(
      `Say what to accept: ids or names from \`keel mcp changes ${shellWord(slug)}\`, or --all.`,
    );
  if (given.length > 0 && all) throw new StartupError('Give ids or names, or --all, and not both.');
  const { mcp } = await session.inProject();
  const pending = await mcp.changes.list(slug);
  const chosen = all ? pending : [...new Set(given.map((each) => pick(slug, pending, each)))];
  if (chosen.length === 0) return session.print(await mcp.servers.get(slug), 'No change is waiting.');
  const server = await mcp.changes.accept(
    slug,
    chosen.map(({ digest }) => digest),
  );
  const rest = server.pending_changes > 0 ? ` Still withheld: ${server.pending_changes}.` : '';
  session.print(server, [
    ...(await changeLines(slug, chosen)),
    `Accepted ${counted(chosen.length, 'change')}.${rest}`,
  ]);
}

export const changeCommands = (): Command[] => [
  remoteCommand('changes [slug]', 'show the changed and new definitions that are withheld').action(
    remotely(changes),
  ),
  remoteCommand('accept <slug> [changes...]', "accept changes, each given by its id or its tool's name")
    .option('--all', 'whatever is waiting now, read or not')
    .action(remotely(accept)),
];
