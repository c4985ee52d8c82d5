#!/usr/bin/env node
import { Command } from 'commander';
import { StartupError } from '../platform/errors.js';
import { VERSION } from '../platform/version.js';

// Commands are imported when they run, so that none pays for loading the server unless it needs it.
const program = new Command('keel')
  .description('A self-hosted AI governance control plane.')
  .version(VERSION);
program
  .command('serve')
  .description('run the server; settings come from the environment')
  .action(async () => (await import('./serve.js')).serve());
program
  .command('demo')
  .description('show a governed call and its evidence, against a local stand-in provider')
  .action(async () => (await import('./demo/demo.js')).demo());

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof StartupError)) throw error;
  console.error(`keel: ${error.message}`);
  process.exitCode = 1;
}
