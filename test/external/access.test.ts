import { afterAll, expect, inject, test } from 'vitest';
import { Client, succeeded } from '../support/client.js';
import { sql } from '../support/database.js';
import { eventually } from '../support/evidence.js';
import { ACCEPTED_BODIES, fillPath, furnishedProject, mcpSession } from '../support/furnished-project.js';
import { openMcpUpstream } from '../support/mcp/upstream.js';
import { Contract } from '../support/openapi.js';
import { createProject, sharedOwner } from '../support/project.js';
import { openUpstream } from '../support/upstream.js';
import { createUser } from '../support/users.js';

const SCOPES = ['client', 'admin', 'approval', 'agent'];
const ROLES = ['admin', 'approver', 'auditor'];

const { url } = inject('keel');
const anyone = new Client(url);
const { operations } = new Contract(await succeeded(anyone.get('/openapi.json')));
const guarded = operations.filter((each) => each['x-keel-access'] !== 'public');
const nameOf = ({ method, path }) => `${method} ${path}`;

const upstream = await openUpstream();
afterAll(upstream.close);
const mcp = await openMcpUpstream();
afterAll(mcp.close);
const target = await furnishedProject(sharedOwner(), upstream.url, mcp);
const session = await mcpSession(target, `/mcp/servers/${target.ids.servers}`);

async function callersOf(project) {
  const key = (scope) => project.key(scope, scope === 'agent' ? { subject: { type: 'agent', id: 'a' } } : {});
  const keys = SCOPES.map(async (scope) => ({ scope, client: await key(scope) }));
  const users = [];
  for (const role of ROLES) users.push({ role, client: await createUser(role, [project]) });
  return [...(await Promise.all(keys)), ...users];
}
const other = await createProject();
const [insiders, outsiders] = [
  [...(await callersOf(target)), { role: 'owner', client: target.owner }],
  await callersOf(other),
];

const mayCall = (operation, { scope, role }) =>
  operation['x-keel-access'].scopes.includes(scope) || operation['x-keel-access'].roles.includes(role);

async function statusOf(client, operation, ids = target.ids, headers = {}) {
  const needed = (operation.parameters ?? []).filter((each) => each.in === 'query' && each.required);
  const query = needed.map(({ name }, index) => `${index === 0 ? '?' : '&'}${name}=x`).join('');
  const path = fillPath(operation.path, ids, () => 'x') + query;
  const body = operation.requestBody && (ACCEPTED_BODIES[nameOf(operation)] ?? {});
  const inSession = path.startsWith('/mcp/servers/') && !body && session;
  const response = await client.fetch(operation.method.toUpperCase(), path, body, {
    ...inSession,
    ...headers,
  });
  await response.body?.cancel();
  return response.status;
}

/** The operations for which `attempt` gives a status that is not among `expected`. The project must not change. */
async function exceptions(cases, expected, attempt) {
  await eventually(async () =>
    expect((await target.admin.get(`/v1/jobs/${target.ids.jobs}`)).body.status).toBe('completed'),
  );
  const head = () => sql('SELECT record_hash FROM chain_heads WHERE project_id = $1', [target.id]);
  const before = await head();
  const found = [];
  for (const [operation, caller] of cases) {
    const status = await attempt(operation, caller);
    if (!expected.includes(status))
      found.push(`${nameOf(operation)} as ${caller.scope ?? `the ${caller.role}`}: ${status}`);
  }
  expect(cases.length).toBeGreaterThan(20);
  expect(await head()).toEqual(before);
  return found;
}

const pairs = (list, callers, keep) =>
  list.flatMap((operation) =>
    callers.filter((caller) => keep(operation, caller)).map((caller) => [operation, caller]),
  );

test('only these routes are public', () => {
  const open = operations.filter((each) => !guarded.includes(each) && each.path.startsWith('/v1'));
  expect(open.map(nameOf).sort()).toEqual([
    'get /v1/auth/methods',
    'get /v1/compliance/keys',
    'get /v1/integrity/checkpoint-public-key',
    'get /v1/integrity/permit-binding-public-keys',
    'get /v1/policy-templates',
    'get /v1/policy-templates/{id}',
    'get /v1/public/status/summary',
    'get /v1/ready',
    'get /v1/version',
    'post /v1/auth/login',
    'post /v1/auth/oidc/finish',
    'post /v1/auth/oidc/start',
  ]);
});

