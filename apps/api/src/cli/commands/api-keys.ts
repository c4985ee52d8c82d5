import { InvalidArgumentError, Option, type Command } from 'commander';
import { printable } from '#evidence';
import { KeelError, paged, type Schemas, type Subject } from '#sdk';
import { StartupError } from '../../platform/errors.js';
import { isUuid } from '../../platform/ids.js';
import { termsFrom, withTermOptions, type TermOptions } from '../key-options.js';
import { firstOf, subjectValue, timeValue } from '../option-values.js';
import { printWarnings } from '../policy-warnings.js';
import { commandGroup, remoteCommand, remotely, type Session } from '../session.js';
import { dollars, table, toSecond } from '../terminal.js';

type Scope = Schemas['ApiKey']['scope'];
type Listed = Schemas['ListedApiKey'];

const SCOPES: Scope[] = ['client', 'admin', 'approval', 'agent'];
const SECONDS = { s: 1, m: 60, h: 3600, d: 86_400 };

/** An admin key and a user reach the same keys by different routes. */
const keysPath = ({ credential }: Session) =>
  credential === 'key' ? '/v1/api-keys' : '/v1/projects/{project_id}/api-keys';

async function keysOf(session: Session, status: 'all' | 'active'): Promise<Listed[]> {
  const keel = await session.inProject();
  return firstOf(
    paged((position) =>
      keel.request('get', keysPath(session), { query: { status, limit: 200, ...position } }),
    ),
  );
}

export async function findKey(session: Session, given: string): Promise<Listed> {
  const keys = await keysOf(session, 'active');
  const [key, ...others] = keys.filter(({ id, name, prefix }) => [id, name, prefix].includes(given));
  if (key && others.length === 0) return key;
  throw new StartupError(
    key
      ? `Several keys are named "${given}". Give an id from \`keel api-keys list\`.`
      : `No key in force has the name, prefix or id "${given}". See \`keel api-keys list\`.`,
  );
}

function limitsText({ limits, usage = [] }: Pick<Listed, 'limits'> & Partial<Listed>): string | undefined {
  const budgets = (limits?.budgets ?? []).map(({ window, cap_micros }) => {
    const used = usage.find((each) => each.unit === 'usd_micros' && each.window === window);
    const [spent, held] = [
      used ? `${dollars(used.spent)} of ` : '',
      used?.held ? ` (${dollars(used.held)} held)` : '',
    ];
    return `${spent}${dollars(cap_micros)} ${window === 'request' ? 'a request' : window}${held}`;
  });
  const rate = limits?.requests_per_minute && `${limits.requests_per_minute} requests a minute`;
  const tools =
    limits?.tools && (limits.tools.length > 0 ? `the tools ${limits.tools.join(', ')}` : 'no tools');
  return [...budgets, rate, limits?.models?.join(', '), tools].filter(Boolean).join('; ') || undefined;
}

async function list(session: Session, { all }: { all?: true }): Promise<void> {
  const items = await keysOf(session, all ? 'all' : 'active');
  const lines = table(items, 'The project has no key in force.', (key) => ({
    ID: key.id,
    PREFIX: key.prefix,
    SCOPE: key.scope,
    NAME: key.name,
    'LAST USED': toSecond(key.last_used_at),
    EXPIRES: toSecond(key.expires_at),
    ...(all && { REVOKED: toSecond(key.revoked_at) }),
    TEAM: typeof key.context.team === 'string' ? key.context.team : undefined,
    LIMITS: limitsText(key),
  }));
  session.print({ items }, lines);
}

async function create(
  session: Session,
  name: string | undefined,
  options: TermOptions & { name?: string; scope: Scope; subject?: Subject; expires?: string },
): Promise<void> {
  const { scope, subject, expires: expires_at } = options;
  const body = { name: options.name ?? name, scope, subject, expires_at, ...(await termsFrom(options)) };
  const key = await (await session.inProject()).request('post', keysPath(session), { body });
  const limits = limitsText(key);
  printWarnings(key.warnings);
  // Only the key goes to standard output, so that `KEY=$(keel api-keys create)` works.
  console.error(
    printable(
      `Created the ${key.scope} key ${key.id}${limits ? `, limited to ${limits}` : ''}. Keep it: it is not shown again.`,
    ),
  );
  session.print(key, key.raw_key);
}

