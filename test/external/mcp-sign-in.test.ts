import { UnauthorizedError } from '@modelcontextprotocol/sdk/client/auth.js';
import { Client as McpClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { fill, press, useBrowser } from '../support/browser.js';
import { Client, succeeded } from '../support/client.js';
import { newInstallation } from '../support/database.js';
import { eventually } from '../support/evidence.js';
import { connectMcp } from '../support/mcp/clients.js';
import { permitsOf } from '../support/mcp/permits.js';
import { serveMcp } from '../support/mcp/servers.js';
import { ECHO } from '../support/mcp/upstream.js';
import { openIssuer } from '../support/oidc-issuer.js';
import { KEEL, run, startKeel } from '../support/processes.js';
import { createProject, signIn } from '../support/project.js';
import { openReverseProxy } from '../support/reverse-proxy.js';
import { startUpstream } from '../support/upstream.js';

const open = useBrowser();
let proxy, issuer, server, owner;

beforeAll(async () => {
  proxy = await openReverseProxy();
  issuer = await openIssuer([], {
    extraTokenClaims: (_context, { accountId }) => ({ email: accountId, email_verified: true }),
    features: {
      registration: { enabled: true },
      resourceIndicators: {
        enabled: true,
        getResourceServerInfo: (_context, audience) => ({
          audience,
          scope: 'openid email',
          accessTokenFormat: 'jwt',
        }),
      },
    },
  });
  server = await startKeel({
    ...(await newInstallation()),
    KEEL_PUBLIC_URL: proxy.url,
    KEEL_OIDC_ISSUER: issuer.url,
    KEEL_OIDC_AUDIENCE: 'console',
    KEEL_MCP_AUDIENCE: 'tools',
  });
  proxy.replicas.push(server.url);
  owner = await signIn(proxy.url);
});
afterAll(async () => {
  for (const each of [proxy, issuer]) each.close();
  await server.stop();
});

/** A project that lends these people a key which may call one of its two tools. */
async function lending(...allow) {
  const project = await createProject(owner);
  const upstream = await serveMcp(project, 'shop', { tools: { echo: ECHO, hidden: ECHO } });
  const key = await project.key('agent', { name: 'staff', limits: { tools: ['shop__echo'] } });
  const env = { KEEL_BASE_URL: proxy.url, KEEL_TOKEN: owner.token, KEEL_PROJECT_ID: project.id };
  const set = await run(KEEL, ['mcp', 'sign-in', '--key', 'staff', '--allow', ...allow], { env });
  expect(set).toMatchObject({ code: 0, stdout: expect.stringContaining(`${proxy.url}/mcp`) });
  return { project, upstream, key };
}

const holderOf = async (claims) =>
  new Client(proxy.url, await issuer.sign({ aud: `${proxy.url}/mcp`, ...claims }));
const verified = (email) => ({ email, email_verified: true });
const PING = { jsonrpc: '2.0', id: 1, method: 'ping' };
const ping = (client, path = '/mcp', headers = {}) =>
  client.post(path, PING, { accept: 'application/json, text/event-stream', ...headers });

test('the official client finds the issuer from the address alone, and its person is the subject of each call', async () => {
  const { project, upstream, key } = await lending('*@Example.test');
  const app = await startUpstream((_request, response) => response.end('Signed in'));
  const kept = {};
  const authProvider = {
    redirectUrl: `${app.url}/back`,
    clientMetadata: { redirect_uris: [`${app.url}/back`], token_endpoint_auth_method: 'none' },
    clientInformation: () => kept.client,
    saveClientInformation: (client) => void (kept.client = client),
    tokens: () => kept.tokens,
    saveTokens: (tokens) => void (kept.tokens = tokens),
    codeVerifier: () => kept.verifier,
    saveCodeVerifier: (verifier) => void (kept.verifier = verifier),
    redirectToAuthorization: (url) => void (kept.url = url.href),
  };
  const transport = () =>
    new StreamableHTTPClientTransport(new URL(`${proxy.url}/mcp/servers/shop`), { authProvider });
  const [agent, first] = [new McpClient({ name: 'test', version: '1.0.0' }), transport()];
  await expect(agent.connect(first)).rejects.toThrow(UnauthorizedError);

  const page = await open(new Client(issuer.url), { path: kept.url, mayAsk: [app.url] });
  await fill(page, { Address: 'staff@example.test' });
  await Promise.all([page.waitForURL('**/back?*'), press(page, 'Log in')]);
  await first.finishAuth(new URL(page.url()).searchParams.get('code'));
  await agent.connect(transport());
  onTestFinished(() => agent.close());

  expect((await agent.listTools()).tools.map(({ name }) => name)).toEqual(['echo']);
  // Large enough for the credential to be looked at before the body is read.
  expect(
    (await agent.callTool({ name: 'echo', arguments: { text: 'x '.repeat(20_000) } })).isError,
  ).toBeUndefined();
  expect(await permitsOf(project)).toMatchObject([
    { key_id: key.id, subject_type: 'user', subject_id: 'staff@example.test' },
  ]);
  expect(JSON.stringify(upstream.received)).not.toContain(kept.tokens.access_token);
  expect((await new Client(proxy.url, kept.tokens.access_token).get('/v1/projects')).status).toBe(401);
});

test('a token is refused unless it is current, for this endpoint, and of someone on the list', async () => {
  await lending('one@listed.test', 'group:Support', 'sub:robot-7');
  const one = verified('one@listed.test');
  const cases = [
    [200, one],
    [200, { ...one, aud: 'tools' }],
    [200, { sub: 'robot-7' }],
    [200, { sub: 'x', groups: ['Sales', 'Support'] }],
    [401, { ...one, aud: 'console' }],
    [401, { ...one, aud: `${proxy.url}/mcp/search` }],
    [401, { ...one, iss: 'https://other.test' }],
    [401, { ...one, exp: 1 }],
    [401, { ...one, exp: undefined }],
    [403, { sub: 'one@listed.test', email: 'one@listed.test' }],
    [403, verified('two@listed.test')],
  ];
  for (const [status, claims] of cases)
    expect((await ping(await holderOf(claims))).status, JSON.stringify(claims)).toBe(status);

  const { status, headers } = await ping(owner);
  const [, metadata] = /^Bearer resource_metadata="(.*)"$/.exec(headers.get('www-authenticate'));
  expect([status, await (await fetch(metadata)).json()]).toMatchObject([
    401,
    { resource: `${proxy.url}/mcp`, authorization_servers: [issuer.url] },
  ]);
});

test("people who share a key cannot pass for each other, or use each other's sessions, and end with it", async () => {
  const { project, key } = await lending('*@team.test');
  const [one, two] = await Promise.all(['one', 'two'].map((name) => holderOf(verified(`${name}@team.test`))));
  const { transport } = await connectMcp('legacy', one);
  const session = { 'mcp-session-id': transport.sessionId };
  expect((await ping(one, '/mcp', session)).status).toBe(200);
  expect((await ping(two, '/mcp', session)).status).toBe(404);
  expect((await ping(two, '/mcp', { 'x-keel-subject': 'user:one@team.test' })).status).toBe(403);

  await succeeded(project.owner.post(`/v1/projects/${project.id}/api-keys/${key.id}/revoke`));
  expect((await ping(one)).status).toBe(401);
});

test('someone who is on the lists of two projects names one, and is shut out of one that takes them off', async () => {
  const [{ project }] = await Promise.all([lending('both@two.test'), lending('both@two.test')]);
  const person = await holderOf(verified('both@two.test'));
  expect((await ping(person)).text).toContain('Add ?project_id=');
  const named = `/mcp?project_id=${project.id}`;
  expect((await ping(person, named)).status).toBe(200);
  await succeeded(project.owner.delete('/v1/mcp/sign-in'));
  await eventually(async () => expect((await ping(person, named)).status).toBe(403));
});

test('only a user lends a key, and only one that is no more than an agent needs', async () => {
  const project = await createProject(owner);
  const lend = ({ id }, by = project.owner, allow = ['nobody@none.test']) =>
    by.put('/v1/mcp/sign-in', { key_id: id, allow });
  const bound = await project.key('agent', { subject: { type: 'agent', id: 'a' } });
  const replies = [
    await lend(project.client, project.admin),
    await lend(project.admin),
    await lend(bound),
    await lend(project.client, project.owner, ['example.test']),
  ];
  expect(replies.map(({ status, body }) => [status, body.error.field])).toEqual([
    [403, undefined],
    [400, 'key_id'],
    [400, 'key_id'],
    [400, 'allow[0]'],
  ]);
});
