import { describe, expect, inject, it, onTestFinished } from 'vitest';
import { permitId, permitOf, rule } from '../../support/calls.js';
import { succeeded } from '../../support/client.js';
import { advanceClock } from '../../support/counters.js';
import { sql } from '../../support/database.js';
import { eventually } from '../../support/evidence.js';
import { dailyCap } from '../../support/limits.js';
import { startKeel } from '../../support/processes.js';
import { chatRequest, framesFor, startEvents } from '../../support/upstream.js';
import { budget, call, derive, keyedProject } from './keyed.js';

const statusesOf = async (...keys) => {
  const statuses = [];
  for (const key of keys) statuses.push((await call(key)).status);
  return statuses;
};

describe('a derived key', () => {
  it("spends from its own budget and from every parent's", async () => {
    const project = await keyedProject();
    const root = await project.key('client', { limits: budget(300) });
    const child = await derive(root, { limits: budget(200, 'total') });
    const [small, large] = [
      await derive(child, { limits: budget(100) }),
      await derive(child, { limits: budget(9000) }),
    ];

    expect(await statusesOf(small, small, large, large, root, root)).toEqual([200, 403, 200, 403, 200, 403]);
    expect((await permitOf(large, await call(large))).message).toContain('for this key');
  });

  it("is bound by its parent's models, and by every rule on its parent", async () => {
    const project = await keyedProject([dailyCap(100, 'key')]);
    const [root, barred] = [
      await project.key('client', { limits: { models: ['gpt-4o-mini'] } }),
      project.client,
    ];
    await project.addPolicy(rule('deny', undefined, { field: 'key_id', op: 'eq', value: barred.id }));

    expect((await call(await derive(root, { limits: { models: ['*'] } }), { model: 'gpt-4o' })).status).toBe(
      403,
    );
    expect(await statusesOf(await derive(root), await derive(root), await derive(barred))).toEqual([
      200, 403, 403,
    ]);
  });

  it("has its parent's subject and context, cannot change them, and does not outlast it", async () => {
    const project = await keyedProject();
    const [subject, expires_at] = [
      { type: 'agent', id: 'bot' },
      new Date(Date.now() + 2 * 3_600_000).toISOString(),
    ];
    const root = await project.key('agent', { subject, context: { team: 'a' }, expires_at });
    const refused = async (fields) =>
      (await root.post('/v1/api-keys/derive', { ttl_seconds: 9, ...fields })).status;

    const { record } = await derive(root, { ttl_seconds: 86_400, context: { run: 1 } });

    expect(record).toMatchObject({
      scope: 'agent',
      parent_id: root.id,
      subject,
      context: { team: 'a', run: 1 },
      expires_at,
    });
    expect(await refused({ subject: { type: 'user', id: '1' } })).toBe(403);
    expect(await refused({ context: { team: 'b' } })).toBe(403);
    expect(await refused({ ttl_seconds: 8 * 86_400 })).toBe(400);
  });

  it('ends with its time, or with any key above it', async () => {
    const project = await keyedProject();
    const { client: root } = project;
    const [brief, child, other] = [
      await derive(root, { ttl_seconds: 60 }),
      await derive(root),
      await derive(root),
    ];
    const grandchild = await derive(child);
    expect(await statusesOf(brief, child, grandchild, other)).toEqual([200, 200, 200, 200]);

    await advanceClock(project, 61_000);
    expect((await other.post(`/v1/api-keys/derived/${child.id}/revoke`)).status).toBe(404);
    await succeeded(root.post(`/v1/api-keys/derived/${child.id}/revoke`));
    expect(await statusesOf(brief, child, grandchild, other)).toEqual([401, 401, 401, 200]);
    expect((await grandchild.get('/v1/permits')).status).toBe(401);

    await project.revoke(root);
    expect(await statusesOf(other)).toEqual([401]);
    expect((await other.get('/v1/permits')).status).toBe(401);
    expect((await other.post('/v1/api-keys/derive', { ttl_seconds: 9 })).status).toBe(401);
  });

  it("reads what it and its descendants did, and nothing of its parent's or a sibling's", async () => {
    const project = await keyedProject();
    const [child, sibling] = [await derive(project.client), await derive(project.client)];
    const grandchild = await derive(child);
    const replies = [];
    for (const key of [project.client, sibling, child, grandchild]) replies.push(await call(key));
    const paths = (reply) => {
      const requestId = reply.headers.get('x-keel-request-id');
      return [
        `/v1/permits/${permitId(reply)}`,
        `/v1/executions/${requestId}`,
        `/v1/requests/${requestId}/timeline`,
      ];
    };

    const read = await Promise.all(
      replies.flatMap(paths).map(async (path) => (await child.get(path)).status),
    );
    const { items } = await succeeded(child.get('/v1/permits'));

    expect(read).toEqual([...Array(6).fill(404), ...Array(6).fill(200)]);
    expect(items.map(({ id }) => id)).toEqual(replies.slice(2).map(permitId).reverse());
  });

  it('runs a job, which its sibling cannot read', async () => {
    const project = await keyedProject();
    const [child, sibling] = [await derive(project.client), await derive(project.client)];
    const body = { permit: project.request(100), provider_payload: chatRequest() };

    const path = `/v1/jobs/${(await succeeded(child.post('/v1/jobs', body))).job_id}`;

    await eventually(async () => expect((await child.get(path)).body.status).toBe('completed'));
    expect((await sibling.get(path)).status).toBe(404);
  });

  it('goes no more than eight deep', async () => {
    let { client: key } = await keyedProject();
    for (let depth = 0; depth < 8; depth++) key = await derive(key, { limits: budget(100) });

    expect(await statusesOf(key, key)).toEqual([200, 403]);
    expect((await key.post('/v1/api-keys/derive', { ttl_seconds: 9 })).body.error.message).toContain(
      'at most 8 deep',
    );
  });

  it('changes no configuration, no rule and no list of keys, however many there are', async () => {
    const project = await keyedProject();
    const state = async () => [
      await sql('SELECT config_version FROM chain_heads WHERE project_id = $1', [project.id]),
      (await succeeded(project.admin.get('/v1/api-keys'))).items.length,
    ];
    const before = await state();

    await Promise.all(
      Array.from({ length: 100 }, () => derive(project.client, { limits: budget(5, 'total') })),
    );

    expect(await state()).toEqual(before);
  });
});

it("a revocation on one replica ends a key's open calls on another, and its derived keys', and no others", async () => {
  const open = [];
  const project = await keyedProject([dailyCap(9000)], (asked, response) => {
    const frames = framesFor(asked);
    if (asked.json.stream) startEvents(response).write(frames.slice(0, 2).join(''));
    open.push(() => response.end(frames.slice(2).join('')));
  });
  const replica = await startKeel(inject('keel').env);
  onTestFinished(() => replica.stop());
  const [key, other] = [await project.key('client'), project.client];
  const [child, revokedAlone] = [await derive(key), await derive(other)];
  const streams = [key, child, revokedAlone, other].map((each) =>
    call(each.at(replica.url), { stream: true }),
  );
  const whole = call(key.at(replica.url));
  await eventually(() => expect(open).toHaveLength(5));

  await project.revoke(key);
  await succeeded(project.owner.post(`/v1/api-keys/derived/${revokedAlone.id}/revoke`));

  for (const { text } of await Promise.all(streams.slice(0, 3)))
    expect(text).toContain('was revoked before the reply');
  expect((await whole).status).toBe(401);
  for (const finish of open) finish();
  expect((await streams[3]).text).toContain('[DONE]');
  expect(await project.limits()).toMatchObject([{ held: 0 }]);
});
