import { Option, type Command } from 'commander';
import type { BodyOf, ParamsOf } from '#sdk';
import { StartupError } from '../../platform/errors.js';
import { readSecret } from '../input.js';
import { problemLines, testLines, testProvider, testSavedProvider } from '../provider-test.js';
import { commandGroup, remoteCommand, remotely, type Session } from '../session.js';
import { table, toSecond } from '../terminal.js';

/** The server checks the name, and lists those that it knows. */
type Provider = ParamsOf<'put', '/v1/projects/{project_id}/providers/{provider}/key'>['provider'];

interface SetOptions {
  key: boolean;
  test: boolean;
  keyEnv?: string;
  baseUrl?: string;
  kind?: BodyOf<'put', '/v1/projects/{project_id}/providers/{provider}/key'>['kind'];
  models?: string[];
  apiVersion?: string;
  region?: string;
  accessKeyId?: string;
}

async function list(session: Session): Promise<void> {
  const providers = await (await session.asUser()).request('get', '/v1/projects/{project_id}/providers');
  const lines = table(providers.items, 'The server knows no provider.', (each) => ({
    PROVIDER: each.provider,
    KEY: each.status !== 'set' ? 'not set' : each.key_prefix === null ? 'none' : `${each.key_prefix}…`,
    STORED: toSecond(each.rotated_at),
    'BASE URL': each.base_url,
  }));
  session.print(providers, lines);
}

async function set(
  session: Session,
  provider: Provider,
  { key, test: tests, keyEnv, baseUrl, kind, models, apiVersion, region, accessKeyId }: SetOptions,
): Promise<void> {
  const keel = await session.asUser();
  // The name is not repeated, in case it was the key itself that was given.
  if (keyEnv && !process.env[keyEnv])
    throw new StartupError('--key-env: expected the name of an environment variable that is set.');
  const body = {
    raw_key: key ? await readSecret(`The ${provider} key`, keyEnv) : undefined,
    base_url: baseUrl,
    kind,
    models,
    api_version: apiVersion,
    region,
    access_key_id: accessKeyId,
  };
  const stored = await keel.request('put', '/v1/projects/{project_id}/providers/{provider}/key', {
    params: { provider },
    body,
  });
  const what = key ? `the ${provider} key, encrypted` : `${provider}, with no key`;
  const tested = tests ? await testSavedProvider(keel, provider) : undefined;
  session.print({ ...stored, test: tested }, [
    `Stored ${what}.`,
    ...(tested ? testLines(tested) : problemLines(stored)),
  ]);
}

async function test(session: Session, provider: Provider): Promise<void> {
  const result = await testProvider(await session.asUser(), provider);
  session.print(result, testLines(result));
  if (!result.ok) process.exitCode = 1;
}

async function remove(session: Session, provider: Provider): Promise<void> {
  const result = await (
    await session.asUser()
  ).request('delete', '/v1/projects/{project_id}/providers/{provider}/key', { params: { provider } });
  session.print(result, `Deleted the ${provider} key.`);
}

export function providersCommand(): Command {
  return commandGroup('providers', "store and test a project's provider keys", [
    remoteCommand('list', 'list the providers, and which have a key').action(remotely(list)),
    remoteCommand('set <provider>', "store or replace a provider's key, read from a prompt or standard input")
      .option('--key-env <name>', 'read the key from this environment variable')
      .option('--base-url <url>', "send calls here, and not to the provider's own address")
      .option(
        '--kind <kind>',
        'such as azure or bedrock, if the name is not one (default: openai-compatible)',
      )
      .option('--models <ids>', 'what /v1/models lists for it, separated by commas', (ids) =>
        ids.split(',').map((id) => id.trim()),
      )
      .option('--api-version <version>', 'for Azure: the version of the dated API')
      .option('--region <region>', 'for Bedrock')
      .option('--access-key-id <id>', 'for Bedrock: the key is then its secret access key')
      .addOption(new Option('--no-key', 'for a server that needs none, such as Ollama').conflicts('keyEnv'))
      .option('--no-test', 'do not ask the provider whether the address and the key work')
      .addHelpText(
        'after',
        '\nEvery setting is replaced, so give the same options again when you change a key.\nThe provider is saved even if its test fails.',
      )
      .action(remotely(set)),
    remoteCommand('test <provider>', "check a provider's address, key and prices").action(remotely(test)),
    remoteCommand('delete <provider>', "delete a provider's key").action(remotely(remove)),
  ]);
}
