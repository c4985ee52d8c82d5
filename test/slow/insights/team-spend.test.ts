import { parse } from 'csv-parse/sync';
import { expect, onTestFinished, test } from 'vitest';
import { governed } from '../../support/calls.js';
import { succeeded } from '../../support/client.js';
import { newInstallation, sql } from '../../support/database.js';
import { refusing } from '../../support/outcomes.js';
import { startKeel } from '../../support/processes.js';
import { signIn } from '../../support/project.js';
import { COST_MICROS, answerChat, chatRequest } from '../../support/upstream.js';

const METRICS = '/v1/dashboard/observability';
const answer = (call, response) => (call.json.user ? refusing(404) : answerChat)(call, response);
const send = (client, team, fields = {}, headers = {}) =>
  client.post('/v1/proxy/openai', chatRequest({ context: { team }, ...fields }), headers);
const usageOf = (owner, query = '') => succeeded(owner.get(`${METRICS}/usage?${query}`));

test('each team has its line in spend and in the chargeback, where a key goes by its name', async () => {
  const { project, client } = await governed({ answer });
  const app = await project.key('client', { name: 'My app' });
  for (const team of ['search', 'search', '=ads', undefined]) await succeeded(send(app, team));
  await succeeded(send(client, 'search'));
  await succeeded(send(client, 7, {}, { 'x-keel-subject': 'user:42' }));
  await send(app, '=ads', { user: 'fails' });

  const usage = await usageOf(project.owner);
  expect(usage.by_team).toMatchObject([
    { team: 'search', spend_usd_micros: 3 * COST_MICROS, request_count: 3, error_count: 0 },
    { team: '=ads', spend_usd_micros: COST_MICROS, request_count: 2, error_count: 1 },
    { team: '7', spend_usd_micros: COST_MICROS },
    { team: null, spend_usd_micros: COST_MICROS },
  ]);
  const prefix = client.token.slice(0, 16);
  expect(usage.by_subject.map((row) => [row.subject_name, row.request_count])).toEqual([
    ['My app', 5],
    [prefix, 1],
    ['42', 1],
  ]);
  expect((await usageOf(project.owner, 'subject=user:42')).by_team).toMatchObject([{ team: '7' }]);
  expect((await project.owner.get(`${METRICS}/usage?subject=42`)).body.error.message).toContain('user:42');

  const { text } = await project.owner.get(`${METRICS}/chargeback`);
  expect(parse(text, { bom: true })[0].join()).toBe(
    'from,to,project_id,project_name,subject_type,subject_id,provider,model,request_count,input_tokens,' +
      'output_tokens,spend_usd,spend_usd_micros,estimated_spend_usd_micros,unpriced_count,subject_name,team',
  );
  const rows = parse(text, { columns: true, bom: true });
  expect(rows.map((row) => [row.subject_id, row.subject_name, row.team, row.request_count])).toEqual([
    [app.id, 'My app', 'search', '2'],
    [app.id, 'My app', "'=ads", '2'],
    [client.id, prefix, 'search', '1'],
    [app.id, 'My app', '', '1'],
    ['42', '42', '7', '1'],
  ]);
});

test('counts errors by cause, what the cache saved, and the times of calls that a provider answered', async () => {
  const { project, client } = await governed({ answer });
  for (let times = 0; times < 3; times++)
    await succeeded(send(client, 'a', {}, { 'x-keel-cache-seconds': '60' }));
  for (let times = 0; times < 4; times++) await send(client, 'a', { stream: true });
  await send(client, 'a', { user: 'fails' });

  const { totals, error_causes, latency } = await usageOf(project.owner);
  expect(totals).toMatchObject({
    error_count: 1,
    cache_hit_count: 2,
    cache_savings_usd_micros: 2 * COST_MICROS,
  });
  expect(error_causes).toEqual([{ provider: 'openai', cause: 'not_found', count: 1 }]);
  const { items } = await succeeded(client.get('/v1/permits?failed=false'));
  const made = items.map(({ call }) => call).filter(({ cached }) => !cached);
  for (const [figure, count] of [
    ['duration_ms', 5],
    ['first_token_ms', 4],
  ]) {
    const times = made.flatMap((call) => call[figure] ?? []).sort((a, b) => a - b);
    const { p50, p99, ...rest } = latency[figure];
    expect(rest.count).toBe(count);
    for (const [given, exact] of [
      [p50, times[Math.ceil(count / 2) - 1]],
      [p99, times.at(-1)],
    ])
      expect(Math.abs(given - exact)).toBeLessThanOrEqual(1 + exact * 0.05);
  }
});

test('an upgrade gives teams to spend that was rolled up without them, and still shows its failures', async () => {
  const env = await newInstallation();
  const before = await startKeel(env);
  onTestFinished(() => before.stop());
  const { project, client } = await governed({ answer, owner: await signIn(before.url) });
  await succeeded(send(client, 'search'));
  await send(client, 'search', { user: 'fails' });
  await usageOf(project.owner);
  await before.stop();
  await sql(
    `ALTER TABLE permit_states DROP call;
    ALTER TABLE rollup_cells DROP team, DROP cause, DROP milliseconds, DROP cache_hit_count, DROP cache_savings_usd_micros;
    ALTER TABLE rollup_requests DROP cause, DROP session_digest, DROP idempotency_digest;
    DELETE FROM _prisma_migrations WHERE migration_name LIKE '%_call_outcomes'`,
    undefined,
    env.DATABASE_URL,
  );

  const after = await startKeel(env);
  onTestFinished(() => after.stop());
  const owner = project.owner.at(after.url);
  expect((await usageOf(owner)).by_team).toMatchObject([
    { team: 'search', spend_usd_micros: COST_MICROS, request_count: 2, error_count: 1 },
  ]);
  expect((await owner.get('/v1/permits?failed=true')).body.items).toMatchObject([
    { call: { outcome: 'failed', duration_ms: null, failure: { cause: 'unrecorded' } } },
  ]);
});
