import { randomBytes } from 'node:crypto';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { succeeded } from '../../support/client.js';
import { newInstallation } from '../../support/database.js';
import { eventually, exportEvidence, underLoad, verifyFiles } from '../../support/evidence.js';
import { governedProject } from '../../support/history.js';
import { KEEL, run, startKeel, temporaryFolder } from '../../support/processes.js';
import { signIn } from '../../support/project.js';

/** Makes a server's clock step back by five minutes at SIGUSR2: too little for the other to sweep its holds. */
const STEPPING_CLOCK = `--import=data:text/javascript,${encodeURIComponent(`
  const { now } = Date;
  process.on('SIGUSR2', () => { Date.now = () => now() - 300_000; console.log('stepped back'); });`)}`;

const keys = (env, ...args) => run(KEEL, ['keys', ...args], { env });

async function started(env) {
  const server = await startKeel(env);
  onTestFinished(() => server.stop());
  return server;
}

const closuresOf = ({ bundle }) =>
  bundle.chain_entries
    .filter((entry) => entry.event_type === 'permit.closed')
    .map((entry) => entry.payload_json);

test('under load on two replicas, and with a clock that steps back, each closure has its one key', async () => {
  const env = await newInstallation();
  const [steady, stepping] = await Promise.all([
    started(env),
    started({ ...env, NODE_OPTIONS: STEPPING_CLOCK }),
  ]);
  const owner = await signIn(steady.url);
  const project = await governedProject(owner);
  const callers = [project.client, project.client.at(stepping.url)];
  const earlier = await exportEvidence(project.admin);

  const rotation = await underLoad(
    (loop) => project.call({}, callers[loop]),
    () => keys(env, 'rotate'),
    2,
  );
  expect(rotation).toMatchObject({ code: 0, stderr: '' });
  const late = await governedProject(owner.at(stepping.url));
  process.kill(stepping.pid, 'SIGUSR2');
  await eventually(() => expect(stepping.output.stdout).toContain('stepped back'));
  await project.call({}, callers[1]);
  // Its whole chain is dated before the rotation, so the retired key must sign for it.
  const backdated = await governedProject(owner.at(stepping.url));
  await Promise.all([late.call(), backdated.call()]);

  const { keys: binding } = await succeeded(owner.get('/v1/integrity/permit-binding-public-keys'));
  expect(binding.map(({ status }) => status)).toEqual(['retired', 'active']);
  const [retired, active] = binding.map(({ key_id }) => key_id);
  const signers = [];
  for (const { admin } of [project, late, backdated]) {
    const evidence = await exportEvidence(admin.at(steady.url));
    for (const { closure_signed_at: at, binding_key_id } of closuresOf(evidence)) {
      const valid = binding.filter((key) => key.active_from <= at && at <= (key.active_to ?? at));
      expect(valid.map(({ key_id }) => key_id)).toEqual([binding_key_id]);
    }
    signers.push([...new Set(closuresOf(evidence).map((closure) => closure.binding_key_id))]);
    expect(await evidence.verify()).toMatchObject({ code: 0 });
  }
  expect(signers).toEqual([[retired, active], [active], [retired]]);

  const files = { bundle: String(earlier.bytes), manifest: earlier.manifest };
  const verifyEarlier = () => verifyFiles(owner, files, ['export', 'bundle', 'manifest']);
  expect(await verifyEarlier()).toMatchObject({ code: 0 });
  const { key_id } = earlier.manifest;
  expect(await keys(env, 'revoke', key_id)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--yes'),
  });
  expect(await keys(env, 'revoke', key_id, '--yes')).toMatchObject({ code: 0 });
  expect(await verifyEarlier()).toMatchObject({ code: 1, stderr: expect.stringMatching(/revoked/i) });
});

test('beside a running embedded server, a key in use is revoked and the master key replaced', async () => {
  const env = { KEEL_DATA_DIR: temporaryFolder() };
  expect(await keys(env, 'list')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('holds no installation'),
  });
  const server = await started(env);
  const project = await governedProject(await signIn(server.url));
  const checkpointKey = async () =>
    (await succeeded(project.admin.post('/v1/integrity/checkpoints'))).checkpoint.key_id;
  const leaked = await checkpointKey();
  await eventually(() =>
    expect(readdirSync(join(env.KEEL_DATA_DIR, 'checkpoints', project.id))).toHaveLength(1),
  );

  expect(await keys(env, 'revoke', leaked, '--yes')).toMatchObject({ code: 0 });
  expect((await project.admin.get('/v1/audit/checkpoints/verify')).body.ok).toBe(false);
  expect(await checkpointKey()).not.toBe(leaked);
  const { bundle, verify } = await exportEvidence(project.admin);
  expect(bundle.chain_entries.map((entry) => entry.event_type)).toEqual(
    expect.arrayContaining(['signing_key.rotated', 'signing_key.revoked']),
  );
  expect(await verify()).toMatchObject({ code: 0 });

  const file = join(env.KEEL_DATA_DIR, 'master.key');
  const old = readFileSync(file, 'utf8');
  expect(await keys(env, 'rotate-master')).toMatchObject({ code: 0 });
  expect(await project.call()).toBeTruthy();
  const { body: manifest } = await project.owner.get('/v1/compliance/keys');
  await server.stop();
  expect(JSON.parse((await keys(env, 'list', '--json')).stdout)).toEqual(manifest);
  writeFileSync(file, old);
  expect(await keys(env, 'list')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('does not open'),
  });
});

test('a master key from the environment is replaced in two steps, between which both work', async () => {
  const env = await newInstallation();
  const next = randomBytes(32).toString('base64');
  const rotating = { ...env, KEEL_NEW_MASTER_KEY: next };
  const listings = () => Promise.all([keys(env, 'list'), keys({ ...env, KEEL_MASTER_KEY: next }, 'list')]);
  const malformed = await keys({ ...env, KEEL_NEW_MASTER_KEY: 'short' }, 'rotate-master');
  expect(malformed).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('KEEL_NEW_MASTER_KEY must be 32 bytes'),
  });

  await keys(rotating, 'rotate-master', '--keep-old');
  const [withOld, withNew] = await listings();
  expect(withOld.stdout).toContain('permit_binding_signing');
  expect(withNew).toEqual(withOld);
  await keys(rotating, 'rotate-master');
  expect(await listings()).toMatchObject([{ code: 1 }, withOld]);
});
