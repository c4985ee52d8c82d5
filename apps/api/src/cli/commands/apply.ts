import type { Command } from 'commander';
import { printable } from '#evidence';
import { KeelError, type BodyOf } from '#sdk';
import { StartupError } from '../../platform/errors.js';
import { applyLines, exampleLines } from '../config-file/report.js';
import { CONFIG_FILE } from '../config-file/starter.js';
import { testSavedServer } from '../mcp/server-text.js';
import { timeValue } from '../option-values.js';
import { printWarnings } from '../policy-warnings.js';
import { testLines, testSavedProvider } from '../provider-test.js';
import { remoteCommand, remotely, type Session } from '../session.js';

const ROUTE = '/v1/projects/{project_id}/apply-config';
/** A backtest may decide 100,000 permits again. */
const TIMEOUT_MS = 300_000;

interface ApplyOptions {
  dryRun?: true;
  prune?: true;
  since?: string;
  test: boolean;
}

async function apply(session: Session, path: string | undefined, options: ApplyOptions): Promise<void> {
  // Whoever gives --since means to look, and must not be surprised by a change.
  if (options.since && !options.dryRun)
    throw new StartupError('--since is for the backtest, so add --dry-run.');
  const { checkFile, configToSend, variablesFor } = await import('../config-file/config-file.js');
  const file = await checkFile(path ?? CONFIG_FILE);
  if (file.examples.some(({ failures }) => failures.length > 0)) {
    console.error(exampleLines(file).map(printable).join('\n'));
    throw new StartupError('An example fails, so nothing was changed.');
  }
  const variables = await variablesFor(file, process.env);
  const config = configToSend(file, variables) as BodyOf<'post', typeof ROUTE>['config'];
  const body = { config, prune: options.prune, dry_run: options.dryRun, backtest_from: options.since };
  const keel = await session.asUser();
  const result = await keel
    .request('post', ROUTE, { body, timeoutMs: TIMEOUT_MS })
    .catch((error: unknown) => {
      if (!(error instanceof KeelError && error.field?.startsWith('config.'))) throw error;
      throw file.source.error(
        error.field.slice('config.'.length),
        error.message.slice(error.field.length + 2),
      );
    });
  const toTest = (wanted: (typeof result.changes)[number]['kind']) =>
    result.changes
      .filter(({ kind, action }) => result.applied && options.test && kind === wanted && action !== 'remove')
      .map(({ name }) => name);
  const providers = toTest('provider').filter((name) => config.providers?.[name]?.base_url);
  const servers = toTest('mcp_server').filter((name) => config.mcp_servers?.[name]?.enabled !== false);
  const [provider_tests, mcp_server_tests] = await Promise.all([
    Promise.all(providers.map((name) => testSavedProvider(keel, name))),
    Promise.all(servers.map((name) => testSavedServer(keel, name))),
  ]);
  session.print({ ...result, provider_tests, mcp_server_tests }, [
    ...applyLines(result),
    ...provider_tests.flatMap((test) => ['', ...testLines(test)]),
    ...mcp_server_tests.flatMap(({ message }) => ['', message]),
  ]);
  printWarnings(result.warnings, (field) => file.source.locate(field));
}

export function applyCommand(): Command {
  return remoteCommand('apply [file]', `bring the project into line with ${CONFIG_FILE}, in one commit`)
    .option('--dry-run', 'change nothing: show the difference, and which past decisions would differ')
    .option('--since <time>', 'where the backtest begins (default: 7d)', timeValue('ago'))
    .option('--prune', 'in each section that the file has, remove what it does not name')
    .option('--no-test', 'do not test the changed MCP servers, or the changed providers that have a base_url')
    .action(remotely(apply));
}
