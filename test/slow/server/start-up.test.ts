import { execSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { Client } from '../../support/client.js';
import { eventually, exportEvidence } from '../../support/evidence.js';
import { KEEL, run, startKeel, temporaryFolder } from '../../support/processes.js';
import { createProject, signIn } from '../../support/project.js';
import { chatRequest, startUpstream } from '../../support/upstream.js';

test('an installation is made once, and outlives kill -9 with its evidence whole', async () => {
  const env = { KEEL_DATA_DIR: temporaryFolder(), OPENAI_API_KEY: 'sk-from-the-environment' };
  const first = await startKeel(env);
  onTestFinished(() => first.stop());
  const printed = first.output.stdout;
  expect(printed).toContain("Stored OPENAI_API_KEY as this project's openai key");
  const pasted = execSync(/^ +(curl .*)$/m.exec(printed)[1], { env: { PATH: process.env.PATH } });
  expect(JSON.parse(pasted.toString())).toMatchObject({ decision: 'allow' });

  const owner = await signIn(first.url);
  const providers = await owner.get(`/v1/projects/${/Project: +(\S+)/.exec(printed)[1]}/providers`);
  expect(providers.body.items).toContainEqual(expect.objectContaining({ provider: 'openai', status: 'set' }));
  const project = await createProject(owner);
  await project.useProvider('openai', (await startUpstream()).url);
  await Promise.all(Array.from({ length: 50 }, () => project.client.post('/v1/proxy/openai', chatRequest())));

  await first.stop('SIGKILL');
  await eventually(() => expect(existsSync(join(env.KEEL_DATA_DIR, 'postgres/postmaster.pid'))).toBe(false));
  const second = await startKeel(env);
  onTestFinished(() => second.stop());
  expect(second.output.stdout).toBe(`Keel is listening on ${second.url}\n`);
  expect((await new Client(second.url).get('/readyz')).status).toBe(200);
  const verified = await (await exportEvidence(project.admin.at(second.url))).verify();
  expect(verified).toMatchObject({ code: 0, stdout: expect.stringMatching(/closures_verified: +50\n/) });
  expect(await second.stop()).toMatchObject({ code: 0, stderr: '' });
});

test.each([
  ['a bad setting', () => ({ KEEL_PORT: 'eighty' }), 'KEEL_PORT must be a whole number'],
  ['a taken port', () => ({ KEEL_PORT: new URL(inject('keel').url).port }), 'set KEEL_PORT to another'],
  [
    'a wrong master key',
    () => ({ KEEL_MASTER_KEY: randomBytes(32).toString('base64') }),
    'Set KEEL_MASTER_KEY to the key',
  ],
  ['no master key', () => ({ KEEL_MASTER_KEY: '' }), 'DATABASE_URL needs KEEL_MASTER_KEY'],
  [
    'a wrong database',
    () => ({ DATABASE_URL: `${inject('keel').env.DATABASE_URL}_absent` }),
    'Check DATABASE_URL',
  ],
])('%s stops the server with one line that names the fix', async (_, env, fix) => {
  const { code, stdout, stderr } = await run(KEEL, ['serve'], {
    env: { ...inject('keel').env, KEEL_PORT: '0', ...env() },
  });
  expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
  expect(stderr.trimEnd().split('\n')).toEqual([expect.stringContaining(fix)]);
});

test('the demo shows an allow, a denial, an export that verifies and an altered one that does not', async () => {
  const { code, stdout } = await run(KEEL, ['demo']);
  expect(stdout).toMatch(
    /STAND-IN.*gpt-4o-mini: allow.*gpt-4o: deny.*amount 40: allow.*amount 400: deny.*Refund at most \$100\. Pass a larger refund to a person.*MCP server: 1.*VERIFY-CLOSURE: VERIFIED.*exit code 0.*FAILED.*exit code 1/s,
  );
  expect(code).toBe(0);
});
