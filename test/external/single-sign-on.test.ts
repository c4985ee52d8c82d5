import { afterAll, beforeAll, expect, inject, onTestFinished, test } from 'vitest';
import { fill, press, seriousViolations, shown, useBrowser } from '../support/browser.js';
import { Client, succeeded } from '../support/client.js';
import { newInstallation } from '../support/database.js';
import { openIssuer } from '../support/oidc-issuer.js';
import { startKeel } from '../support/processes.js';
import { createProject, signIn } from '../support/project.js';
import { openReverseProxy } from '../support/reverse-proxy.js';

const SECRET = 'a+secret: 100% CANARY';
const EMAIL = 'approver@example.test';
const BUTTON = 'Continue with 127.0.0.1';

const open = useBrowser();
let proxy, issuer, env, servers, project;

beforeAll(async () => {
  // Each sign-in ends on another replica than it began on.
  proxy = await openReverseProxy((path) => Number(path === '/v1/auth/oidc/finish'));
  const redirect_uris = [`${proxy.url}/console/signed-in`];
  issuer = await openIssuer([{ client_id: 'keel', client_secret: SECRET, redirect_uris }]);
  env = { ...(await newInstallation()), KEEL_PUBLIC_URL: proxy.url, KEEL_OIDC_ISSUER: issuer.url };
  const client = { KEEL_OIDC_CLIENT_ID: 'keel', KEEL_OIDC_CLIENT_SECRET: SECRET };
  servers = await Promise.all([1, 2].map(() => startKeel({ ...env, ...client })));
  proxy.replicas.push(...servers.map(({ url }) => url));
  const owner = await signIn(proxy.url);
  project = await createProject(owner);
  for (const email of [EMAIL, 'unverified@example.test']) {
    const { id } = await succeeded(owner.post('/v1/users', { email, role: 'approver' }));
    await succeeded(owner.put(`/v1/projects/${project.id}/members/${id}`));
  }
});
afterAll(async () => {
  for (const each of [proxy, issuer]) each.close();
  for (const { stderr } of await Promise.all(servers.map((server) => server.stop())))
    expect(stderr).not.toContain('CANARY');
});

const visit = (path = '/keel/') => open(new Client(proxy.url), { path, mayAsk: [issuer.url] });

async function logIn(page, email) {
  await fill(page, { Address: email });
  await press(page, 'Log in');
}

/** Logs in at `authorizationUrl`, and gives the query with which the issuer sends the browser back. */
async function replyTo(authorizationUrl) {
  const page = await open(new Client(proxy.url), {
    path: authorizationUrl,
    mayAsk: [new URL(authorizationUrl).origin],
  });
  const [back] = await Promise.all([page.waitForRequest('**/console/signed-in?*'), logIn(page, EMAIL)]);
  // This tab began no sign-in, so it must not use the code.
  expect(await page.getByRole('alert').innerText()).toContain('not begun in this tab');
  return new URL(back.url()).search;
}

const start = (url = proxy.url) => succeeded(new Client(url).post('/v1/auth/oidc/start'));
const finish = (flow, query, url = proxy.url) =>
  new Client(url).post('/v1/auth/oidc/finish', { flow, query });

test('a user with no password signs in at the issuer, and lands on the page that was asked for', async () => {
  const wanted = `${proxy.url}/console/approvals?project=${project.id}`;
  const page = await visit(wanted);
  await shown(page, BUTTON);
  expect(await seriousViolations(page)).toEqual([]);
  await press(page, BUTTON);
  await logIn(page, 'Approver@Example.test');

  expect([await shown(page, EMAIL), page.url()]).toEqual([EMAIL, wanted]);
  const user = new Client(servers[0].url, await page.evaluate(() => localStorage.getItem('keel.token')));
  expect((await user.get('/v1/auth/me')).body).toMatchObject({ role: 'approver', has_password: false });
  await press(page, 'Sign out');
  await shown(page, BUTTON);
  expect((await user.get('/v1/auth/me')).status).toBe(401);
});

