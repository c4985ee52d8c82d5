import { setTimeout as sleep } from 'node:timers/promises';
import { Installation } from '../rig/keel.js';
import { interleave, load, timed } from '../rig/load.js';
import { until } from '../rig/processes.js';
import { chatRequest, createProject } from '../rig/project.js';
import { WHOLE_DAYS, seed } from '../rig/seed.js';

const seconds = (ms) => `${(ms / 1000).toFixed(1)} s`;

/** What the console asks for its overview, and the first page of each list that grows with traffic. */
const pagesOf = ({ id }) => ({
  'usage, 24 hours': `/v1/dashboard/observability/usage?project_id=${id}&window=24h`,
  'usage, 30 days': `/v1/dashboard/observability/usage?project_id=${id}&window=30d`,
  'summary, 30 days': `/v1/dashboard/observability/summary?project_id=${id}&window=30d`,
  limits: '/v1/limits',
  permits: '/v1/permits',
  'permits, denied': '/v1/permits?decision=deny',
  'permits, awaiting review': '/v1/permits?status=awaiting_attestation',
  'permits of a subject': '/v1/permits?subject_id=user-7',
  'permits of a model': '/v1/permits?model=gpt-4o',
  'permits, failed': '/v1/permits?failed=true',
  'permits, searched': '/v1/permits?search=a-session',
  events: '/v1/governance/events',
  'events, warnings': '/v1/governance/events?severity=warning',
  exports: '/v1/compliance/exports',
  checkpoints: '/v1/integrity/checkpoints',
});

async function measurePages(project, { report, rounds }) {
  const readers = Object.entries(pagesOf(project)).map(([name, path]) => [
    name,
    async () => ({ ms: await timed(() => project.api('GET', path)) }),
  ]);
  const cold = {};
  for (const [name, read] of readers) cold[name] = (await read()).ms;
  const pages = await interleave(rounds, Object.fromEntries(readers));
  for (const [name, page] of Object.entries(pages)) page.cold_ms = cold[name];
  report.table('Reading', pages);
  report.atMost('the slowest page, in ms', Math.max(...Object.values(pages).map(({ ms }) => ms)), 300);
}

async function measureDuringExport(project, busy, report) {
  const filters = { created_at_from: new Date(Date.now() - (WHOLE_DAYS - 0.1) * 86_400_000) };
  const { export_id } = await project.api('POST', '/v1/compliance/exports?include_chain_entries=true', {
    filters,
  });
  const status = async () => (await project.api('GET', `/v1/compliance/exports/${export_id}`)).status;
  await until(async () => (await status()) !== 'queued', 30);
  // Past the export's planning, into the reading and checking that take its time.
  await sleep(2000);
  const during = await load(project.target(), busy);
  report.table('64 connections, while an export runs', { during }, ['rate', 'p50', 'p99']);
  report.target('the export was still running, and no call failed', (await status()) === 'running');
}

/** A project with a long history, against one with none. */
export async function million(context) {
  const { upstream, report, own, rounds, permits } = context;
  const full = own(await Installation.start());
  const project = await createProject(full, upstream);
  report.note(`Seeded ${permits} permits in ${seconds(await timed(() => seed(full, project, permits)))}`);

  await full.start();
  const rolledUp = `SELECT FROM chain_heads JOIN rollup_cursors USING (project_id, sequence_number) WHERE project_id = $1`;
  const rolling = await timed(() =>
    until(async () => (await sleep(1000), await full.sql(rolledUp, [project.id])).length, 1800),
  );
  await full.sql('VACUUM ANALYZE rollup_cells, rollup_requests');
  const { totals } = await project.api(
    'GET',
    `/v1/dashboard/observability/summary?project_id=${project.id}&window=90d`,
  );
  if (totals.permit_count < permits) throw new Error(`The rollups count only ${totals.permit_count} permits`);
  report.note(`The server rolled them up in ${seconds(rolling)}`);

  const seeded = await project.head();
  await full.server.stop();
  full.dropFileCache();
  const restart = await timed(() => full.start());
  const { url, headers } = project.target();
  const first = await timed(async () => {
    const response = await fetch(url, { method: 'POST', headers, body: chatRequest() });
    if (!response.ok) throw new Error(`The first call failed: ${await response.text()}`);
  });
  report.note(
    `Restarted with cold caches in ${seconds(restart)}; the first call took ${Math.round(first)} ms`,
  );
  await measurePages(project, context);

  const empty = own(await Installation.start());
  const fresh = await createProject(empty, upstream);
  const busy = { connections: 64, seconds: context.seconds };
  const through = (each) => () => load(each.target(), busy).finally(each.settled);
  const results = await interleave(rounds, { none: through(fresh), stored: through(project) });
  report.table('64 connections', results, ['rate', 'p50', 'p99']);
  report.atLeast(
    'throughput with the permits stored, over that with none',
    results.stored.rate / results.none.rate,
    0.9,
  );

  await measureDuringExport(project, busy, report);
  report.note(await project.checkChain({ after: seeded }));
}
