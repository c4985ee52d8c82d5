import { once } from 'node:events';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import root from '../../package.json' with { type: 'json' };
import { ROOT, launch } from '../support/processes.js';
import { eventually } from '../support/evidence.js';
import { bash, emptyFolder } from './shell.js';

const VERIFY =
  'node_modules/.bin/keel-verify export --manifest "$1/manifest.json" --key-manifest "$1/keys.json" --walk-events --verify-closure';

async function install(...specs) {
  const cwd = emptyFolder();
  writeFileSync(join(cwd, 'package.json'), '{}');
  await bash('npm install "$@"', { cwd, args: specs });
  return cwd;
}

async function pack(folder) {
  const cwd = emptyFolder();
  await bash('npm pack "$1"', { cwd, args: [join(ROOT, folder)] });
  const [name] = readdirSync(cwd);
  expect(name).toContain(`-${root.version}.tgz`);
  return join(cwd, name);
}

/** A package that must bring nothing else with it. */
async function installAlone(folder, name, maxKilobytes) {
  const tarball = await pack(folder);
  expect(statSync(tarball).size / 1000).toBeLessThan(maxKilobytes);
  const cwd = await install(tarball);
  expect(readdirSync(join(cwd, 'node_modules')).filter((each) => !each.startsWith('.'))).toEqual([name]);
  return cwd;
}

/** Runs `keel demo`, and gives the folder of the export that it leaves. */
async function demo(cwd) {
  const [, files] = /The files are in (.*)/.exec(
    await bash('node_modules/.bin/keel demo', { cwd, env: { TMPDIR: emptyFolder() } }),
  );
  return files;
}

async function expectVerifierIn(cwd, files) {
  const verdict = (file) =>
    bash(`${VERIFY} --export-file "$1/${file}" 2>&1 && echo "exit 0" || echo "exit $?"`, {
      cwd,
      args: [files],
    });
  expect(await verdict('bundle.json')).toMatch(/VERIFY-CLOSURE: VERIFIED.*exit 0/s);
  expect(await verdict('altered.json')).toMatch(/FAILED.*exit 1/s);
}

test("the server's tarball runs the demo, and the verifier's checks its evidence with nothing else installed", async () => {
  const server = await install(await pack('.'));
  const files = await demo(server);
  await expectVerifierIn(server, files);
  const verifier = await installAlone('apps/verifier-cli', 'keel-verify', 500);
  await expectVerifierIn(verifier, files);

  // The demo's export is too small to start a thread. Among no signatures, the index of a forgery is -1.
  const worker = new Worker(join(verifier, 'node_modules/keel-verify/dist/worker.js'));
  onTestFinished(() => worker.terminate());
  worker.postMessage([]);
  expect(await once(worker, 'message')).toEqual([-1]);
});

test('the last commit installs from a git URL', async () => {
  const server = await install(`git+${pathToFileURL(ROOT)}`);
  await expectVerifierIn(server, await demo(server));
});

test('the SDK works alone, imported or required, against the server', async () => {
  const cwd = await installAlone('packages/sdk', 'keel-sdk', 300);
  const { child, output, ended } = launch(join(ROOT, root.bin.keel), ['serve'], {
    env: { KEEL_PORT: '0', KEEL_DATA_DIR: emptyFolder() },
  });
  onTestFinished(() => (child.kill(), ended));
  const printed = (label) => new RegExp(`${label} +(\\S+)`).exec(output.stdout)[1];
  const KEEL_BASE_URL = await eventually(() => printed('listening on'));
  writeFileSync(
    join(cwd, 'app.cjs'),
    `const required = require('keel-sdk');
    import('keel-sdk').then(async (imported) => {
      for (const [{ KeelClient, verifyPermit }, other] of [[required, imported], [imported, required]]) {
        const keel = new KeelClient();
        const resource = { type: 't', id: 'r', attributes: { provider: 'openai', model: 'gpt-4o-mini', operation: 'generate.text' } };
        const permit = await keel.permits.create({ subject: { type: 'user', id: 'u' }, action: { name: 'greet' }, resource });
        const claims = verifyPermit(permit, { keys: await keel.compliance.keys(), projectId: process.env.KEEL_PROJECT_ID });
        console.log(claims.action_name, await keel.apiKeys.list().catch((error) => error instanceof other.KeelError));
      }
    });`,
  );
  const env = { KEEL_BASE_URL, KEEL_API_KEY: printed('Client key:'), KEEL_PROJECT_ID: printed('Project:') };
  expect(await bash('node app.cjs', { cwd, env })).toBe('greet true\ngreet true\n');
});

const TYPED = `
import { KeelClient, KeelError } from 'keel-sdk';
import Anthropic from 'keel-sdk/providers/anthropic';
import { GoogleGenAI, Type } from 'keel-sdk/providers/google';
import { Llama } from 'keel-sdk/providers/meta';
import OpenAI from 'keel-sdk/providers/openai';
import { Grok } from 'keel-sdk/providers/xai';

const options = { keelApiKey: 'keel_sk_x', keelBaseUrl: 'http://127.0.0.1:1' };
const [openai, anthropic] = [new OpenAI(options), new Anthropic(options)];
console.log(openai.baseURL, anthropic.baseURL, new Grok(options).baseURL, new Llama(options).baseURL, new GoogleGenAI(options).vertexai, Type.STRING);

export async function neverCalled(keel: KeelClient, chat: OpenAI.Chat.ChatCompletionMessageParam[], messages: Anthropic.MessageParam[]) {
  const reply: OpenAI.ChatCompletion = await openai.chat.completions.create({ model: 'm', messages: chat });
  await anthropic.messages.create({ model: 'm', max_tokens: 1, messages });
  for await (const permit of keel.permits.list({ decision: 'deny' })) permit.reason_code.toUpperCase();
  // @ts-expect-error
  await openai.chat.completions.create({ model: 'm' });
  // @ts-expect-error
  await keel.permits.create({ subject: 'u' });
  // @ts-expect-error
  (await keel.request('get', '/v1/version')).name;
  return [reply, KeelError];
}`;

test.each(['@anthropic-ai/sdk', 'anthropic-sdk-0'])(
  'the wrappers load and keep their types in both module systems, beside %s',
  async (anthropic) => {
    const version = (name) => root.devDependencies[name].split('@').at(-1);
    const peers = ['openai', '@google/genai', 'typescript', '@types/node'].map(
      (name) => `${name}@${version(name)}`,
    );
    const cwd = await install(
      await pack('packages/sdk'),
      `@anthropic-ai/sdk@${version(anthropic)}`,
      ...peers,
    );
    for (const name of ['app.mts', 'app.cts']) writeFileSync(join(cwd, name), TYPED);
    const script =
      'node_modules/.bin/tsc --strict --skipLibCheck --module nodenext app.mts app.cts; node app.mjs; node app.cjs';
    const urls = ['openai/v1', 'anthropic', 'xai/v1', 'meta/v1'].map(
      (path) => `http://127.0.0.1:1/v1/proxy/${path}`,
    );
    expect(await bash(script, { cwd })).toBe(`${urls.join(' ')} false STRING\n`.repeat(2));
  },
);
