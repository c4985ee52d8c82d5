import { expect, test } from 'vitest';
import { connected, sql } from '../support/database.js';
import { exportEvidence } from '../support/evidence.js';
import { serveMcp } from '../support/mcp/servers.js';
import { ALWAYS, PROVIDER_KEY, createProject } from '../support/project.js';
import { chatRequest, startUpstream } from '../support/upstream.js';

const tenantTables = () =>
  sql(`SELECT relname AS name, relrowsecurity AS secured FROM pg_class c JOIN pg_attribute ON attrelid = c.oid
       WHERE attname = 'project_id' AND relkind = 'r' AND relnamespace = 'public'::regnamespace`);

const asApplication = (projectId, text) =>
  connected(async (client) => {
    await client.query(`SET ROLE keel_app; SET keel.project_id = '${projectId}'`);
    return (await client.query(text)).rows;
  });

async function busyProject() {
  const project = await createProject();
  const upstream = await startUpstream();
  await project.useProvider('openai', upstream.url);
  await project.addPolicy({ if: ALWAYS, action: 'allow' });
  const reply = await project.client.post('/v1/proxy/openai', chatRequest());
  await project.client.post('/v1/responses', { model: 'gpt-4o-mini', input: 'Say hello.' });
  return { ...project, upstream, permitId: reply.headers.get('x-keel-permit-id') };
}

test("the application's role sees one project's rows and none of another's, in every tenant table", async () => {
  const [mine, theirs] = await Promise.all([busyProject(), busyProject()]);
  await exportEvidence(theirs.admin);
  await serveMcp(theirs, 'shop');
  const tables = await tenantTables();
  expect(tables.filter(({ secured }) => !secured)).toEqual([]);
  expect(tables.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['permits', 'chain_entries', 'provider_keys', 'stored_turns', 'stored_ids']),
  );

  const everyRow = tables.map(({ name }) => `SELECT project_id FROM ${name}`).join(' UNION ');
  expect(await asApplication(mine.id, everyRow)).toEqual([{ project_id: mine.id }]);
  expect(await asApplication('', everyRow)).toEqual([]);
  await expect(
    asApplication(mine.id, `INSERT INTO policy_snapshots VALUES ('${theirs.id}', 'h', '{}')`),
  ).rejects.toThrow(/row-level security/);
});

test.each([
  "UPDATE chain_entries SET outcome = 'x'",
  'DELETE FROM chain_entries',
  "UPDATE permits SET model = 'x'",
  'DELETE FROM permits',
  'SELECT FROM signing_keys',
  'SELECT FROM users',
])("the application's role may not %s", async (statement) => {
  await expect(asApplication('', statement)).rejects.toThrow(/permission denied/);
});

test("a key cannot read or act in another's project", async () => {
  const [mine, theirs] = await Promise.all([createProject(), busyProject()]);
  expect((await mine.client.get(`/v1/permits/${theirs.permitId}`)).status).toBe(404);
  expect((await mine.client.post('/v1/permits', theirs.permitRequest())).status).toBe(403);
  expect((await mine.admin.post(`/v1/api-keys/${theirs.client.id}/revoke`)).status).toBe(404);
});

test('no key is stored or returned in the clear', async () => {
  const project = await busyProject();
  const stored = await sql(
    'SELECT to_json(a)::text || encode(sealed_key, $2) AS text FROM api_keys a JOIN provider_keys USING (project_id) WHERE project_id = $1',
    [project.id, 'escape'],
  );
  expect(stored).toHaveLength(2);
  for (const secret of [PROVIDER_KEY, project.client.token, project.admin.token])
    expect(JSON.stringify(stored)).not.toContain(secret);
  expect((await project.owner.get(`/v1/projects/${project.id}/providers`)).text).not.toContain(PROVIDER_KEY);
});
