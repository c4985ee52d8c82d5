import { randomUUID } from 'node:crypto';
import OpenAI from 'openai';
import { describe, expect, test, vi } from 'vitest';
import { UsageNotReportedError, permitIdOf, verifyPermit } from '#sdk';
import { usageReportOf } from '../../packages/sdk/src/provider-usage.js';
import { eventually } from '../support/evidence.js';
import { ALWAYS } from '../support/project.js';
import { COST_MICROS, USAGE, chatRequest } from '../support/upstream.js';
import { failure, governedProject } from './governed-project.js';

const REPLY = { id: 'chatcmpl-1', usage: USAGE };
const REVIEW = { if: ALWAYS, action: 'require_human_review' };
/** Held at COST_MICROS. */
const ESTIMATE = { estimated_input_tokens: 1000, max_output_tokens_requested: 100 };

describe('withPermit', () => {
  test("runs the call under the policy's cap, and reports its cost without its text", async () => {
    const { project, upstream, admin } = await governedProject();
    await project.addPolicy({
      if: ALWAYS,
      action: 'constrain_max_output_tokens',
      params: { cap_tokens: 120 },
    });
    const openai = new OpenAI({ baseURL: `${upstream.url}/v1`, apiKey: 'our-own-key' });
    const { result, permit, usage } = await admin.withPermit(
      project.permitRequest({ max_output_tokens_requested: 500 }),
      ({ maxOutputTokens }) => openai.chat.completions.create(chatRequest({ max_tokens: maxOutputTokens })),
    );
    expect([result.choices[0].message.content, upstream.calls[0].json.max_tokens]).toEqual([
      'Hello there',
      120,
    ]);
    expect(usage.actual_cost_usd_micros).toBe(COST_MICROS);
    expect((await admin.permits.get(permit.id)).status).toBe('completed');
    expect(JSON.stringify(await admin.permits.bundle(permit.id))).not.toContain('Hello');
  });

  test('frees the budget when the call throws, and does not call once the budget is spent', async () => {
    const { project, admin } = await governedProject();
    await project.addPolicy({
      if: ALWAYS,
      action: 'deny_if_cost_exceeds',
      params: { window: 'quarterly', cap_micros: COST_MICROS },
    });
    const run = (call) => admin.withPermit(project.permitRequest(ESTIMATE), call);
    const outage = new Error('The provider is down');
    expect(await failure(run(() => Promise.reject(outage)))).toBe(outage);
    expect((await run(() => REPLY)).result).toBe(REPLY);
    const call = vi.fn();
    expect(await failure(run(call))).toMatchObject({
      code: 'permit_denied',
      reasonCode: 'budget.quarterly_cap_exceeded',
    });
    expect(call).not.toHaveBeenCalled();
  });

  test('does not call again under a permit that is used up', async () => {
    const { project, admin } = await governedProject();
    const call = vi.fn(() => REPLY);
    const run = () => admin.withPermit(project.permitRequest({}, { idempotency_key: 'once' }), call);
    await run();
    expect((await failure(run())).message).toContain('already completed');
    expect(call).toHaveBeenCalledOnce();
  });

  test('keeps the result when its usage cannot be read or reported', async () => {
    const { project, keel } = await governedProject();
    const negative = (reply) => ({ ...usageReportOf(reply), actual_output_tokens: -1 });
    for (const [usage, result, why] of [
      [undefined, 'plain text', 'Pass the `usage` option'],
      [negative, REPLY, 'actual_output_tokens'],
    ]) {
      const error = await failure(keel.withPermit(project.permitRequest(), () => result, { usage }));
      expect(error).toBeInstanceOf(UsageNotReportedError);
      expect([error.result, error.message]).toEqual([result, expect.stringContaining(why)]);
      expect((await keel.permits.reportUsage(error.permitId, usageReportOf(REPLY))).status).toBe('completed');
    }
  });

  test.each([
    [
      'Anthropic',
      {
        id: 'a',
        usage: {
          input_tokens: 5,
          cache_read_input_tokens: 20,
          cache_creation_input_tokens: null,
          output_tokens: 7,
        },
      },
      25,
      7,
    ],
    [
      'Gemini',
      {
        responseId: 'g',
        usageMetadata: {
          promptTokenCount: 5,
          candidatesTokenCount: 7,
          thoughtsTokenCount: 30,
          totalTokenCount: 42,
        },
      },
      5,
      37,
    ],
    ['xAI', { id: 'x', usage: { prompt_tokens: 5, completion_tokens: 7, total_tokens: 42 } }, 5, 37],
  ])(
    'counts the tokens that %s reports on the side',
    (_, reply, actual_input_tokens, actual_output_tokens) => {
      expect(usageReportOf(reply)).toMatchObject({ actual_input_tokens, actual_output_tokens });
    },
  );
});

