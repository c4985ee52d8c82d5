import { expect, test } from 'vitest';
import { succeeded } from '../../support/client.js';
import { addMcpServer, serveMcp } from '../../support/mcp/servers.js';
import { ECHO, startMcpUpstream } from '../../support/mcp/upstream.js';
import { createProject } from '../../support/project.js';

const deny = (field, value) => ({ if: { field, op: 'eq', value }, action: 'deny' });
const RULES = [deny('attrs.tool', 'refnud'), deny('arguments.ammount', 1), deny('attrs.tool', 'push')];
const messagesOf = ({ warnings }) => warnings.map(({ message }) => message);
const NEAR_MISSES = ['refund', 'amount'].map((name) =>
  expect.stringContaining(`Did you mean "${name}"? The tools of "git" are not known yet.`),
);

async function withShop() {
  const project = await createProject();
  const inputSchema = { type: 'object', properties: { amount: { type: 'number' } } };
  await serveMcp(project, 'shop', { tools: { refund: { ...ECHO, inputSchema } } });
  return project;
}

function planned(project, more = {}) {
  const config = { version: 1, policies: [{ name: 'From the file', rules: RULES }], ...more };
  return succeeded(project.owner.post(`/v1/projects/${project.id}/apply-config`, { config, dry_run: true }));
}

test.each([
  ['refused its credential', { authorization: 'Bearer other' }, {}],
  ['was added disabled', {}, { enabled: false }],
])('a server that %s silences no warning, on saving or in a plan', async (_, options, fields) => {
  const project = await withShop();
  const added = await addMcpServer(project, 'git', await startMcpUpstream(options), fields);
  expect(added.pinned_at).toBeNull();

  const expected = [...NEAR_MISSES, expect.stringContaining('"push". The tools of "git" are not known yet.')];
  expect(messagesOf(await planned(project))).toEqual(expected);
  expect(messagesOf(await project.addPolicy(...RULES))).toEqual(expected);
});

test('a file that adds a server is warned only of near misses', async () => {
  const [project, { url }] = [await withShop(), await startMcpUpstream()];

  expect(messagesOf(await planned(project, { mcp_servers: { git: { upstream_url: url } } }))).toEqual(
    NEAR_MISSES,
  );
});

test("a tool's name as an action is warned of before any traffic", async () => {
  const project = await withShop();

  expect(messagesOf(await project.addPolicy(deny('action.name', 'refund')))).toEqual([
    expect.stringContaining('Test attrs.tool for "refund".'),
  ]);
});
