import { basename, extname } from 'node:path';
import type { Command } from 'commander';
import { KeelError, type BodyOf, type KeelClient, type ReplyOf } from '#sdk';
import { StartupError } from '../../platform/errors.js';
import { readDocument } from '../input.js';
import { printWarnings } from '../policy-warnings.js';
import { commandGroup, remoteCommand, remotely, type Session } from '../session.js';
import { printableJson, table, toSecond } from '../terminal.js';
import { policyTestCommand } from './policy-test.js';

type Policy = ReplyOf<'get', '/v1/policies/{id}'>;
type PolicyDocument = BodyOf<'post', '/v1/policies'>['policy_json'];

const OVERRIDES = '(project-wide limits)';

function report(session: Session, saved: ReplyOf<'post', '/v1/policies'>): void {
  const { name, version, is_active, id, warnings } = saved;
  session.print(
    saved,
    `"${name}", version ${version}, is ${is_active ? 'in force' : 'not in force'}. Its id is ${id}.`,
  );
  printWarnings(warnings);
}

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

async function activity(session: Session): Promise<void> {
  const keel = await session.asUser();
  const [found, policies] = await Promise.all([
    keel.request('get', '/v1/policy-activity'),
    keel.request('get', '/v1/policies'),
  ]);
  const items = found.items.map((item) => ({
    ...item,
    policy: policies.items.find(({ id }) => id === item.policy_id),
  }));
  const rules = items.flatMap(({ policy, rules: own }) =>
    own.map((rule, index) => ({ ...rule, policy, index })),
  );
  const lines = table(
    rules,
    'The project has no rule.',
    ({ policy, index, matched, stopped, last_matched_at }) => ({
      POLICY: policy?.name ?? OVERRIDES,
      RULE: `${index} ${policy?.policy_json.rules[index]?.action ?? ''}`,
      MATCHED: `${matched} of ${found.requests}`,
      STOPPED: stopped,
      'LAST MATCH': last_matched_at && toSecond(last_matched_at),
    }),
  );
  session.print(found, lines);
  for (const { policy, warnings } of items) printWarnings(warnings, () => policy?.name ?? OVERRIDES);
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
  report(session, policy);
}

async function update(session: Session, given: string, file: string): Promise<void> {
  const policy_json = (await readDocument(file)) as PolicyDocument;
  const { keel, params } = await find(session, given);
  const policy = await keel
    .request('patch', '/v1/policies/{id}', { params, body: { policy_json } })
    .catch(blame(file));
  report(session, policy);
}

const setActive = (is_active: boolean) =>
  remotely(async (session, given: string) => {
    const { keel, params } = await find(session, given);
    const policy = await keel.request('patch', '/v1/policies/{id}', { params, body: { is_active } });
    report(session, policy);
  });

async function archive(session: Session, given: string): Promise<void> {
  const { keel, params } = await find(session, given);
  const policy = await keel.request('post', '/v1/policies/{id}/archive', { params });
  session.print(policy, `Archived "${policy.name}". Its versions stay in the evidence.`);
}

export function policyCommand(): Command {
  return commandGroup('policy', "write and switch a project's policies", [
    remoteCommand('list', 'list the policies, in the order in which they run').action(remotely(list)),
    remoteCommand('activity', 'show how often each rule matched lately, and any warnings').action(
      remotely(activity),
    ),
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