test('signing out offers the issuer again, even if another request is refused before that has ended', async () => {
  const page = await visit();
  await press(page, BUTTON);
  await logIn(page, EMAIL);
  await shown(page, EMAIL);
  const held = (path) => new Promise((resolve) => void page.route(`**${path}`, resolve));
  const [loggingOut, askingHow] = [held('/v1/auth/logout'), held('/v1/auth/methods')];
  await press(page, 'Sign out');
  const logout = await loggingOut;
  const response = await logout.fetch();
  // If one of the page's own requests has been refused already, the link has gone.
  await page.evaluate(() => document.querySelector('nav a[href*="activity"]')?.click());
  const methods = await askingHow;
  await Promise.all([
    page.waitForEvent('requestfinished', (each) => each === logout.request()),
    logout.fulfill({ response }),
  ]);
  await methods.continue();
  expect(await shown(page, BUTTON)).toBe(BUTTON);
  expect(await page.getByText('Your session has ended').count()).toBe(0);
});

test.each([
  ['is not a user here', (page) => logIn(page, 'stranger@example.test')],
  ['no verified address', (page) => logIn(page, 'unverified@example.test')],
  ['access_denied', (page) => press(page, 'Cancel')],
])('the sign-in page says: %s', async (cause, act) => {
  const page = await visit();
  await press(page, BUTTON);
  await act(page);
  expect(await page.getByRole('alert').innerText()).toContain(cause);
  expect(await page.evaluate(() => [localStorage.getItem('keel.token'), location.search])).toEqual([
    null,
    '',
  ]);
});

test('a code works once, and only with the state, verifier and issuer of its own sign-in', async () => {
  const [own, other] = await Promise.all([start(), start()]);
  const query = await replyTo(own.authorization_url);
  const changed = (name, value) => query.replace(new RegExp(`(?<=[?&]${name}=)[^&]*`), value);
  const othersState = new URL(other.authorization_url).searchParams.get('state');
  const cause = async (...given) => (await finish(...given)).body.error.message;

  expect(await cause(other.flow, query)).toContain('not for the sign-in that was begun here');
  expect(await cause(own.flow, changed('iss', 'elsewhere'))).toContain(
    'not for the sign-in that was begun here',
  );
  expect(await cause(own.flow.slice(0, -2), query)).toContain('was not begun here');
  expect(await cause(other.flow, changed('state', othersState))).toContain('invalid_grant');
  expect((await finish(own.flow, query)).status).toBe(200);
  expect(await cause(own.flow, query)).toContain('invalid_grant');
});

test('an ID token with another nonce is refused', async () => {
  const { flow, authorization_url } = await start();
  const query = await replyTo(authorization_url.replace(/nonce=[^&]+/, 'nonce=other'));
  expect((await finish(flow, query)).body.error.message).toContain('The ID token is not for the sign-in');
});

test('works with a public client, a secret in the form and an address in the ID token, and names a wrong secret', async () => {
  const redirect_uris = [`${proxy.url}/console/signed-in`];
  const other = await openIssuer(
    [
      { client_id: 'public', token_endpoint_auth_method: 'none', redirect_uris },
      {
        client_id: 'form',
        token_endpoint_auth_method: 'client_secret_post',
        client_secret: SECRET,
        redirect_uris,
      },
    ],
    { clientAuthMethods: ['client_secret_post', 'none'], hasUserInfo: false },
  );
  onTestFinished(other.close);
  async function attempt(KEEL_OIDC_CLIENT_ID, KEEL_OIDC_CLIENT_SECRET = '') {
    const server = await startKeel({
      ...env,
      KEEL_OIDC_ISSUER: other.url,
      KEEL_OIDC_CLIENT_ID,
      KEEL_OIDC_CLIENT_SECRET,
    });
    onTestFinished(() => server.stop());
    const { flow, authorization_url } = await start(server.url);
    return (await finish(flow, await replyTo(authorization_url), server.url)).body;
  }

  expect(
    await Promise.all([attempt('public'), attempt('form', SECRET), attempt('form', 'wrong')]),
  ).toMatchObject([
    { token_type: 'bearer' },
    { token_type: 'bearer' },
    { error: { message: expect.stringContaining('KEEL_OIDC_CLIENT_SECRET') } },
  ]);
});

test("at the server's own address the console points to the public one, and with no client id there is no redirect", async () => {
  const page = await open(new Client(servers[0].url), { path: '/console/' });
  expect(await shown(page, 'For single sign-on')).toContain(`${proxy.url}/console/`);
  const { body } = await new Client(inject('keel').url).post('/v1/auth/oidc/start');
  expect(body.error.message).toContain('KEEL_OIDC_CLIENT_ID');
});