async function update(
  session: Session,
  given: string,
  options: TermOptions & { name?: string; reset?: true },
) {
  const before = await findKey(session, given);
  const body = {
    name: options.name,
    ...(await termsFrom(options, options.reset ? { ...before, limits: null } : before)),
  };
  const keel = await session.inProject();
  const key = await keel.request('patch', `${keysPath(session)}/{id}`, { params: { id: before.id }, body });
  printWarnings(key.warnings);
  const labels = Object.keys(key.context).length > 0 ? JSON.stringify(key.context) : '';
  session.print(
    key,
    `${key.name ?? key.prefix} now has ${limitsText(key) ?? 'no limits'}${labels && `, and the context ${labels}`}.`,
  );
}

async function revokeIfDerived(session: Session, id: string): Promise<boolean> {
  try {
    const key = await (await session.inProject()).apiKeys.revokeDerived(id);
    session.print(key, 'Revoked the derived key. It is refused from now on.');
    return true;
  } catch (error) {
    if (error instanceof KeelError && error.status === 404) return false;
    throw error;
  }
}

async function revoke(session: Session, given: string): Promise<void> {
  if (isUuid(given) && (await revokeIfDerived(session, given))) return;
  const id = isUuid(given) ? given : (await findKey(session, given)).id;
  const key = await (
    await session.inProject()
  ).request('post', `${keysPath(session)}/{id}/revoke`, { params: { id } });
  session.print(key, `Revoked ${key.prefix}… It is refused from now on.`);
}

async function derive(
  session: Session,
  options: TermOptions & { ttl: number; subject?: Subject },
): Promise<void> {
  const parent = session.withProjectKey('Put the key to derive from in KEEL_API_KEY.');
  const body = { ttl_seconds: options.ttl, subject: options.subject, ...(await termsFrom(options)) };
  const key = await parent.apiKeys.derive(body);
  console.error(`Derived the key ${key.id}, which ends at ${toSecond(key.expires_at)}.`);
  session.print(key, key.raw_key);
}

function ttlValue(text: string): number {
  const [, count, unit] = /^([1-9]\d{0,6})([smhd]?)$/.exec(text) ?? [];
  if (!count) throw new InvalidArgumentError('Expected a span such as 90s, 15m, 1h or 2d.');
  return Number(count) * SECONDS[(unit || 's') as keyof typeof SECONDS];
}

const subjectOption = () =>
  new Option('--subject <type:id>', 'make every call with it count as this subject').argParser(subjectValue);

export function apiKeysCommand(): Command {
  return commandGroup('api-keys', "create a project's keys, with their budgets, and revoke them", [
    remoteCommand('list', 'list the keys in force, with their spend against their limits')
      .option('--all', 'revoked and expired ones too')
      .action(remotely(list)),
    withTermOptions(remoteCommand('create [name]', 'create a key, and print it this once'))
      .option('--name <name>', 'what the console and reports call it')
      .addOption(new Option('--scope <scope>', 'what it may do').choices(SCOPES).default('client'))
      .addOption(subjectOption())
      .option('--expires <time>', 'a date, or a span from now such as 90d', timeValue('ahead'))
      .action(remotely(create)),
    withTermOptions(remoteCommand('update <key>', 'change a key, given by name, prefix or id'))
      .option('--name <name>', 'rename it')
      .option('--reset', 'first remove all its limits')
      .action(remotely(update)),
    withTermOptions(
      remoteCommand('derive', 'print a short-lived key that spends from the one in KEEL_API_KEY'),
    )
      .addOption(
        new Option('--ttl <span>', 'how long it lasts, up to 7d').default(3600, '1h').argParser(ttlValue),
      )
      .addOption(subjectOption())
      .action(remotely(derive)),
    remoteCommand('revoke <key>', 'revoke a key, given by name, prefix or id, and end its open calls').action(
      remotely(revoke),
    ),
  ]);
}
