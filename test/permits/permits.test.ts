import { generateKeyPairSync, sign } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { canonicalJson } from '#evidence';
import { succeeded } from '../support/client.js';
import { advanceClock, makeOverdue, readEvidence } from '../support/counters.js';
import { eventually } from '../support/evidence.js';
import { RECEIPT, always, dailyCap, pricedProject } from '../support/limits.js';
import { sharedOwner } from '../support/project.js';

const DAY = 86_400_000;

test('a permit gives its decision in every form that clients read, and signs no prompt', async () => {
  const project = await pricedProject(always('constrain_max_output_tokens', { cap_tokens: 200 }));
  const body = project.permitRequest(
    { max_output_tokens_requested: 900, inputs: [{ text: 'PROMPT' }] },
    { session_id: 's1' },
  );
  const reply = await project.client.post('/v1/permits', body);
  expect(reply.body).toMatchObject({
    permit_id: reply.body.id,
    decision: 'allow',
    status: 'evaluated',
    session_id: 's1',
    actions: [{ type: 'allow' }, { type: 'report_usage' }],
    constraints: { schema_version: 1, max_output_tokens: 200 },
    projected_cost: { amount_micros: 200, currency: 'USD' },
    decision_details: { decision: 'allow', code: 'policy.allow' },
  });
  expect(reply.text).not.toContain('PROMPT');
  expect(await succeeded(sharedOwner().get(`/v1/permits/${reply.body.id}`))).toEqual(reply.body);
});

test.each([
  [{ usage_limits: { max_calls: 1 } }, 'usage_limits'],
  [{ context: { notes: 'x'.repeat(70_000) } }, 'body'],
])('refuses request %#, which it could not honour or keep', async (fields, field) => {
  const project = await pricedProject();
  expect((await project.ask(1, fields)).error).toMatchObject({ code: 'invalid_request', field });
});

test('one idempotency key gives one permit and one hold, even at once, and a changed request conflicts', async () => {
  const project = await pricedProject(dailyCap(1000));
  const permits = await Promise.all(
    Array.from({ length: 10 }, () => project.ask(100, { idempotency_key: 'k' })),
  );
  expect(new Set(permits.map(({ id }) => id)).size).toBe(1);
  expect(await project.limits()).toMatchObject([{ held: 100 }]);
  expect((await project.ask(101, { idempotency_key: 'k' })).error.code).toBe('conflict');
  const agent = await project.key('agent');
  expect((await agent.post('/v1/permits', project.request(100, { idempotency_key: 'k' }))).status).toBe(409);
});

test('lists newest first, by filter and by page', async () => {
  const project = await pricedProject({
    if: { field: 'subject.id', op: 'eq', value: "o'hara%" },
    action: 'deny',
  });
  const permits = [];
  for (const id of ['a', "o'hara%", 'a']) {
    permits.push(await project.ask(1, { subject: { type: 'user', id } }));
    await advanceClock(project, DAY);
  }
  const list = (query) => succeeded(project.client.get(`/v1/permits?${new URLSearchParams(query)}`));
  const found = async (query) =>
    (await list(query)).items.map(({ id }) => permits.findIndex((each) => each.id === id));
  const day = permits[1].created_at.slice(0, 10);
  expect(await found({ subject_id: 'a' })).toEqual([2, 0]);
  for (const query of [
    { subject_id: "o'hara%" },
    { decision: 'deny' },
    { policy_id: project.policy.id },
    { start_date: day, end_date: day },
  ])
    expect(await found(query)).toEqual([1]);
  expect(await found({ start_date: permits[1].created_at })).toEqual([2, 1]);
  const { next_cursor } = await list({ limit: 2 });
  expect([await found({ before: next_cursor }), await found({ cursor: next_cursor })]).toEqual([[0], [0]]);
});

test("lineage gives a permit's ancestors and all its descendants", async () => {
  const project = await pricedProject();
  const childOf = ({ id }) => project.ask(1, { parent_permit_id: id });
  const root = await project.ask(1);
  const middle = await childOf(root);
  const [left, right] = [await childOf(middle), await childOf(middle)];
  const leaf = await childOf(left);
  expect(await succeeded(project.client.get(`/v1/permits/${middle.id}/lineage`))).toMatchObject({
    root_permit_id: root.id,
    parent: { permit_id: root.id },
    ancestors: [{ permit_id: root.id }],
    current: {
      children: [
        { permit_id: left.id, children: [{ permit_id: leaf.id, delegation_depth: 3 }] },
        { permit_id: right.id, children: [] },
      ],
    },
  });
});

test('attached evidence is listed, and only its hash goes on the chain', async () => {
  const project = await pricedProject();
  const path = `/v1/permits/${(await project.ask(1)).id}/evidence`;
  const reply = await project.client.post(path, {
    evidence_type: 'note',
    evidence_value: 'PRIVATE',
    label: 'Ticket',
  });
  expect(reply).toMatchObject({ status: 201, body: { attached_by: project.client.id } });
  expect((await succeeded(project.client.get(path))).items).toEqual([reply.body]);
  const { event_type, payload_json } = (await readEvidence(project.id)).entries.at(-1);
  expect([event_type, JSON.stringify(payload_json).includes('PRIVATE')]).toEqual([
    'permit.evidence_attached',
    false,
  ]);
});

