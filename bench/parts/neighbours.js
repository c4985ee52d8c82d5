import { Installation } from '../rig/keel.js';
import { load } from '../rig/load.js';
import { createProject } from '../rig/project.js';

const FLOOD_CONNECTIONS = 2500;

/** A project with one caller, beside one that is flooded. */
export async function neighbours({ upstream, report, own, seconds }) {
  const keel = own(await Installation.start());
  const [light, flooded] = [await createProject(keel, upstream), await createProject(keel, upstream)];
  await load(flooded.target(), { connections: 64, seconds });
  const options = { seconds, mayFail: true };
  const [beside, flood] = await Promise.all([
    load(light.target(), { ...options, connections: 1 }),
    load(flooded.target(), { ...options, connections: FLOOD_CONNECTIONS }),
  ]);
  report.table(`One connection beside ${FLOOD_CONNECTIONS}`, { light: beside, flooded: flood });
  report.atLeast("the light project's answers a second", beside.rate, 1);
  report.atMost("the light project's failures", beside.failed, 0);
  for (const project of [light, flooded]) report.note(await project.checkChain());
}
