import { basename, extname } from 'node:path';
import type { Command } from 'commander';
import { KeelError, type BodyOf, type KeelClient, type ReplyOf } from '#sdk';
import { StartupError } from '../../platform/errors.js';
import { readDocument } from '../input.js';
import { commandGroup, remoteCommand, remotely, type Session } from '../session.js';
import { printableJson, table, toSecond } from '../terminal.js';
import { policyTestCommand } from './policy-test.js';

type Policy = ReplyOf<'get', '/v1/policies/{id}'>;
type PolicyDocument = BodyOf<'post', '/v1/policies'>['policy_json'];

const summary = ({ name, version, is_active, id }: Policy) =>
  `"${name}", version ${version}, is ${is_active ? 'in force' : 'not in force'}. Its id is ${id}.`;

/** The server is the judge of a document. Its verdict is reworded to point into the file. */
const blame = (file: string) => (error: unknown) => {
  if (!(error instanceof KeelError && error.field?.startsWith('policy_json'))) throw error;
  throw new StartupError(`${file}: ${error.message.replace(/^policy_json(\.|: )/, '')}`);
};

async function find(
  session: Session,
  given: string,
): Promise<{ keel: KeelClient; policy: Policy; params: { id: string } }> {
  const keel = await session.asUser();
  const { items } = await keel.request('get', '/v1/policies');
  const [policy, ...others] = items.filter(({ id, name }) => id === given.toLowerCase() || name === given);
  if (policy && others.length === 0) return { keel, policy, params: { id: policy.id } };
  throw new StartupError(
    `${policy ? 'Several policies go' : 'No policy goes'} by "${given}". See \`keel policy list\` for the ids.`,
  );
}

async function list(session: Session): Promise<void> {
  const policies = await (await session.asUser()).request('get', '/v1/policies');
  const lines = table(
    policies.items,
    'The project has no policy. Make one with `keel policy create <file>`.',
    (policy) => ({
      ID: policy.id,
      NAME: policy.name,
      'IN FORCE': policy.is_active,
      VERSION: policy.version,
      RULES: policy.policy_json.rules.length,
      CHANGED: toSecond(policy.updated_at),
    }),
  );
  session.print(policies, lines);
}

async function show(session: Session, given: string): Promise<void> {
  const { policy } = await find(session, given);
  session.print(policy, printableJson(policy.policy_json, 2).split('\n'));
}

async function create(
  session: Session,
  file: string,
  options: { name?: string; draft?: true },
): Promise<void> {
  const policy_json = (await readDocument(file)) as PolicyDocument | null;
  const name =
    options.name ?? policy_json?.name ?? (file === '-' ? 'Untitled' : basename(file, extname(file)));
  const keel = await session.asUser();
  const body = {
    project_id: await session.projectId(),
    name,
    policy_json: policy_json as PolicyDocument,
    is_active: !options.draft,
  };
  const policy = await keel.request('post', '/v1/policies', { body }).catch(blame(file));
  session.print(policy, summary(policy));
}

async function update(session: Session, given: string, file: string): Promise<void> {
  const policy_json = (await readDocument(file)) as PolicyDocument;
  const { keel, params } = await find(session, given);
  const policy = await keel
    .request('patch', '/v1/policies/{id}', { params, body: { policy_json } })
    .catch(blame(file));
  session.print(policy, summary(policy));
}

const setActive = (is_active: boolean) =>
  remotely(async (session, given: string) => {
    const { keel, params } = await find(session, given);
    const policy = await keel.request('patch', '/v1/policies/{id}', { params, body: { is_active } });
    session.print(policy, summary(policy));
  });

async function archive(session: Session, given: string): Promise<void> {
  const { keel, params } = await find(session, given);
  const policy = await keel.request('post', '/v1/policies/{id}/archive', { params });
  session.print(policy, `Archived "${policy.name}". Its versions stay in the evidence.`);
}

export function policyCommand(): Command {
  return commandGroup('policy', "write and switch a project's policies", [
    remoteCommand('list', 'list the policies, in the order in which they run').action(remotely(list)),
    remoteCommand('show <policy>', "print a policy's document, ready to edit").action(remotely(show)),
    remoteCommand('create <file>', 'put a JSON or YAML policy in force; - reads standard input')
      .option('--name <name>', "otherwise the document's name, or the file's")
      .option('--draft', 'store it without putting it in force')
      .action(remotely(create)),
    remoteCommand('update <policy> <file>', "replace a policy's document").action(remotely(update)),
    remoteCommand('enable <policy>', 'put a policy in force').action(setActive(true)),
    remoteCommand('disable <policy>', 'take a policy out of force').action(setActive(false)),
    remoteCommand('archive <policy>', 'retire a policy for good').action(remotely(archive)),
    policyTestCommand(),
  ])
    .alias('policies')
    .addHelpText('after', '\nA <policy> is given by its id or its name.');
}
