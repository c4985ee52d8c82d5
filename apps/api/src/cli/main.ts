#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { printable } from '#evidence';
import { KeelError } from '#sdk';
import { StartupError } from '../platform/errors.js';
import { VERSION } from '../platform/version.js';
import { apiKeysCommand } from './commands/api-keys.js';
import { applyCommand } from './commands/apply.js';
import { approvalsCommand } from './commands/approvals.js';
import { backupCommand, restoreCommand } from './commands/backup.js';
import { captureCommand } from './commands/capture.js';
import { doctorCommand } from './commands/doctor.js';
import { eventsCommand } from './commands/events.js';
import { exportCommand } from './commands/export.js';
import { initCommand } from './commands/init.js';
import { loginCommand, logoutCommand } from './commands/login.js';
import { mcpCommand } from './commands/mcp.js';
import { modelsCommand } from './commands/models.js';
import { permitsCommand } from './commands/permits.js';
import { policyCommand } from './commands/policy.js';
import { pricesCommand } from './commands/prices.js';
import { projectsCommand } from './commands/projects.js';
import { providersCommand } from './commands/providers.js';
import { spendCommand } from './commands/spend.js';
import { usersCommand } from './commands/users.js';
import type * as Serve from './serve.js';
import { endWhenUnread } from './session.js';
import { signingKeysCommand } from './signing-keys.js';

const USAGE_ERROR = 2;

/** Most of a start is spent loading modules, which Node does a tenth faster when it need not wait for each file. */
async function loadServer(): Promise<typeof Serve> {
  if (!process.features.require_module) return import('./serve.js');
  return createRequire(import.meta.url)('./serve.js') as typeof Serve;
}

// A command that needs the server's code imports it when it runs, so that the others start quickly.
const SECTIONS: Record<string, Command[]> = {
  'On the server:': [
    new Command('serve')
      .description('run the server; settings come from the environment')
      .action(async () => (await loadServer()).serve()),
    new Command('demo')
      .description('show a governed call and its evidence, against a local stand-in provider')
      .option('--serve', 'leave the console running, on made-up traffic')
      .action(async (options: { serve?: true }) => (await import('./demo/demo.js')).demo(options)),
    signingKeysCommand(),
    usersCommand(),
    backupCommand(),
    restoreCommand(),
  ],
  'Setting up:': [
    loginCommand(),
    logoutCommand(),
    projectsCommand(),
    apiKeysCommand(),
    providersCommand(),
    modelsCommand(),
    pricesCommand(),
    mcpCommand(),
    policyCommand(),
    initCommand(),
    applyCommand(),
  ],
  'Day to day:': [
    approvalsCommand(),
    permitsCommand(),
    captureCommand(),
    eventsCommand(),
    spendCommand(),
    exportCommand(),
    doctorCommand(),
  ],
};

const ENVIRONMENT = `
Environment:
  KEEL_BASE_URL    the server; otherwise that of the last login, or http://127.0.0.1:4000
  KEEL_TOKEN       a user token or project key, used in place of the login
  KEEL_API_KEY     a project key, used when there is no login
  KEEL_PROJECT_ID  the project, in place of the one chosen with "keel projects use"`;

function throwOnMisuse(command: Command): void {
  command.exitOverride().showHelpAfterError('(add --help for usage)');
  command.commands.forEach(throwOnMisuse);
}

const program = new Command('keel')
  .description('A self-hosted AI governance control plane.')
  .version(VERSION)
  .helpCommand(false)
  .on('beforeAllHelp', endWhenUnread)
  .addHelpText('after', ENVIRONMENT);
for (const [heading, commands] of Object.entries(SECTIONS))
  for (const command of commands) program.addCommand(command.helpGroup(heading));
throwOnMisuse(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : USAGE_ERROR;
  } else if (error instanceof StartupError || error instanceof KeelError) {
    console.error(`keel: ${printable(error.message)}`);
    process.exitCode = 1;
  } else {
    throw error;
  }
}
