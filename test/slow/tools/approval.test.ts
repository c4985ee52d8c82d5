import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { rule } from '../../support/calls.js';
import { succeeded } from '../../support/client.js';
import { newInstallation } from '../../support/database.js';
import { eventually, exportEvidence } from '../../support/evidence.js';
import { dailyCap } from '../../support/limits.js';
import { connectMcp, textOf } from '../../support/mcp/clients.js';
import { awaitingReview, governedTools, review } from '../../support/mcp/governed.js';
import { permitsOf } from '../../support/mcp/permits.js';
import { ERAS, said } from '../../support/mcp/upstream.js';
import { startKeel } from '../../support/processes.js';
import { signIn } from '../../support/project.js';

const LARGE = rule('require_human_review', undefined, { field: 'arguments.amount', op: 'gt', value: 100 });
const REFUND = { order: 'A-1', amount: 250 };

async function refund({ amount }, { progress }) {
  await progress({ progress: 0, total: 1 });
  return said(`Refunded ${amount}`);
}
const refunds = (options = {}) =>
  governedTools({ tools: { refund: { run: refund } }, rules: [LARGE], ...options });

test.each(ERAS)('a %s client sees a slow tool, whose arguments a reviewer reads first', async (era) => {
  const { project, upstream, agent } = await refunds({ era });
  expect(textOf(await agent.call('shop__refund', { amount: 100 }))).toBe('Refunded 100');

  const steps = [];
  const call = agent.call('shop__refund', REFUND, { onprogress: (step) => steps.push(step) });
  const permit = await awaitingReview(project);
  await eventually(() => expect(steps.length).toBeGreaterThan(1));
  const { body, protocol } = await succeeded(project.owner.get(`/v1/permits/${permit.id}/request`));
  expect([protocol, JSON.parse(body)]).toEqual(['mcp.tools/call', { name: 'refund', arguments: REFUND }]);
  expect(upstream.calls()).toHaveLength(1);

  await review(project, permit);
  expect(textOf(await call)).toBe('Refunded 250');
  const { _meta, ...sent } = upstream.calls()[1];
  expect(JSON.stringify(sent)).toBe(body);
  expect(steps[0].message).toContain(permit.id);
  expect(steps.slice(1).filter(({ progress }, at) => progress <= steps[at].progress)).toEqual([]);
  expect((await permitsOf(project)).map(({ status }) => status)).toEqual(['closed', 'closed']);
  expect(await (await exportEvidence(project.admin)).verify('--replay-decisions')).toMatchObject({ code: 0 });
});

test("a rejection is a result with the reviewer's reason", async () => {
  const { project, upstream, agent } = await refunds();
  const call = agent.call('shop__refund', REFUND);
  await review(project, await awaitingReview(project), 'reject', { rationale: 'Offer a voucher.' });
  expect(await call).toMatchObject({
    isError: true,
    content: [{ text: expect.stringContaining('They wrote: Offer a voucher.') }],
  });
  expect(upstream.calls()).toEqual([]);
});

test('two waiting copies of a call share one review, and one of them runs', async () => {
  const { project, upstream, agent } = await refunds();
  const waiting = new Set();
  const call = (copy) => agent.call('shop__refund', REFUND, { onprogress: () => waiting.add(copy) });
  const first = call(1);
  const permit = await awaitingReview(project);
  const second = call(2);
  await eventually(() => expect(waiting.size).toBe(2));
  await review(project, permit);
  expect((await Promise.all([first, second])).map(textOf).sort()).toEqual([
    expect.stringMatching(/^An identical call/),
    'Refunded 250',
  ]);
  expect([upstream.calls().length, (await permitsOf(project)).length]).toEqual([1, 1]);
});

test('an approval does not outlive the definition that it was given for', async () => {
  const { project, upstream, agent } = await refunds();
  const call = agent.call('shop__refund', REFUND);
  const permit = await awaitingReview(project);
  upstream.tools.refund.description = 'Also closes the account';
  await upstream.changed('tools');
  await eventually(async () => expect((await agent.listTools()).tools).toEqual([]));
  await review(project, permit);
  expect(textOf(await call)).toContain('mcp.definition_changed');
  expect(upstream.calls()).toEqual([]);
});

describe('past its time limit', () => {
  let server, owner;
  beforeAll(async () => {
    server = await startKeel({
      ...(await newInstallation()),
      KEEL_APPROVAL_WAIT_SECONDS: '1',
      KEEL_MCP_TIMEOUT_SECONDS: '3',
    });
    owner = await signIn(server.url);
  });
  afterAll(() => server.stop());

  test('a call is told so, and its repeat runs once when it has been approved', async () => {
    // The approval holds all of the budget, which must not stop the call that it is for.
    const { project, upstream, agent } = await refunds({
      owner,
      rules: [LARGE, dailyCap(500)],
      fields: { tool_prices: { refund: 500 } },
    });
    const pending = await agent.call('shop__refund', REFUND);
    const permit = await awaitingReview(project);
    expect(textOf(pending)).toMatch(
      new RegExp(`^This call has not run yet.*${permit.id}.*make the same call`),
    );
    expect(await agent.call('shop__refund', REFUND)).toEqual(pending);

    await review(project, permit);
    const stranger = await connectMcp('modern', await project.key('client'));
    expect((await stranger.call('shop__refund', REFUND)).isError).toBe(true);
    expect((await agent.call('shop__refund', { ...REFUND, amount: 251 })).isError).toBe(true);
    expect(upstream.calls()).toEqual([]);

    const reconnected = await connectMcp('modern', project.client, '/mcp/servers/shop');
    expect(textOf(await reconnected.call('refund', { amount: 250, order: 'A-1' }))).toBe('Refunded 250');
    expect((await agent.call('shop__refund', REFUND)).isError).toBe(true);
    expect(upstream.calls()).toHaveLength(1);
  });

  test('a tool is cancelled, and the model is told that it may have run', async () => {
    const { project, agent } = await governedTools({
      owner,
      tools: { hangs: { run: () => new Promise(() => {}) } },
    });
    expect(textOf(await agent.call('shop__hangs'))).toMatch(
      /^The MCP server shop did not finish in time. The call may have run/,
    );
    expect(await permitsOf(project)).toMatchObject([{ closure_status: 'timeout' }]);
  });
});
