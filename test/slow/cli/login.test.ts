import { randomUUID } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { Client, succeeded } from '../../support/client.js';
import { sharedOwner } from '../../support/project.js';
import { sendJson, startUpstream } from '../../support/upstream.js';
import { openTerminal } from './terminal.js';

test('a login is kept privately, goes only to its own server, and ends at logout', async () => {
  const [email, password] = [`${randomUUID()}@example.test`, ' a password, with spaces '];
  await succeeded(sharedOwner().post('/v1/users', { email, password, role: 'admin' }));
  const { folder, run, keel } = openTerminal({ KEEL_EMAIL: email });
  const { url } = inject('keel');

  expect(await run('projects list')).toMatchObject({
    code: 1,
    stderr: `keel: You are not logged in to ${url}. Run \`keel login\`.\n`,
  });
  expect(await keel('login', { input: `${password}\r\n` })).toBe(`Logged in to ${url} as ${email}.\n`);
  const file = join(folder, '.config/keel/logins.json');
  const stored = readFileSync(file, 'utf8');
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(stored).not.toContain(password);

  const name = `bot-${randomUUID()}`;
  await keel(`projects create ${name}`);
  await keel(`projects use ${name}`, { env: { KEEL_BASE_URL: '' } });
  expect(await keel('projects list')).toMatch(new RegExp(`${name} +production +yes`));

  const elsewhere = await startUpstream((_, response) => sendJson(response, { items: [] }));
  await keel(`projects list --url ${elsewhere.url}`);
  expect(elsewhere.calls[0].headers.authorization).toBeUndefined();

  await keel('logout');
  const { token } = JSON.parse(stored).servers[url];
  expect(readFileSync(file, 'utf8')).not.toContain(token);
  expect((await new Client(url, token).get('/v1/auth/me')).status).toBe(401);
});

test('a mistake gets one line that names the fix, and misuse an exit code of its own', async () => {
  const { run } = openTerminal();
  const gone = await startUpstream();
  gone.close();
  expect(await run(`doctor --url ${gone.url}`)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^fail +server .*ECONNREFUSED.*keel serve.*\n$/),
  });
  expect(await run('login')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^keel: .*empty.*KEEL_PASSWORD\.\n$/),
  });
  expect(await run('spend --from 01/02/2026')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Expected a date (2026-05-01'),
  });
});
