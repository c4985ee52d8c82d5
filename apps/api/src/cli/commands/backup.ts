import { Command } from 'commander';

const actions = () => import('../backup-actions.js');

/** `keel backup`. It reads the server's own settings, and works whether or not the server is running. */
export function backupCommand(): Command {
  return new Command('backup')
    .description('save the whole database as of one instant; the master key is not included')
    .argument('<file>', 'a new file, such as keel-2026-05-01.backup')
    .action(async (file: string) => (await actions()).backUpTo(file));
}

export function restoreCommand(): Command {
  return new Command('restore')
    .description("fill an empty database from a backup; needs that backup's master key")
    .argument('<file>')
    .option('--check', 'only see that the file is whole, which needs no database and no key')
    .action(async (file: string, options: { check?: true }) =>
      options.check ? (await actions()).check(file) : (await actions()).restoreFrom(file),
    );
}
