import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { succeeded } from '../../support/client.js';
import { newInstallation, sql } from '../../support/database.js';
import { eventually } from '../../support/evidence.js';
import { startKeel } from '../../support/processes.js';
import { createProject, signIn } from '../../support/project.js';
import { COST_MICROS, answerChat, chatRequest, sendJson, startUpstream } from '../../support/upstream.js';
import { createUser } from '../../support/users.js';

const METRICS = '/v1/dashboard/observability';
const MINUTE = 60_000;

// An installation of its own, because one test moves chain entries in time.
let env, replicas, owner;

beforeAll(async () => {
  env = await newInstallation();
  replicas = await Promise.all([startKeel(env), startKeel(env)]);
  owner = await signIn(replicas[0].url);
});
afterAll(() => Promise.all(replicas.map((replica) => replica.stop())));

const query = (text, values) => sql(text, values, env.DATABASE_URL);
const onModel = (value, action) => ({ if: { field: 'model', op: 'eq', value }, action });

const ask = (project, attributes = {}, id = 'u1') =>
  succeeded(
    project.client.post('/v1/permits', project.permitRequest(attributes, { subject: { type: 'user', id } })),
  );

const report = (project, permit, cost_usd_micros) =>
  succeeded(
    project.admin.post(`/v1/permits/${permit.id}/usage`, {
      actual_input_tokens: 10,
      actual_output_tokens: 5,
      actual_total_tokens: 15,
      cost_usd_micros,
      verification: { method: 'provider_receipt', provider_request_id: 'r1', receipt_json: {} },
    }),
  );

const spend = async (project, micros, subject = 'u1') =>
  report(project, await ask(project, {}, subject), micros);

test('the summary counts closed-out spend, each request once, and decisions as they were signed', async () => {
  const project = await createProject(owner);
  const upstream = await startUpstream((call, response) =>
    call.json.user ? sendJson(response, { error: { message: 'No.' } }, 400) : answerChat(call, response),
  );
  await project.useProvider('openai', upstream.url);
  await project.addPolicy(onModel('gpt-4o', 'deny'), onModel('gpt-4.1', 'require_human_review'));
  await succeeded(project.client.post('/v1/proxy/openai', chatRequest()));
  await project.client.post('/v1/proxy/openai', chatRequest({ user: 'fails' }));
  await ask(project, { model: 'gpt-4o' });
  await ask(project);
  const [reported, held] = [await ask(project), await ask(project, { model: 'gpt-4.1' })];
  const summary = () => succeeded(owner.get(`${METRICS}/summary?window=7d&project_id=${project.id}`));
  const statuses = ({ breakdowns }) =>
    Object.fromEntries(breakdowns.request_counts_by_status.map(({ status, count }) => [status, count]));
  expect(statuses(await summary())).toEqual({
    allowed: 2,
    challenged: 1,
    completed: 1,
    denied: 1,
    errored: 1,
  });

  await report(project, reported, 7000 - COST_MICROS);
  await succeeded(project.owner.post(`/v1/permits/${held.id}/attest`, { attestation_type: 'approve' }));
  const after = await summary();
  const money = { spend_usd_micros: 7000, spend_usd: 0.007 };
  const decisions = { allow: 4, deny: 1, challenge: 1 };
  expect(after.totals).toEqual({
    ...money,
    request_count: 6,
    error_count: 1,
    failure_count: 2,
    permit_count: 6,
    permit_decisions: decisions,
  });
  expect(statuses(after)).toEqual({ allowed: 2, completed: 2, denied: 1, errored: 1 });
  expect(after.breakdowns).toMatchObject({
    spend_by_project: [{ project_id: project.id, ...money }],
    spend_by_provider: [{ provider: 'openai', ...money }],
    spend_by_model: [{ model: 'gpt-4o-mini', ...money }],
    permit_decisions_by_project: [{ project_id: project.id, ...decisions }],
    failure_reasons: [
      { reason: 'policy.rule_denied', count: 1 },
      { reason: 'provider_error', count: 1 },
    ],
  });
  expect(after.latency.available).toBe(false);
  expect(Date.parse(after.window.to) - Date.parse(after.window.from)).toBe(7 * 1440 * MINUTE);
  expect((await project.owner.get(`${METRICS}/usage`)).body.denial_reasons).toEqual([
    { reason: 'policy.rule_denied', count: 1 },
  ]);
});

test('a user sees the sum of their own projects, and nothing of the others', async () => {
  const projects = await Promise.all([1, 2, 3].map(() => createProject(owner)));
  await Promise.all(projects.map((project, index) => spend(project, 10 ** index)));
  const [auditor, outsider] = await Promise.all([
    createUser('auditor', projects.slice(0, 2), owner),
    createUser('admin', [], owner),
  ]);
  expect((await auditor.get(`${METRICS}/summary`)).body.totals.spend_usd_micros).toBe(11);
  expect((await outsider.get(`${METRICS}/summary`)).body.totals.permit_count).toBe(0);
  for (const route of ['summary', 'usage', 'chargeback']) {
    expect((await auditor.get(`${METRICS}/${route}?project_id=${projects[2].id}`)).status).toBe(404);
    expect((await auditor.get(`${METRICS}/${route}`, { 'x-keel-project-id': projects[2].id })).status).toBe(
      404,
    );
  }
});

