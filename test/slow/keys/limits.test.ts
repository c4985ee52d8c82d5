import { describe, expect, it } from 'vitest';
import { permitOf } from '../../support/calls.js';
import { succeeded } from '../../support/client.js';
import { advanceClock, readEvidence, reconcileCounters, replayEvidence } from '../../support/counters.js';
import { exportEvidence } from '../../support/evidence.js';
import { dailyCap } from '../../support/limits.js';
import { budget, call, derive, keyedProject } from './keyed.js';

describe("a key's budget", () => {
  it('binds it whatever subject it claims, and binds no other key', async () => {
    const project = await keyedProject();
    const key = await project.key('agent', { name: 'bot', limits: budget(250) });
    const as = (id) => call(key, {}, { 'x-keel-subject': `user:${id}` });

    const replies = [await as(1), await as(2), await as(3)];

    expect(replies.map(({ status }) => status)).toEqual([200, 200, 403]);
    expect(await permitOf(key, replies[2])).toMatchObject({
      reason_code: 'budget.daily_cap_exceeded',
      policy_id: 'key_limits',
      message: expect.stringContaining('for this key'),
    });
    expect((await call(project.client)).status).toBe(200);
    expect((await project.listed(key)).usage).toMatchObject([
      { window: 'daily', cap: 250, spent: 200, held: 0 },
    ]);
    expect(await project.limits()).toMatchObject([
      { name: 'daily cap of the key bot', scope: key.id, spent: 200 },
    ]);
  });

  it('admits exactly as many requests at once as fit, and shows what they hold', async () => {
    const project = await keyedProject([dailyCap(1_000_000)]);
    const key = await project.key('agent', { limits: budget(1000) });

    const permits = await Promise.all(Array.from({ length: 20 }, () => project.ask(key, 300)));

    expect(permits.filter(({ decision }) => decision === 'allow')).toHaveLength(3);
    expect((await project.ask(key, 1_000_000)).decision).toBe('deny');
    expect((await project.listed(key)).usage).toMatchObject([{ spent: 0, held: 900, remaining: 100 }]);
  });

  it('starts from what the key has spent and holds when it is added, and can be raised and removed', async () => {
    const project = await keyedProject();
    const { client: key } = project;
    await project.spend(key, 300);
    const open = await project.ask(key, 200);
    const decisions = [];
    for (const limits of [budget(550), budget(600), budget(0), null]) {
      await project.patch(key, { limits });
      decisions.push((await project.ask(key, 100)).decision);
      if (decisions.length === 2) await project.report(key, open, 50);
    }

    expect(decisions).toEqual(['deny', 'allow', 'deny', 'allow']);
    expect(replayEvidence(await readEvidence(project.id)).decisions_replayed).toBe(6);
  });

  it.each([
    ['daily', 'allow'],
    ['total', 'deny'],
  ])('that is %s gives %s the next day', async (window, decision) => {
    const project = await keyedProject();
    const key = await project.key('client', { limits: budget(100, window) });
    await project.spend(key, 100);

    await advanceClock(project, 86_400_000);

    expect((await project.ask(key, 100)).decision).toBe(decision);
  });

  it('is judged as it stands when a request is approved', async () => {
    const project = await keyedProject([{ if: { all: [] }, action: 'require_human_review' }]);
    const key = await project.key('client', { limits: budget(500) });
    const { id } = await project.ask(key, 400);
    const approveUnder = async (cap) => {
      await project.patch(key, { limits: budget(cap) });
      return (await project.owner.post(`/v1/permits/${id}/attest`, { attestation_type: 'approve' })).status;
    };

    expect([await approveUnder(399), await approveUnder(400)]).toEqual([409, 200]);
    expect(replayEvidence(await readEvidence(project.id)).decisions_replayed).toBe(2);
  });

  it('can be tried on past requests, and counts in the backtest of any other rule', async () => {
    const project = await keyedProject();
    const key = await project.key('client', { limits: budget(250) });
    for (const micros of [100, 100]) await project.spend(key, micros);
    await project.ask(key, 100);
    const changesUnder = async (draft) =>
      (await succeeded(project.owner.post('/v1/policies/backtest', { project_id: project.id, ...draft })))
        .transitions;

    expect(await changesUnder({ policy_json: { rules: [dailyCap(9000)] } })).toEqual([]);
    expect(await changesUnder({ key_limits: { [key.id]: budget(100, 'weekly') } })).toMatchObject([
      { from: 'allow', to: 'deny', permits: 1 },
    ]);
    expect(await changesUnder({ key_limits: { [key.id]: null } })).toMatchObject([
      { from: 'deny', to: 'allow', permits: 1 },
    ]);
  });
});

