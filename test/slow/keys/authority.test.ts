// No key makes, approves or closes more than is its own.
import { describe, expect, it } from 'vitest';
import { permitId, permitOf, rule } from '../../support/calls.js';
import { Client, succeeded } from '../../support/client.js';
import { makeOverdue, readEvidence, replayEvidence } from '../../support/counters.js';
import { eventually } from '../../support/evidence.js';
import { budget, call, derive, keyedProject } from './keyed.js';

const inHours = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString();
const REVIEW = rule('require_human_review', undefined, { field: 'context.risky', op: 'exists' });
const WHY = { reason_code: 'caller.done' };
const RISKY = { context: { risky: true } };

describe('an admin key', () => {
  it('passes its subject, its context and its expiry on, and cannot lift them', async () => {
    const project = await keyedProject();
    const terms = { subject: { type: 'agent', id: 'ci' }, context: { team: 'a' }, expires_at: inHours(1) };
    const admin = await project.key('admin', terms);
    const wider = [
      { subject: { type: 'agent', id: 'other' } },
      { context: { team: 'b' } },
      { expires_at: inHours(2) },
      { scope: 'approval' },
    ];

    const made = await succeeded(admin.post('/v1/api-keys', { subject: null, expires_at: null }));

    expect(made).toMatchObject(terms);
    for (const fields of wider) expect((await admin.post('/v1/api-keys', fields)).status).toBe(403);
    expect((await admin.patch(`/v1/api-keys/${made.id}`, { context: null })).status).toBe(403);
  });

  it('with limits makes no key, and lifts no limit', async () => {
    const admin = await (await keyedProject()).key('admin', { limits: budget(100) });

    expect((await admin.post('/v1/api-keys', { limits: budget(100) })).status).toBe(403);
    expect((await admin.patch(`/v1/api-keys/${admin.id}`, { limits: null })).status).toBe(403);
  });

  it('cannot approve its own request with a key that it made, however indirectly', async () => {
    const project = await keyedProject([REVIEW]);
    const made = async (maker, scope) =>
      new Client(maker.url, (await succeeded(maker.post('/v1/api-keys', { scope }))).raw_key);
    const reviewer = await made(await made(project.admin, 'admin'), 'approval');
    const approve = async (key) => {
      const { id } = await project.ask(key, 1, RISKY);
      return (await reviewer.post(`/v1/permits/${id}/attest`, { attestation_type: 'approve' })).status;
    };

    expect([await approve(project.admin), await approve(project.client)]).toEqual([403, 200]);
  });
});

describe('a named parent permit', () => {
  const under = (id) => ({ metadata: { keel_parent_permit_id: id } });

  it.each([
    ['denied', (project) => project.ask(project.client, 1, { context: { barred: true } })],
    ['awaiting approval', (project) => project.ask(project.client, 1, RISKY)],
    [
      'revoked',
      async (project) => {
        const permit = await project.ask(project.client, 1);
        await succeeded(project.client.post(`/v1/permits/${permit.id}/revoke`, WHY));
        return permit;
      },
    ],
    [
      'expired',
      async (project) => {
        const permit = await project.ask(project.client, 1);
        await makeOverdue(project, permit.id);
        await eventually(async () => expect((await project.read(permit)).status).toBe('expired'));
        return permit;
      },
    ],
  ])('that is %s gets its children a signed denial', async (status, parentIn) => {
    const project = await keyedProject([
      REVIEW,
      rule('deny', undefined, { field: 'context.barred', op: 'exists' }),
    ]);
    const { id } = await parentIn(project);
    const denial = {
      reason_code: 'policy.parent_not_in_force',
      message: expect.stringContaining(`${id}, which is ${status}`),
    };

    expect(await project.ask(project.client, 1, { parent_permit_id: id })).toMatchObject(denial);
    expect(await permitOf(project.client, await call(project.client, under(id)))).toMatchObject(denial);
    expect(project.upstream.calls).toEqual([]);
    expect(replayEvidence(await readEvidence(project.id)).decisions_replayed).toBe(3);
  });

  it('must be in force all the way up, also when a child is approved', async () => {
    const project = await keyedProject([REVIEW]);
    const { client } = project;
    const top = await project.ask(client, 1);
    const middle = permitId(await call(client, under(top.id)));
    const waiting = await project.ask(client, 1, { ...RISKY, parent_permit_id: middle });
    expect((await call(client, under(middle))).status).toBe(200);

    await succeeded(client.post(`/v1/permits/${top.id}/revoke`, WHY));

    expect((await call(client, under(middle))).status).toBe(403);
    expect(
      (await project.owner.post(`/v1/permits/${waiting.id}/attest`, { attestation_type: 'approve' })).status,
    ).toBe(409);
  });

  it('may be a call that Keel sent to a cheaper model', async () => {
    const params = { window: 'daily', cap_micros: 100, ratio_pct: 50, model: 'gpt-4o-mini' };
    const project = await keyedProject([rule('downgrade_if_cost_exceeds', params)]);
    await project.spend(project.client, 100);

    const downgraded = await call(project.client, { model: 'gpt-4o' });

    expect(downgraded.headers.get('x-keel-model')).toBe('gpt-4o-mini');
    expect((await call(project.client, under(permitId(downgraded)))).status).toBe(200);
  });
});

describe('usage', () => {
  it("is reported by a permit's own key, or one above it, and by no other", async () => {
    const project = await keyedProject();
    const { client } = project;
    const [child, sibling, stranger] = [
      await derive(client),
      await derive(client),
      await project.key('client'),
    ];
    const statuses = [];
    for (const key of [child, client, sibling, stranger])
      statuses.push((await project.report(key, await project.ask(child, 5), 5)).status);
    const { id } = await project.ask(child, 5);

    expect(statuses).toEqual([200, 200, 404, 403]);
    expect((await stranger.post(`/v1/permits/${id}/revoke`, WHY)).status).toBe(403);
  });

  it("from an agent may pass its estimate, but not its key's whole budget", async () => {
    const project = await keyedProject();
    const key = await project.key('agent', { limits: budget(100) });
    const permit = await project.ask(key, 5);

    expect([
      (await project.report(key, permit, 101)).status,
      (await project.report(key, permit, 100)).status,
    ]).toEqual([403, 200]);
  });
});
