import type { Command } from 'commander';
import { describeError } from '../../platform/errors.js';
import { VERSION } from '../../platform/version.js';
import type { Finding } from '../finding.js';
import { checkServers, checkServersFile, serversFilePath } from '../mcp/health.js';
import { remoteCommand, remotely, type Session } from '../session.js';
import { aligned } from '../terminal.js';
import { travelsInClear } from './login.js';

const NEARLY_SPENT = 0.9;

/** Well inside the 300 seconds that freshness headers allow. */
const MAX_CLOCK_SKEW_SECONDS = 60;

interface Check {
  name: string;
  /** If this fails, the checks after it would only fail for the same reason. */
  essential?: true;
  applies?: (session: Session, options: Options) => boolean;
  run(session: Session): Promise<Finding>;
}

interface Options {
  chain?: true;
}

const forUsers = (session: Session) => session.credential === 'user';

const proxyVariable = () => ['HTTPS_PROXY', 'https_proxy'].find((name) => process.env[name]?.trim());

const CHECKS: Check[] = [
  {
    name: 'outbound proxy',
    applies: () => proxyVariable() !== undefined,
    run: () =>
      Promise.resolve(
        process.env.KEEL_OUTBOUND_PROXY?.trim()
          ? ['ok', 'KEEL_OUTBOUND_PROXY is set here. The server needs it in its own environment.']
          : [
              'warn',
              `${proxyVariable()} is set here, and Keel does not read it. If the server needs a proxy, set KEEL_OUTBOUND_PROXY there.`,
            ],
      ),
  },
  { name: 'MCP servers file', applies: () => serversFilePath() !== undefined, run: checkServersFile },
  {
    name: 'server',
    essential: true,
    async run(session) {
      await session.client('').request('get', '/readyz');
      const { version } = await session.client('').request('get', '/v1/version');
      if (travelsInClear(session.url))
        return ['warn', `${session.url} is plain HTTP. Put Keel behind a proxy that speaks TLS.`];
      if (version !== VERSION)
        return ['warn', `${session.url} runs ${version}, and this command is ${VERSION}.`];
      return ['ok', `${session.url} is ready, at version ${version}.`];
    },
  },
  {
    name: 'clock',
    async run({ url }) {
      const { headers } = await fetch(`${url}/healthz`, { signal: AbortSignal.timeout(30_000) });
      const skew = Math.round(Math.abs(Date.now() - Date.parse(headers.get('date') ?? '')) / 1000);
      if (skew <= MAX_CLOCK_SKEW_SECONDS) return ['ok', "It agrees with the server's."];
      return [
        'warn',
        `It is ${skew} s from the server's, so permits may seem expired here. Check both clocks.`,
      ];
    },
  },
  {
    name: 'credential',
    essential: true,
    async run(session) {
      if (session.credential === 'key') {
        await (await session.inProject()).permits.list({ limit: 1 });
        return ['ok', 'The project key is in force. Log in to check the providers and policies too.'];
      }
      const { email, role } = await session.client().request('get', '/v1/auth/me');
      return ['ok', `You are ${email}, with the role ${role}.`];
    },
  },
  {
    name: 'providers',
    essential: true,
    applies: forUsers,
    async run(session) {
      const { items } = await (
        await session.inProject()
      ).request('get', '/v1/projects/{project_id}/providers');
      const names = items.filter(({ status }) => status === 'set').map(({ provider }) => provider);
      const problems = items.flatMap(({ provider, problems }) =>
        problems.map(({ message }) => `${provider}: ${message}`),
      );
      if (problems.length > 0) return ['warn', ...problems];
      if (names.length > 0) return ['ok', `Keys are stored for ${names.join(', ')}.`];
      return ['warn', 'No key is stored, so Keel can decide but not call. Run `keel providers set openai`.'];
    },
  },
  { name: 'MCP servers', applies: forUsers, run: checkServers },
  {
    name: 'spending cap',
    applies: forUsers,
    async run(session) {
      const { items } = await (await session.inProject()).request('get', '/v1/limits');
      const caps = items.filter(
        ({ unit, effect, policy_id }) => unit === 'usd_micros' && effect === 'deny' && policy_id !== null,
      );
      if (caps.length === 0)
        return ['warn', 'No policy limits what this project spends. See `keel policy create --help`.'];
      // A call is held at its worst case, so large ones are denied before the last cent is spent.
      const reached = caps.find(({ spent, cap }) => spent >= cap * NEARLY_SPENT);
      return reached
        ? ['warn', `"${reached.name}" is used up, or nearly, so calls may be denied.`]
        : ['ok', 'One is in force, with room left.'];
    },
  },
  {
    name: 'chain',
    applies: (_, { chain }) => chain === true,
    async run(session) {
      const report = await (
        await session.inProject()
      ).request('get', '/v1/audit/integrity', { timeoutMs: Infinity });
      const [first] = report.problems;
      return first
        ? ['fail', `It is damaged. ${first.message}`]
        : ['ok', `All ${report.entries_checked} entries are intact.`];
    },
  },
];

async function doctor(session: Session, options: Options): Promise<void> {
  const checks = [];
  const rows = [];
  for (const check of CHECKS.filter(({ applies }) => applies?.(session, options) ?? true)) {
    const [status, ...lines] = await check
      .run(session)
      .catch((error: unknown): Finding => ['fail', describeError(session.explain(error))]);
    checks.push({ status, name: check.name, detail: lines.join('\n') });
    rows.push(...lines.map((line, index) => (index === 0 ? [status, check.name, line] : ['', '', line])));
    if (status === 'fail' && check.essential) break;
  }
  const ok = checks.every(({ status }) => status !== 'fail');
  session.print({ ok, checks }, aligned(rows));
  if (!ok) process.exitCode = 1;
}

export function doctorCommand(): Command {
  return remoteCommand('doctor', 'check the server, your login and the project, and say what to fix')
    .option('--chain', "also have the server recheck the project's whole chain, which takes time")
    .action(remotely(doctor));
}
