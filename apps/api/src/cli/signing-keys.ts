import { Argument, Command } from 'commander';
import { KEY_PURPOSES, type KeyPurpose } from '#evidence';

const actions = () => import('./signing-key-actions.js');

/** `keel keys`. It reads the server's own settings, and works whether or not the server is running. */
export function signingKeysCommand(): Command {
  const keys = new Command('keys').description('manage the signing keys and the master key');
  keys
    .command('list')
    .description('show every signing key and its window')
    .option('--json', 'print the key manifest that keel-verify reads')
    .action(async (options: { json?: true }) => (await actions()).list(options.json ?? false));
  keys
    .command('rotate')
    .description('sign with a new key from now on; old evidence keeps verifying')
    .addArgument(new Argument('[purpose]', 'the key to rotate; all three if absent').choices(KEY_PURPOSES))
    .action(async (purpose?: KeyPurpose) => (await actions()).rotate(purpose ? [purpose] : KEY_PURPOSES));
  keys
    .command('revoke')
    .description('distrust a leaked key: nothing that it signed verifies any more')
    .argument('<key-id>')
    .option('--yes', 'confirm; this cannot be undone')
    .action(async (keyId: string, options: { yes?: true }) =>
      (await actions()).revoke(keyId, options.yes ?? false),
    );
  keys
    .command('rotate-master')
    .description('replace master.key, or replace KEEL_MASTER_KEY with KEEL_NEW_MASTER_KEY')
    .option('--keep-old', 'let both keys work, until this is run again without the flag')
    .action(async (options: { keepOld?: true }) => (await actions()).rotateMaster(options.keepOld ?? false));
  return keys;
}