test('revoking releases the hold once, and a call made regardless is still charged', async () => {
  const project = await pricedProject(dailyCap(1000));
  const permit = await project.ask(600);
  const revoke = (client) =>
    client.post(`/v1/permits/${permit.id}/revoke`, { reason_code: 'operator.requested' });
  expect((await revoke(await project.key('client'))).status).toBe(403);
  expect((await revoke(project.admin)).body).toMatchObject({
    permit: { status: 'revoked', permit_decision: permit.permit_decision },
  });
  expect((await revoke(project.admin)).status).toBe(409);
  expect((await project.report(permit, 70)).body.status).toBe('revoked');
  expect(await project.limits()).toMatchObject([{ spent: 70, held: 0 }]);
});

describe('a usage report', () => {
  test('swaps the hold for the cost once, and stays pending on a receipt that nobody checked', async () => {
    const project = await pricedProject(dailyCap(100_000));
    const permit = await project.ask(90_000);
    const fields = { cost_usd: 0.07, usage_idempotency_key: 'u1' };
    const reported = await succeeded(project.report(permit, 5, fields));
    expect(reported).toMatchObject({
      status: 'completed',
      actual_cost_usd_micros: 70_000,
      usage_verification: { status: 'pending' },
    });
    expect(await succeeded(project.report(permit, 5, fields))).toEqual(reported);
    expect(await succeeded(project.client.get(`/v1/permits/${permit.id}/usage`))).toEqual(reported);
    expect((await project.report(permit, 6, fields)).status).toBe(409);
    expect(await project.limits()).toMatchObject([{ spent: 70_000, held: 0 }]);

    await succeeded(
      project.admin.post(`/v1/permits/${permit.id}/usage/verify`, {
        method: 'manual_reconciliation',
        status: 'reconciled',
      }),
    );
    expect(await project.read(permit)).toMatchObject({
      usage_verification_status: 'reconciled',
      accounting_disposition: 'reported',
    });
  });

  test('is refused by the name of what is wrong, and for a permit that was not allowed', async () => {
    const project = await pricedProject(dailyCap(10));
    const permit = await project.ask(10);
    const cases = [
      [{ verification: undefined }, 'verification'],
      [{ verification: { method: 'caller_report' } }, 'verification.method'],
      [{ verification: { ...RECEIPT, receipt_json: null } }, 'verification.receipt_sha256'],
      [{ verification: { method: 'signed_callback' } }, 'verification.signature'],
      [{ cost_usd: '0.5', cost_usd_micros: 5 }, 'cost_usd'],
      [{ cost_usd_micros: -1 }, 'cost_usd_micros'],
      [{ actual_total_tokens: 4 }, 'actual_total_tokens'],
      [{ actual_output_tokens: null }, 'actual_input_tokens'],
    ];
    for (const [fields, field] of cases)
      expect((await project.report(permit, 5, fields)).body.error.field).toBe(field);
    expect((await project.report(await project.ask(10), 5)).status).toBe(409);
    expect(await project.limits()).toMatchObject([{ spent: 0, held: 10 }]);
  });

  test('that never comes frees the hold, and one that comes late still completes the permit', async () => {
    const project = await pricedProject(dailyCap(1000));
    const permit = await project.ask(1000);
    await makeOverdue(project, permit.id);
    await eventually(async () =>
      expect(await project.read(permit)).toMatchObject({
        status: 'expired',
        accounting_disposition: 'missing_usage_report',
      }),
    );
    expect((await project.ask(300)).decision).toBe('allow');
    await succeeded(project.report(permit, 400));
    expect(await project.read(permit)).toMatchObject({
      status: 'completed',
      accounting_disposition: 'reported',
    });
    expect(await project.limits()).toMatchObject([{ spent: 400, held: 300 }]);
  });

  test('is verified only by a registered key that signed these very figures for this permit', async () => {
    const project = await pricedProject();
    const { publicKey, privateKey } = generateKeyPairSync('ed25519');
    const public_key = `ed25519:${publicKey.export({ format: 'der', type: 'spki' }).subarray(-32).toString('base64')}`;
    const keys = `/v1/projects/${project.id}/callback-keys`;
    await succeeded(project.owner.post(keys, { key_id: 'billing', public_key }));
    const callback = ({ id }, signature_key_id = 'billing') => {
      const signed_at = '2026-05-01T00:00:00Z';
      const statement = {
        project_id: project.id,
        permit_id: id,
        actual_input_tokens: 0,
        actual_output_tokens: 5,
        cost_usd_micros: null,
        signed_at,
      };
      const signature = sign(null, Buffer.from(canonicalJson(statement)), privateKey).toString('base64');
      return { verification: { method: 'signed_callback', signature, signature_key_id, signed_at } };
    };
    const [first, second, third] = [await project.ask(9), await project.ask(9), await project.ask(9)];

    expect((await project.report(first, 4, callback(first))).body.error.field).toBe('verification.signature');
    expect((await project.report(first, 5, callback(second))).body.error.field).toBe(
      'verification.signature',
    );
    expect((await project.report(first, 5, callback(first))).body.usage_verification.status).toBe('verified');
    expect(
      (await project.report(second, 5, callback(second, 'unknown'))).body.usage_verification.status,
    ).toBe('pending');
    const verify = (key) =>
      succeeded(
        project.admin.post(`/v1/permits/${second.id}/usage/verify`, {
          ...callback(second, key).verification,
          status: 'verified',
        }),
      );
    expect([(await verify('unknown')).status, (await verify('billing')).status]).toEqual([
      'pending',
      'verified',
    ]);
    await succeeded(project.owner.post(`${keys}/billing/revoke`));
    expect((await project.report(third, 5, callback(third))).body.error.field).toBe(
      'verification.signature_key_id',
    );
  });
});
