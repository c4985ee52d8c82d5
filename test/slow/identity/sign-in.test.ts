import { SignJWT, exportJWK, generateKeyPair } from 'jose';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { Client, succeeded } from '../../support/client.js';
import { newInstallation, sql } from '../../support/database.js';
import { eventually } from '../../support/evidence.js';
import { OWNER, startKeel } from '../../support/processes.js';
import { signIn } from '../../support/project.js';
import { sendJson, startUpstream } from '../../support/upstream.js';
import { PASSWORD, createUser } from '../../support/users.js';

let env, first, second, owner;

beforeAll(async () => {
  env = await newInstallation();
  first = await startKeel(env);
  second = await startKeel({ ...env, KEEL_SESSION_SECONDS: '1' });
  owner = await signIn(first.url);
});
afterAll(() => Promise.all([first.stop(), second.stop()]));

const login = (body, server = first) => new Client(server.url).post('/v1/auth/login', body);
const me = (token, server = first) => new Client(server.url, token).get('/v1/auth/me');

test('signing out ends that token on every replica, however its signature is spelled, and no other', async () => {
  const user = await signIn(first.url);
  expect((await me(user.token, second)).body).toMatchObject({ email: OWNER.email, role: 'owner' });
  expect((await user.post('/v1/auth/logout')).status).toBe(204);
  // The last character of a signature has two bits that decoding drops.
  const respelled = user.token.slice(0, -1) + String.fromCharCode(user.token.at(-1).charCodeAt(0) + 1);
  for (const token of [user.token, respelled]) expect((await me(token, second)).status).toBe(401);
  expect((await me(owner.token)).status).toBe(200);
});

test('a token expires after KEEL_SESSION_SECONDS', async () => {
  const { body } = await login(OWNER, second);
  expect(body.expires_in).toBe(1);
  await eventually(async () => expect((await me(body.access_token)).text).toContain('has expired'));
});

test('a new password ends the old one and its tokens', async () => {
  const user = await createUser('auditor', [], owner);
  const change = { current_password: PASSWORD, new_password: 'a brand new password' };
  const wrong = await user.post('/v1/auth/password', { ...change, current_password: 'wrong' });
  expect(wrong.body.error.field).toBe('current_password');

  const { body } = await user.post('/v1/auth/password', change);
  expect((await me(user.token)).status).toBe(401);
  expect((await me(body.access_token)).status).toBe(200);
  expect((await login({ email: user.email, password: PASSWORD })).status).toBe(401);
  expect((await login({ email: user.email, password: change.new_password })).status).toBe(200);
});

test('replicas share ten guesses, which keep out neither a known device nor, for long, the user', async () => {
  const { email, deviceToken } = await createUser('auditor', [], owner);
  const stranger = await createUser('auditor', [], owner);
  const guesses = await Promise.all(
    Array.from({ length: 16 }, (_, n) => login({ email, password: `guess ${n}` }, n % 2 ? first : second)),
  );
  expect(guesses.map(({ status }) => status).sort()).toEqual([...Array(10).fill(401), ...Array(6).fill(429)]);

  const right = { email, password: PASSWORD };
  const refused = await login({ ...right, device_token: stranger.deviceToken });
  expect(refused.body.error.code).toBe('too_many_attempts');
  expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
  expect((await login({ ...right, device_token: deviceToken })).status).toBe(200);
  expect((await login({ email, password: 'wrong', device_token: deviceToken })).status).toBe(401);

  await sql("UPDATE sign_in_counters SET expires_at = expires_at - interval '15 min'", [], env.DATABASE_URL);
  expect((await login(right)).status).toBe(200);
});

test('one owner always remains, even when two step down at once', async () => {
  const { id } = (await me(owner.token)).body;
  expect((await owner.delete(`/v1/users/${id}`)).body.error.message).toContain('last owner');

  const other = await createUser('owner', [], owner);
  const replies = await Promise.all([
    owner.patch(`/v1/users/${id}`, { role: 'admin' }),
    other.at(second.url).patch(`/v1/users/${other.id}`, { role: 'admin' }),
  ]);
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 409]);
  if (replies[0].status === 200) await succeeded(other.patch(`/v1/users/${id}`, { role: 'owner' }));
});

test("an OIDC token admits an existing user by verified address, under the issuer's keys alone", async () => {
  const [real, forged] = await Promise.all([generateKeyPair('ES256'), generateKeyPair('ES256')]);
  const keys = [{ ...(await exportJWK(real.publicKey)), kid: 'one' }];
  const issuer = await startUpstream(({ url }, response) =>
    sendJson(response, url === '/jwks' ? { keys } : { issuer: issuer.url, jwks_uri: `${issuer.url}/jwks` }),
  );
  const server = await startKeel({ ...env, KEEL_OIDC_ISSUER: issuer.url, KEEL_OIDC_AUDIENCE: 'keel' });
  onTestFinished(() => server.stop());
  const email = 'k@example.test';
  await succeeded(owner.post('/v1/users', { email, role: 'approver' }));
  const now = Math.floor(Date.now() / 1000);
  const token = (claims = {}, key = real.privateKey, alg = 'ES256') =>
    new SignJWT({ iss: issuer.url, aud: 'keel', exp: now + 600, email, email_verified: true, ...claims })
      .setProtectedHeader({ alg, kid: 'one' })
      .sign(key);

  const good = await token({ email: 'K@Example.test' });
  expect((await me(good, server)).body).toMatchObject({ email, role: 'approver', has_password: false });
  const bad = {
    'another key': token({}, forged.privateKey),
    'the public key as a secret': token({}, Buffer.from(JSON.stringify(keys[0])), 'HS256'),
    'another audience': token({ aud: 'other' }),
    'another issuer': token({ iss: `${issuer.url}/other` }),
    expired: token({ exp: now - 600 }),
    'no expiry': token({ exp: undefined }),
    unverified: token({ email_verified: false }),
    'no such user': token({ email: 'nobody@example.test' }),
    'a Kelvin sign for the k': token({ email: '\u212a@example.test' }),
  };
  for (const [name, each] of Object.entries(bad))
    expect((await me(await each, server)).status, name).toBe(401);
  expect(issuer.calls.map(({ url }) => url)).toEqual(['/.well-known/openid-configuration', '/jwks']);
  expect((await me(good, first)).status).toBe(401);
  expect((await login({ email, password: PASSWORD })).status).toBe(401);
  expect((await new Client(server.url).get('/v1/auth/methods')).body.oidc.issuer).toBe(issuer.url);

  await succeeded(new Client(server.url, good).post('/v1/auth/logout'));
  expect((await me(good, server)).text).toContain('signed out');
});
