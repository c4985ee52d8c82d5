import { Option, type Command } from 'commander';
import { paged, type Schemas, type Subject } from '#sdk';
import { firstOf, subjectValue, timeValue } from '../option-values.js';
import { commandGroup, remoteCommand, remotely, type Session } from '../session.js';
import { table, toSecond } from '../terminal.js';

type Scope = Schemas['ApiKey']['scope'];
const SCOPES: Scope[] = ['client', 'admin', 'approval', 'agent'];

// An admin key and a user reach the same keys by different routes.

async function list(session: Session, { all }: { all?: true }): Promise<void> {
  const keel = await session.inProject();
  const path = session.credential === 'key' ? '/v1/api-keys' : '/v1/projects/{project_id}/api-keys';
  const items = await firstOf(
    paged((position) =>
      keel.request('get', path, { query: { status: all ? 'all' : 'active', limit: 200, ...position } }),
    ),
  );
  const lines = table(items, 'The project has no key in force.', (key) => ({
    ID: key.id,
    PREFIX: key.prefix,
    SCOPE: key.scope,
    NAME: key.name,
    'LAST USED': toSecond(key.last_used_at),
    EXPIRES: toSecond(key.expires_at),
    ...(all && { REVOKED: toSecond(key.revoked_at) }),
  }));
  session.print({ items }, lines);
}

async function create(
  session: Session,
  name: string | undefined,
  options: { scope: Scope; subject?: Subject; expires?: string },
): Promise<void> {
  const path = session.credential === 'key' ? '/v1/api-keys' : '/v1/projects/{project_id}/api-keys';
  const body = { name, scope: options.scope, subject: options.subject, expires_at: options.expires };
  const key = await (await session.inProject()).request('post', path, { body });
  // Only the key goes to standard output, so that `KEY=$(keel api-keys create)` works.
  console.error(`Created the ${key.scope} key ${key.id}. Keep it: it is not shown again.`);
  session.print(key, key.raw_key);
}

async function revoke(session: Session, id: string): Promise<void> {
  const path =
    session.credential === 'key'
      ? '/v1/api-keys/{id}/revoke'
      : '/v1/projects/{project_id}/api-keys/{id}/revoke';
  const key = await (await session.inProject()).request('post', path, { params: { id } });
  session.print(key, `Revoked ${key.prefix}… It is refused from now on.`);
}

export function apiKeysCommand(): Command {
  return commandGroup('api-keys', "list, create and revoke a project's keys", [
    remoteCommand('list', 'list the keys in force')
      .option('--all', 'revoked and expired ones too')
      .action(remotely(list)),
    remoteCommand('create [name]', 'create a key, and print it this once')
      .addOption(new Option('--scope <scope>', 'what it may do').choices(SCOPES).default('client'))
      .option('--subject <type:id>', 'make every call with it count as this subject', subjectValue)
      .option('--expires <time>', 'a date, or a span from now such as 90d', timeValue('ahead'))
      .action(remotely(create)),
    remoteCommand('revoke <id>', 'revoke a key at once').action(remotely(revoke)),
  ]);
}
