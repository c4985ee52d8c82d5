import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { StartupError } from '../../platform/errors.js';
import { PACKAGE_ROOT } from '../../platform/version.js';
import type { Installation } from '../../server/first-start.js';
import { startServer } from '../../server/server.js';
import { startStandIn } from './stand-in.js';

const VERIFIER = join(PACKAGE_ROOT, 'dist/apps/verifier-cli/src/main.js');

function expectThat(condition: boolean, what: string): void {
  if (!condition) throw new StartupError(`The demo expected ${what}, and it did not happen.`);
}

function verify(folder: string, bundle: string): number | null {
  const flags = [
    'export',
    '--export-file',
    bundle,
    '--manifest',
    'manifest.json',
    '--key-manifest',
    'keys.json',
    '--walk-events',
    '--verify-closure',
  ];
  console.log(`   $ keel-verify ${flags.join(' ')}`);
  const { status, stdout, stderr } = spawnSync(process.execPath, [VERIFIER, ...flags], {
    cwd: folder,
    encoding: 'utf8',
  });
  console.log(`${stdout}${stderr}exit code ${status}`.replace(/^/gm, '   '));
  return status;
}

async function tour(url: string, made: Installation, password: string, folder: string): Promise<void> {
  const send = (method: string, path: string, token: string, body?: object) =>
    fetch(url + path, { method, headers: { authorization: `Bearer ${token}` }, body: JSON.stringify(body) });
  const json = async <Reply>(...request: Parameters<typeof send>) =>
    (await (await send(...request)).json()) as Reply;
  const standIn = await startStandIn();
  try {
    const { access_token: owner } = await json<{ access_token: string }>('POST', '/v1/auth/login', '', {
      email: made.email,
      password,
    });
    await send('PUT', `/v1/projects/${made.projectId}/providers/openai/key`, owner, {
      raw_key: 'stand-in-key',
      base_url: standIn.baseUrl,
    });
    const rules = [{ if: { all: [] }, action: 'deny_if_model_not_in', params: { allowed: ['gpt-4o-mini'] } }];
    await send('POST', '/v1/policies', owner, {
      project_id: made.projectId,
      name: 'Small models only',
      policy_json: { rules },
    });
    console.log('\n1. A policy allows gpt-4o-mini and no other model.');

    for (const [step, model, status] of [
      [2, 'gpt-4o-mini', 200],
      [3, 'gpt-4o', 403],
    ] as const) {
      const reply = await send('POST', '/v1/proxy/openai', made.clientKey, {
        model,
        messages: [{ role: 'user', content: 'Say hello.' }],
      });
      const body = (await reply.json()) as {
        choices?: { message: { content: string } }[];
        error?: { message: string };
      };
      console.log(
        `\n${step}. A call to ${model}: ${reply.headers.get('x-keel-decision')}, permit ${reply.headers.get('x-keel-permit-id')}`,
      );
      console.log(`   ${reply.status} ${body.choices?.[0]?.message.content ?? body.error?.message}`);
      console.log(`   Calls that have reached the stand-in: ${standIn.calls()}`);
      expectThat(reply.status === status && standIn.calls() === 1, `a ${status} for ${model}`);
    }
  } finally {
    standIn.close();
  }

  let job = await json<{ export_id: string; status: string }>(
    'POST',
    '/v1/compliance/exports?include_chain_entries=true',
    made.adminKey,
    {},
  );
  const path = `/v1/compliance/exports/${job.export_id}`;
  while (job.status === 'queued' || job.status === 'running')
    job = await sleep(50).then(() => json<typeof job>('GET', path, made.adminKey));
  const files = {
    'bundle.json': `${path}/download`,
    'manifest.json': `${path}/manifest`,
    'keys.json': '/v1/compliance/keys',
  };
  for (const [name, from] of Object.entries(files))
    writeFileSync(join(folder, name), await (await send('GET', from, made.adminKey)).text());
  console.log('\n4. A signed export, checked offline:');
  expectThat(verify(folder, 'bundle.json') === 0, 'the export to verify');

  writeFileSync(
    join(folder, 'altered.json'),
    readFileSync(join(folder, 'bundle.json'), 'utf8').replace('"decision":"deny"', '"decision":"allow"'),
  );
  console.log('\n5. The same export, with one "deny" changed to "allow":');
  expectThat(verify(folder, 'altered.json') === 1, 'the altered export to fail');
  console.log(`\nThe files are in ${folder}`);
}

/** The main job on a throwaway server: an allowed call, a denied one, and an export that shows both. */
export async function demo(): Promise<void> {
  console.log(
    'Keel demo: the real server on a temporary database. The provider is a local STAND-IN, so no key is needed.',
  );
  const folder = mkdtempSync(join(tmpdir(), 'keel-demo-'));
  const dataDir = join(folder, 'data');
  const password = randomBytes(15).toString('base64url');
  const server = await startServer({
    KEEL_DATA_DIR: dataDir,
    KEEL_PORT: '0',
    KEEL_OWNER_PASSWORD: password,
    KEEL_ALLOW_PRIVATE_HOSTS: '127.0.0.1',
    KEEL_LOG_LEVEL: 'warn',
  });
  try {
    if (server.installation) await tour(server.url, server.installation, password, folder);
  } finally {
    await server.close();
    rmSync(dataDir, { recursive: true });
  }
}
