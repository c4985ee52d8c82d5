import { expect, inject, test } from 'vitest';
import { Client } from '../../support/client.js';
import { KEEL, OWNER, run } from '../../support/processes.js';
import { createUser } from '../../support/users.js';

const reset = (email) => run(KEEL, ['users', 'reset-password', email], { env: inject('keel').env });

test('an operator resets a lost password from the command line', async () => {
  const user = await createUser('auditor');
  const [{ stdout }, unknown] = await Promise.all([reset(user.email), reset('nobody@example.test')]);
  const login = { email: user.email, password: /New password: (\S+)/.exec(stdout)[1] };
  expect((await new Client(user.url).post('/v1/auth/login', login)).status).toBe(200);
  expect((await user.get('/v1/auth/me')).status).toBe(401);
  expect(unknown).toMatchObject({ code: 1, stderr: expect.stringContaining(OWNER.email) });
});