describe('a challenge', () => {
  async function reviewed() {
    const governed = await governedProject();
    await governed.project.addPolicy(REVIEW);
    const approver = governed.sdk(await governed.project.key('approval'));
    const settle = async (attestation_type) => {
      const waiting = async () =>
        (await approver.permits.list({ status: 'awaiting_attestation' })).items[0].id;
      await approver.permits.attest(await eventually(waiting), { attestation_type });
    };
    return { ...governed, settle };
  }

  test('holds the call until it is approved', async () => {
    const { project, admin, settle } = await reviewed();
    const running = admin.withPermit(
      project.permitRequest(),
      ({ permit }) => ({ ...REPLY, under: permit.status }),
      { waitForApproval: { intervalMs: 20 } },
    );
    await settle('approve');
    expect((await running).result.under).toBe('attested');
  });

  test('is thrown when the wait ends, or when it is rejected', async () => {
    const { project, keel, settle } = await reviewed();
    const { id } = await keel.permits.create(project.permitRequest());
    expect(await failure(keel.permits.waitForApproval(id, { timeoutMs: 1 }))).toMatchObject({
      code: 'approval_timeout',
      permitId: id,
    });
    await settle('reject');
    expect(await failure(keel.permits.waitForApproval(id))).toMatchObject({
      code: 'permit_denied',
      permitId: id,
    });
  });

  test('on the proxy is repeated under its approved permit', async () => {
    const { keel, upstream, settle } = await reviewed();
    const { permitId, details } = await failure(keel.proxy.openai(chatRequest()));
    expect(details.decision).toBe('challenge');
    await settle('approve');
    await keel.permits.waitForApproval(permitId);
    expect(permitIdOf(await keel.proxy.openai(chatRequest(), { approvedPermitId: permitId }))).toBe(permitId);
    expect(upstream.calls).toHaveLength(1);
  });
});

test('verifyPermit accepts only a signed, unexpired allow for what is expected', async () => {
  const { project, keel } = await governedProject();
  await project.addPolicy({ if: { field: 'model', op: 'eq', value: 'gpt-4o' }, action: 'deny' });
  const allowed = await keel.permits.create(project.permitRequest());
  const denied = await keel.permits.create(project.permitRequest({ model: 'gpt-4o' }));
  const keys = await keel.compliance.keys();
  const verify = (permit, expected = {}) =>
    verifyPermit(permit, { keys, projectId: project.id, ...expected });
  const refused = (code) => expect.objectContaining({ name: 'KeelError', code });

  expect(verify(allowed, { action: 'ai.generate', subjectId: 'u1', model: 'gpt-4o-mini' }).permit_id).toBe(
    allowed.id,
  );
  expect(verify(allowed.permit_decision).permit_id).toBe(allowed.id);
  expect(() => verify(allowed, { now: new Date(allowed.expires_at) })).toThrow(refused('permit_expired'));
  expect(() => verify({ ...denied, decision: 'allow' })).toThrow(refused('permit_denied'));
  for (const expected of [
    { projectId: randomUUID() },
    { projectId: undefined },
    { action: 'db.drop' },
    { subjectId: 'u2' },
    { model: 'gpt-4o' },
  ])
    expect(() => verify(allowed, expected)).toThrow(refused('permit_mismatch'));

  const signed = allowed.permit_decision;
  const altered = { ...signed, canonical_payload: { ...signed.canonical_payload, model: 'gpt-4o' } };
  // A genuine permit inside a forged one, in each place where the verifier would look for one.
  const decoys = [
    { permit_decision: signed },
    { record: signed },
    await keel.request('get', '/v1/permits/{id}/bundle', {
      params: { id: allowed.id },
      query: { signed: true },
    }),
  ];
  for (const forged of [
    altered,
    ...decoys.map((decoy) => ({ permit_decision: { ...altered, ...decoy } })),
    {},
    null,
    'allow',
  ])
    expect(() => verify(forged)).toThrow(refused('permit_invalid'));
  expect(() => verify(allowed, { keys: { keys: [] } })).toThrow(refused('permit_invalid'));
});
