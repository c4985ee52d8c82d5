import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { Client } from '../support/client.js';
import { sql } from '../support/database.js';
import { createProject, sharedOwner } from '../support/project.js';
import { PASSWORD, createUser } from '../support/users.js';

const newAddress = () => `${randomUUID()}@example.test`;

const memberEvents = (project) =>
  sql(
    `SELECT event_type, resource_id, payload_json->>'role' AS role FROM chain_entries
     WHERE project_id = $1 AND event_type LIKE 'member.%' ORDER BY sequence_number`,
    [project.id],
  );

test('membership and role take effect at once, and each change is in the chain', async () => {
  const project = await createProject();
  const user = await createUser('auditor');
  const membership = `/v1/projects/${project.id}/members/${user.id}`;
  const keys = `/v1/projects/${project.id}/api-keys`;
  expect((await user.get(keys)).status).toBe(404);

  await project.owner.put(membership);
  await project.owner.put(membership);
  expect((await user.get(keys)).status).toBe(200);
  expect((await user.post(keys, {})).status).toBe(403);
  expect((await user.get(`/v1/projects/${project.id}/members`)).body.items).toContainEqual(
    expect.objectContaining({ id: user.id, role: 'auditor' }),
  );

  await project.owner.patch(`/v1/users/${user.id}`, { role: 'admin' });
  expect((await user.post(keys, {})).status).toBe(201);

  expect((await project.owner.delete(membership)).status).toBe(204);
  expect((await project.owner.delete(membership)).status).toBe(404);
  expect((await user.get(keys)).status).toBe(404);
  expect(await memberEvents(project)).toEqual([
    { event_type: 'member.added', resource_id: user.id, role: 'auditor' },
    { event_type: 'member.role_changed', resource_id: user.id, role: 'admin' },
    { event_type: 'member.removed', resource_id: user.id, role: 'admin' },
  ]);
});

test('a removed user is signed out and leaves each project on the record', async () => {
  const project = await createProject();
  const user = await createUser('approver', [project]);
  expect((await project.owner.delete(`/v1/users/${user.id}`)).status).toBe(204);
  expect((await user.get('/v1/auth/me')).status).toBe(401);
  expect((await memberEvents(project)).at(-1)).toMatchObject({ event_type: 'member.removed' });
});

test('an admin can reach no role, account or project beyond their own', async () => {
  const [mine, theirs] = await Promise.all([createProject(), createProject()]);
  const admin = await createUser('admin', [mine]);
  const { body: auditor, status } = await admin.post('/v1/users', { email: newAddress(), role: 'auditor' });
  expect(status).toBe(201);
  expect((await admin.put(`/v1/projects/${mine.id}/members/${auditor.id}`)).status).toBe(200);

  const refusals = await Promise.all([
    admin.post('/v1/users', { email: newAddress(), role: 'owner' }),
    admin.post('/v1/users', { email: newAddress(), role: 'admin' }),
    admin.patch(`/v1/users/${admin.id}`, { role: 'owner' }),
    admin.patch(`/v1/users/${auditor.id}`, { password: PASSWORD }),
    admin.delete(`/v1/users/${auditor.id}`),
    admin.put(`/v1/projects/${theirs.id}/members/${admin.id}`),
  ]);
  expect(refusals.map((reply) => reply.status)).toEqual([403, 403, 403, 403, 403, 404]);
});

test('an address is one user however it is typed, and no reply holds a hash', async () => {
  const owner = sharedOwner();
  const email = newAddress();
  const created = await owner.post('/v1/users', {
    email: ` ${email.toUpperCase()} `,
    role: 'auditor',
    password: PASSWORD,
  });
  expect(created.body).toEqual({
    id: expect.any(String),
    email,
    role: 'auditor',
    has_password: true,
    created_at: expect.any(String),
  });
  expect((await owner.post('/v1/users', { email, role: 'admin' })).status).toBe(409);
  expect((await owner.get('/v1/users')).text).not.toContain('scrypt');
  const login = { email: `${email.toUpperCase()} `, password: PASSWORD };
  expect((await new Client(owner.url).post('/v1/auth/login', login)).status).toBe(200);
});

test.each([
  [{ email: 'no address' }, 'email: expected an e-mail address'],
  [{ password: 'short' }, 'password: must have at least 12 characters'],
])('refuses a new user with %j', async (fields, message) => {
  const { body } = await sharedOwner().post('/v1/users', { email: newAddress(), role: 'auditor', ...fields });
  expect(body.error.message).toBe(message);
});
