import { expect, test } from 'vitest';
import { KeelClient } from '#sdk';
import { connectMcp } from '../../support/mcp/clients.js';
import { ECHO, said, startMcpUpstream } from '../../support/mcp/upstream.js';
import { createProject } from '../../support/project.js';

test('keel.mcp adds a server, accepts its change, decides and calls, and connects an MCP client', async () => {
  const [project, upstream] = await Promise.all([createProject(), startMcpUpstream()]);
  const [admin, keel] = [project.admin, project.client].map(
    ({ url, token }) => new KeelClient({ baseUrl: url, apiKey: token }),
  );
  await project.addPolicy({ if: { field: 'context.tier', op: 'eq', value: 'free' }, action: 'deny' });
  await admin.mcp.servers.create({ slug: 'shop', upstream_url: upstream.url });
  upstream.tools['orders.find'] = ECHO;
  await admin.mcp.servers.refresh('shop');
  const changes = await admin.mcp.changes.list('shop');
  await admin.mcp.changes.accept(
    'shop',
    changes.map(({ digest }) => digest),
  );

  const free = { context: { tier: 'free' } };
  expect(await keel.mcp.decide('shop', 'orders.find', {}, free)).toMatchObject({ decision: 'deny' });
  await expect(keel.mcp.call('shop', 'orders.find', {}, free)).rejects.toMatchObject({
    status: 403,
    reasonCode: 'policy.rule_denied',
    permitId: expect.any(String),
  });
  for (let repeat = 0; repeat < 2; repeat++)
    expect(
      (await keel.mcp.call('shop', 'orders.find', { n: 1 }, { idempotencyKey: 'once' })).result,
    ).toMatchObject(said('{"n":1}'));
  expect(upstream.calls()).toHaveLength(1);

  const { url, headers } = keel.mcp.connection({ server: 'shop', subject: { type: 'user', id: 'Zoë' } });
  await (await connectMcp('modern', { url }, '', { headers })).call('echo');
  const { items } = await admin.request('get', '/v1/permits', { query: { limit: 1 } });
  expect(items).toMatchObject([{ subject_id: 'Zoë', resource_model: 'shop__echo' }]);
});
