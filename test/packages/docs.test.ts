// Follows the README, the quickstart and the SDK's page as a reader would, in one shell.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { eventually } from '../support/evidence.js';
import { ROOT } from '../support/processes.js';
import { startUpstream } from '../support/upstream.js';
import { CLEAN_ENV, bash, emptyFolder } from './shell.js';

const blocksOf = (page) =>
  [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(
    ([, language, code]) => ({ language, code }),
  );

const saved = (name, code) => `cat > ${name} <<'END_OF_BLOCK'\n${code}END_OF_BLOCK\n`;

/** A block as shell: `sh` is run, a block that names its file in its first line is saved, and `js` is otherwise run. */
function asShell({ language, code }) {
  const [, file] = /^(?:#|\/\/) (\S+\.\w+)\n/.exec(code) ?? [];
  if (language === 'text') return '';
  if (file) return saved(file, code);
  if (language === 'js') return `${saved('example.mjs', code)}node example.mjs\n`;
  expect(language).toBe('sh');
  // The server is running already, and this is one of the tests.
  return code.replace(/^npm (start|test)\b.*$/gm, '');
}

async function npmStart(env) {
  // A group of its own, so that the signal reaches the server as Ctrl-C would.
  const child = spawn('npm', ['start'], {
    cwd: ROOT,
    env: { ...CLEAN_ENV, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
    detached: true,
  });
  // Its output closes once the server has ended too.
  let running = true;
  const closed = once(child, 'close').then(() => (running = false));
  onTestFinished(() => (running && process.kill(-child.pid, 'SIGINT'), closed));
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  const printed = (label) => new RegExp(`${label} +(\\S+)`).exec(output)[1];
  return { child, url: await eventually(() => printed('listening on')), password: printed('Password:') };
}

test('a supervisor that signals npm alone stops the server', async () => {
  const { child, url } = await npmStart({ KEEL_PORT: '0', KEEL_DATA_DIR: emptyFolder() });

  child.kill('SIGTERM');
  const [code] = await once(child, 'exit');

  await expect(fetch(`${url}/healthz`)).rejects.toThrow('fetch failed');
  expect(code).toBe(0);
});

test('every code block runs, and prints what the pages say', async () => {
  const provider = `${(await startUpstream()).url}/v1`;
  const home = emptyFolder();
  const { url, password } = await npmStart({
    KEEL_PORT: '0',
    KEEL_DATA_DIR: emptyFolder(),
    KEEL_ALLOW_PRIVATE_HOSTS: '127.0.0.1',
  });
  const [readme, quickstart, sdk] = ['README.md', 'docs/quickstart.md', 'docs/sdk.md'].map(blocksOf);
  const inLanguage = (blocks, wanted) => blocks.filter(({ language }) => language === wanted);
  const blocks = [
    ...inLanguage(readme, 'sh'),
    ...quickstart,
    ...readme.filter(({ language }) => language !== 'sh'),
    // Its examples build on each other.
    { language: 'sh', code: 'export KEEL_ADMIN_KEY=$(keel api-keys create --scope admin)\n' },
    {
      language: 'js',
      code: inLanguage(sdk, 'js')
        .map(({ code }) => code)
        .join(''),
    },
  ];
  const script = blocks
    .map(asShell)
    .join('')
    .replaceAll('http://127.0.0.1:4000', url)
    .replaceAll('keel providers set openai', `$& --key-env OPENAI_API_KEY --base-url ${provider}`);
  const env = {
    HOME: home,
    npm_config_userconfig: process.env.npm_config_userconfig ?? join(homedir(), '.npmrc'),
    npm_config_cache: process.env.npm_config_cache ?? join(homedir(), '.npm'),
    // As for a user who is not root, npm's global folder cannot be written.
    npm_config_prefix: '/dev/null/npm',
    XDG_CONFIG_HOME: home,
    TMPDIR: emptyFolder(),
    KEEL_BASE_URL: url,
    KEEL_PASSWORD: password,
    OPENAI_API_KEY: 'sk-stand-in',
    OPENAI_BASE_URL: provider,
  };
  const output = await bash(script, { cwd: ROOT, env });

  // In a `text` block, … stands for what differs from run to run.
  const promised = inLanguage([...readme, ...quickstart, ...sdk], 'text').flatMap(({ code }) =>
    code.trim().split('\n'),
  );
  expect(promised.length).toBeGreaterThan(5);
  for (const line of promised) {
    const pattern = line
      .replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
      .replaceAll('…', '.*')
      .replace(/ +/g, ' +');
    expect(output).toMatch(new RegExp(`^ *${pattern}$`, 'm'));
  }
});
