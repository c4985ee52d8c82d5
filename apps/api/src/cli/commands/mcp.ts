import { Option, type Command } from 'commander';
import type { BridgeOptions } from '../mcp/bridge/bridge.js';
import { callCommand } from '../mcp/call.js';
import { changeCommands } from '../mcp/changes.js';
import type { ImportOptions } from '../mcp/import/import.js';
import { serverCommands } from '../mcp/servers.js';
import { signInCommand } from '../mcp/sign-in.js';
import { commandGroup, remoteCommand, remotely } from '../session.js';

const AS_A_BRIDGE = `
With no command, this is an MCP server on standard input and output, for a client that cannot use a URL.
It passes everything to Keel at KEEL_BASE_URL, with the project key in KEEL_API_KEY.`;

const importCommand = () =>
  remoteCommand('import <file>', "add the servers in an MCP client's config file, which is not changed")
    .option('--dry-run', 'change nothing, and say what would be done')
    .option(
      '--servers-file <path>',
      'where commands are written (default: KEEL_MCP_SERVERS_FILE, or beside your login)',
    )
    .action(
      remotely(async (session, path: string, options: ImportOptions) =>
        (await import('../mcp/import/import.js')).importServers(session, path, options),
      ),
    );

export function mcpCommand(): Command {
  return commandGroup('mcp', "manage a project's MCP servers, or connect an MCP client to them", [
    ...serverCommands(),
    ...changeCommands(),
    callCommand(),
    importCommand(),
    signInCommand(),
  ])
    .option('--search', 'offer only the tools search and execute')
    .addOption(
      new Option('--server <slug>', "offer one server's tools, under their own names").conflicts('search'),
    )
    .option('--url <url>', "Keel's address")
    .enablePositionalOptions()
    .allowExcessArguments()
    .addHelpText('after', AS_A_BRIDGE)
    .action(async (options: BridgeOptions, command: Command) => {
      if (command.args.length > 0) command.error(`error: unknown command '${command.args[0]}'`);
      await (await import('../mcp/bridge/bridge.js')).bridge(options);
    });
}
