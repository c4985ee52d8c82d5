import { Installation } from '../rig/keel.js';
import { interleave, load } from '../rig/load.js';
import { until } from '../rig/processes.js';
import { chatRequest, createProject } from '../rig/project.js';

const LARGE_BODY = chatRequest({}, 'The pilot brought the ship past the outer buoy at dawn.\n'.repeat(1800));
const COUNTED = `SELECT (SELECT count(*) FROM captures WHERE project_id = $1)::int AS stored,
  (SELECT coalesce(sum(calls), 0) FROM capture_drops WHERE project_id = $1)::int AS dropped`;

/** What each way of capturing costs a call that works, beside capture being off. */
export async function capture({ upstream, report, own, rounds, seconds }) {
  const keel = own(await Installation.start());
  const projects = {};
  for (const mode of ['off', 'failures', 'all']) {
    const project = (projects[mode] = await createProject(keel, upstream));
    await project.api('PATCH', `/v1/projects/${project.id}/capture`, { mode });
  }
  const counted = async () => (await keel.sql(COUNTED, [projects.all.id]))[0];
  const isAccountedFor = async () => {
    const { stored, dropped } = await counted();
    return stored + dropped >= projects.all.target().tally.answered;
  };
  const through = async (project, options) => {
    const before = keel.cpu();
    const result = await load(project.target(), options);
    await project.settled();
    if (!(await until(isAccountedFor, 60)))
      throw new Error('A call was neither captured nor counted as dropped');
    return { ...result, gateway_us: (keel.cpu().server - before.server) / result.answered };
  };

  const loads = {
    'One connection': { connections: 1, seconds },
    'A 100 kB prompt': { connections: 1, seconds, body: LARGE_BODY },
    '64 connections': { connections: 64, seconds },
  };
  for (const [title, options] of Object.entries(loads)) {
    const contenders = Object.entries(projects).map(([mode, project]) => [
      mode,
      () => through(project, options),
    ]);
    const results = await interleave(rounds, Object.fromEntries(contenders));
    for (const result of Object.values(results)) result.over_off = result.gateway_us / results.off.gateway_us;
    report.table(`${title}: calls a second, latency in ms, and processor time a call`, results, [
      'rate',
      'p50',
      'gateway_us',
      'over_off',
    ]);
    const { stored, dropped } = await counted();
    report.note(`So far ${stored} calls are captured, and ${dropped} dropped`);
  }
}