test('two replicas that read while calls arrive count each exactly once, and miss none just made', async () => {
  const project = await createProject(owner);
  const totalAt = async ({ url }) => (await succeeded(project.owner.at(url).get(`${METRICS}/usage`))).totals;
  let reported = 0;
  const work = async () => {
    for (let round = 0; round < 8; round++) {
      await spend(project, 3);
      const atLeast = (reported += 3);
      for (const totals of await Promise.all(replicas.map(totalAt)))
        expect(totals.spend_usd_micros).toBeGreaterThanOrEqual(atLeast);
    }
  };
  await Promise.all([work(), work(), work()]);
  expect(await totalAt(replicas[1])).toMatchObject({
    spend_usd_micros: 72,
    request_count: 24,
    permit_count: 24,
  });
});

test('rollups are rebuilt unasked, and any window, subject and interval adds up exactly', async () => {
  const project = await createProject(owner);
  const origin = Date.parse('2026-03-01T00:00:00Z');
  const minute = fc.oneof(
    fc.integer({ min: 0, max: 4 * 1440 }),
    fc.constantFrom(0, 59, 60, 61, 1439, 1440, 1441, 2880),
  );
  // Each cost is a bit of its own, so that no two mistakes can cancel.
  const calls = fc
    .sample(minute, { seed: 7, numRuns: 30 })
    .map((at, index) => ({ at, micros: 2 ** index, subject: `s${index % 3}` }));
  for (const { at, micros, subject } of calls) {
    const permit = await ask(project, {}, subject);
    await report(project, permit, micros);
    const moved = [
      project.id,
      permit.id,
      new Date(origin + at * MINUTE + (micros % 3 === 1 ? 0 : MINUTE - 1)),
    ];
    await query('UPDATE chain_entries SET created_at = $3 WHERE project_id = $1 AND resource_id = $2', moved);
  }
  await query('TRUNCATE rollup_cursors, rollup_requests, rollup_cells');
  await eventually(async () =>
    expect(await query('SELECT FROM rollup_requests WHERE project_id = $1', [project.id])).toHaveLength(30),
  );

  const sum = (rows, name) => rows.reduce((total, row) => total + row[name], 0);
  const time = (minutes) => new Date(origin + minutes * MINUTE).toISOString();
  const addsUp = async (a, b, subject, interval) => {
    const [from, to] = [Math.min(a, b), Math.max(a, b) + (a === b ? 1 : 0)];
    const filter = subject ? { subject_type: 'user', subject_id: subject } : {};
    const search = new URLSearchParams({ from: time(from), to: time(to), interval, ...filter });
    const usage = await succeeded(project.owner.get(`${METRICS}/usage?${search}`));
    const within = calls.filter(
      (call) => call.at >= from && call.at < to && (!subject || call.subject === subject),
    );
    expect(usage.totals).toMatchObject({
      spend_usd_micros: sum(within, 'micros'),
      request_count: within.length,
    });
    for (const part of ['by_provider', 'by_model', 'by_subject'])
      expect(sum(usage[part], 'spend_usd_micros'), part).toBe(sum(within, 'micros'));
    const length = interval === 'day' ? 1440 : 60;
    expect(usage.series).toHaveLength(Math.ceil(to / length) - Math.floor(from / length));
    for (const { start, spend_usd_micros } of usage.series) {
      const inside = within.filter(({ at }) => time(at - (at % length)) === start);
      expect(spend_usd_micros).toBe(sum(inside, 'micros'));
    }
  };
  const subjects = fc.constantFrom(undefined, 's0', 's1');
  await fc.assert(fc.asyncProperty(minute, minute, subjects, fc.constantFrom('hour', 'day'), addsUp), {
    seed: 7,
    numRuns: 40,
  });
});

test("the chargeback keeps a caller's formula as text", async () => {
  const project = await createProject(owner);
  await spend(project, 1_250_000, '=SUM(1,"2")');
  await spend(project, 1, 'Zoë');
  await spend(project, 2, 'Zoë');
  const { text, headers } = await project.owner.get(`${METRICS}/chargeback?window=30d`);
  expect(headers.get('content-type')).toBe('text/csv; charset=utf-8');
  expect(parse(text, { columns: true, bom: true })).toMatchObject([
    { project_name: 'Test', subject_id: `'=SUM(1,"2")`, spend_usd: '1.250000', request_count: '1' },
    {
      subject_id: 'Zoë',
      spend_usd: '0.000003',
      spend_usd_micros: '3',
      input_tokens: '20',
      request_count: '2',
    },
  ]);
});

test.each([
  ['window=1y', 'window'],
  ['window=7d&from=2026-01-01', 'from'],
  ['from=2026-02-01&to=2026-01-01', 'from'],
  ['window=30d&interval=minute', 'interval'],
  ['subject_id=u1', 'subject_type'],
])('refuses %s by naming %s', async (search, field) => {
  expect(await owner.get(`${METRICS}/usage?${search}`)).toMatchObject({
    status: 400,
    body: { error: { field } },
  });
});