it("throttles at a key's rate", async () => {
  const project = await keyedProject();
  const key = await project.key('client', { limits: { requests_per_minute: 2 } });

  const replies = [await call(key), await call(key), await call(key)];

  expect(replies.map(({ status }) => status)).toEqual([200, 200, 429]);
  expect(Number(replies[2].headers.get('retry-after'))).toBeGreaterThan(0);
});

it('allows and lists only the models of a key, with their snapshots', async () => {
  const project = await keyedProject();
  const key = await project.key('client', { limits: { models: ['claude-*', 'openai/gpt-4o'] } });
  const statuses = [];
  for (const model of ['anthropic/claude-haiku-4-5', 'gpt-4o-2024-11-20', 'gpt-4o-mini'])
    statuses.push((await call(key, { model })).status);

  const ids = (await succeeded(key.get('/v1/models'))).data.map(({ id }) => id);

  expect(statuses).toEqual([200, 200, 403]);
  expect(ids).toContain('openai/gpt-4o');
  expect(ids.filter((id) => !/claude-|gpt-4o(-20|$)/.test(id))).toEqual([]);
});

it("warns of an alias among a key's models, since rules see its target", async () => {
  const project = await keyedProject();
  const alias = { project_id: project.id, alias: 'fast', provider: 'openai', model_id: 'gpt-4o-mini' };
  await succeeded(project.owner.post('/v1/control-plane/aliases', alias));

  const { warnings } = await project.patch(project.client, { limits: { models: ['fast'] } });

  expect(warnings).toEqual([
    { path: 'limits.models[0]', message: expect.stringContaining('openai/gpt-4o-mini') },
  ]);
});

it.each([
  [{ limits: { budgets: [{ window: 'dayly', cap_micros: 1 }] } }, 'Did you mean "daily"?'],
  [{ limits: { budgets: [{ window: 'daily', cap_micros: 5.5 }] } }, 'micro-dollars'],
  [{ limits: { budgets: [...budget(1).budgets, ...budget(2).budgets] } }, 'two budgets for one window'],
  [{ limits: { budget: 5 } }, 'budgets'],
  [{ limits: { models: [] } }, 'would allow no model'],
  [{ context: { _keel: {} } }, 'is set by the server'],
  [{ context: { note: 'x'.repeat(5000) } }, 'is more than 4096 bytes'],
])('refuses bad terms, and says why, case %#', async (fields, message) => {
  const { admin } = await keyedProject();

  const { status, body } = await admin.post('/v1/api-keys', fields);

  expect([status, body.error.message]).toEqual([400, expect.stringContaining(message)]);
});

describe('evidence with key limits and derived keys', () => {
  async function history() {
    const project = await keyedProject();
    const key = await project.key('client', { limits: { ...budget(1000), requests_per_minute: 100 } });
    const child = await derive(key, { limits: budget(300, 'total') });
    const grandchild = await derive(child, { limits: { ...budget(200), models: ['gpt-*'] } });
    for (const each of [key, child, grandchild, grandchild, child]) await call(each);
    await project.patch(key, { limits: budget(5000, 'monthly') });
    const open = await project.ask(key, 10);
    await project.revoke(key);
    await project.report(project.admin, open, 10);
    return project;
  }

  it('replays from an export', async () => {
    const project = await history();
    expect((await reconcileCounters(project.id)).differences).toEqual([]);

    const { code, stdout } = await (
      await exportEvidence(project.admin)
    ).verify('--replay-decisions', '--json');

    expect(code, stdout).toBe(0);
    expect(stdout).toContain('6 decisions made again with the same result');
  });

  it('does not replay if a decision read other limits than the chain gave its key', async () => {
    const honest = await readEvidence((await history()).id);
    const forgeries = [
      (input) => delete input.key_limits,
      (input) => (input.key_limits.budgets[0].cap_micros *= 2),
      (input) => (input.facts.derived_keys[0].limits.budgets[0].cap_micros *= 2),
    ];

    for (const forge of forgeries) {
      const forged = structuredClone(honest);
      forge(forged.entries.filter(({ signed }) => signed)[1].signed.resource_attributes_json);
      expect(() => replayEvidence(forged)).toThrow(
        expect.objectContaining({ code: 'STRICT_SNAPSHOT_MISMATCH' }),
      );
    }
  });
});