test('every other route refuses no credential, a made-up key, a forged token and a revoked key', async () => {
  const revoked = await target.key('admin');
  await succeeded(target.admin.post(`/v1/api-keys/${revoked.id}/revoke`));
  const madeUp = target.client.token.replace(/[0-9a-f]{48}/, '0'.repeat(48));
  const unsigned = target.owner.token.replace(/[^.]+$/, 'A'.repeat(43));
  const strangers = Object.entries({ nobody: '', madeUp, unsigned, revoked: revoked.token }).map(
    ([scope, token]) => ({
      scope,
      client: new Client(url, token),
    }),
  );
  const cases = pairs(guarded, strangers, () => true);
  expect(await exceptions(cases, [401], (operation, { client }) => statusOf(client, operation))).toEqual([]);
});

test('every route refuses each scope and role that it does not name', async () => {
  const cases = pairs(guarded, insiders, (operation, caller) => !mayCall(operation, caller));
  // The MCP endpoints know only the issuer's tokens, and the protocol has them answer any other with a 401.
  const unknownThere = cases.filter(([{ path }, { role }]) => role && path.startsWith('/mcp'));
  const rest = cases.filter((each) => !unknownThere.includes(each));
  const attempt = (operation, { client }) => statusOf(client, operation);
  expect(await exceptions(rest, [403], attempt)).toEqual([]);
  expect(await exceptions(unknownThere, [401], attempt)).toEqual([]);
});

// Users belong to the installation, and templates and models to no one.
const namesAnId = ({ path }) => path.includes('{') && !/^\/v1\/users|\{path\}/.test(path);

test("no route reaches another project's ids, whichever project the caller names", async () => {
  const cases = pairs(guarded.filter(namesAnId), outsiders, mayCall);
  for (const named of [undefined, target.id, other.id]) {
    const attempt = (operation, { client }) => {
      const ownProject =
        named === other.id && /\{project_id\}.*\/(alerts|api-keys|prices)\/\{id\}/.test(operation.path);
      const ids = ownProject ? { ...target.ids, projects: other.id } : target.ids;
      const header = named && !operation.path.includes('{project_id}') ? { 'x-keel-project-id': named } : {};
      return statusOf(client, operation, ids, header);
    };
    // A user who names no project is asked for one, where the id alone does not tell.
    const asked = named ? cases : cases.filter(([, { scope }]) => scope);
    expect(await exceptions(asked, [403, 404], attempt)).toEqual([]);
  }
});

test('no route lets a caller name another project', async () => {
  const takesProject = ({ parameters, 'x-keel-access': { scopes } }) =>
    scopes.length > 0 || parameters.some(({ $ref }) => $ref?.endsWith('/ProjectId'));
  const cases = pairs(guarded.filter(takesProject), outsiders, mayCall);

  const attempt = (operation, { client }) =>
    statusOf(client, operation, target.ids, { 'x-keel-project-id': target.id });
  expect(await exceptions(cases, [403, 404], attempt)).toEqual([]);
});

test('the ids that others are refused do exist', async () => {
  const unrecorded = /\/permits\/\{id\}\/(request|usage)$/;
  const gets = guarded.filter(
    (each) => each.method === 'get' && namesAnId(each) && !unrecorded.test(each.path),
  );
  // Reading a capture goes on the chain, which `exceptions` would take for a change.
  const reads = gets.filter(({ path }) => !path.startsWith('/v1/capture'));
  for (const operation of gets.filter((each) => !reads.includes(each)))
    expect(await statusOf(target.owner, operation)).toBe(200);
  const cases = reads.map((operation) => [
    operation,
    // A stored reply, or an MCP session, belongs to the key that made it.
    /\/responses\/|^\/mcp/.test(operation.path)
      ? target
      : insiders.findLast((caller) => mayCall(operation, caller)),
  ]);
  expect(await exceptions(cases, [200], (operation, { client }) => statusOf(client, operation))).toEqual([]);
  expect(Object.entries(target.ids).filter(([, id]) => !id)).toEqual([]);
});
