import { expect, test } from 'vitest';
import { Client } from '../support/client.js';
import { OWNER } from '../support/processes.js';
import { createProject } from '../support/project.js';

test('a key is shown once, works, and is refused from the moment it is revoked', async () => {
  const project = await createProject();
  const { status, body: created } = await project.admin.post('/v1/api-keys', {
    scope: 'client',
    name: 'App',
  });
  const app = new Client(project.admin.url, '', { 'x-api-key': created.raw_key });
  expect(status).toBe(201);
  expect((await project.admin.get('/v1/api-keys')).text).not.toContain(created.raw_key);
  expect((await app.post('/v1/permits', project.permitRequest())).status).toBe(200);

  await project.admin.post(`/v1/api-keys/${created.id}/revoke`);
  for (const reply of [
    await app.post('/v1/permits', project.permitRequest()),
    await app.get('/v1/permits'),
  ]) {
    expect(reply).toMatchObject({
      status: 401,
      body: { error: { code: 'unauthorized', message: 'This project key has been revoked.' } },
    });
  }
  expect((await project.admin.get('/v1/api-keys?status=revoked')).body.items).toMatchObject([
    { id: created.id },
  ]);
});

test('a scope opens only its own routes', async () => {
  const project = await createProject();
  expect((await project.client.post('/v1/api-keys', {})).body.error.code).toBe('insufficient_scope');
  expect((await project.admin.post('/v1/execute', {})).body.error.code).toBe('insufficient_scope');
  expect((await project.admin.get('/v1/projects')).body.error.code).toBe('forbidden');
});

test('an agent key keeps its subject and reads only its own permits', async () => {
  const project = await createProject();
  const subject = { type: 'agent', id: 'a1' };
  const agent = await project.key('agent', { subject });
  await project.client.post('/v1/permits', project.permitRequest());

  expect((await agent.post('/v1/permits', project.permitRequest())).status).toBe(403);
  const own = await agent.post('/v1/permits', project.permitRequest({}, { subject }));
  expect((await agent.get('/v1/permits')).body.items).toMatchObject([{ id: own.body.id }]);
});

test('sign-in does not say whether the address or the password was wrong', async () => {
  const { url } = (await createProject()).owner;
  const attempts = [
    { ...OWNER, password: 'wrong' },
    { ...OWNER, email: 'nobody@example.test' },
  ];
  const [first, second] = await Promise.all(
    attempts.map((body) => new Client(url).post('/v1/auth/login', body)),
  );
  expect(first.status).toBe(401);
  expect(second.text).toBe(first.text);
});
