import { Option, type Command } from 'commander';
import { StartupError } from '../../platform/errors.js';
import { findKey } from '../commands/api-keys.js';
import { readNames } from '../names.js';
import { remoteCommand, remotely, type Session } from '../session.js';

const PATH = '/v1/mcp/sign-in';

interface SignInOptions {
  key?: string;
  allow?: string[];
  off?: true;
}

async function signIn(session: Session, { key, allow, off }: SignInOptions): Promise<void> {
  const keel = await session.asUser();
  let setting = await keel.request(off ? 'delete' : 'get', PATH);
  if (key ?? allow) {
    const key_id = key ? (await findKey(session, key)).id : setting.key_id;
    if (!key_id || (allow ?? setting.allow).length === 0)
      throw new StartupError("Give both --key and --allow, such as: --key staff --allow '*@example.com'");
    setting = await keel.request('put', PATH, { body: { key_id, allow: allow ?? setting.allow } });
  }
  if (!setting.key_id) return session.print(setting, 'Nobody can use MCP with a token of the OIDC issuer.');
  const named = await readNames(keel, [setting.key_id]);
  session.print(setting, [
    `These people can sign in at ${session.url}/mcp, and act under the key ${named(setting.key_id)}:`,
    ...setting.allow.map((entry) => `  ${entry}`),
  ]);
}

export const signInCommand = (): Command =>
  remoteCommand('sign-in', 'show or set who may use MCP with a token of the OIDC issuer')
    .option('--key <id or name>', 'the key whose limits they act under')
    .option(
      '--allow <who...>',
      'the whole list: addresses, *@<domain>, group:<name>, sub:<id>, or * for anyone',
    )
    .addOption(new Option('--off', 'let nobody').conflicts(['key', 'allow']))
    .action(remotely(signIn));
