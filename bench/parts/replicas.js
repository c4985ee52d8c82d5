import { Installation } from '../rig/keel.js';
import { interleave, load } from '../rig/load.js';
import { createProject } from '../rig/project.js';

/** Two servers that contend for one project's chain, against one that has it alone. */
export async function replicas({ upstream, report, own, rounds, seconds }) {
  const keel = own(await Installation.start());
  const second = own(await keel.startReplica());
  const project = await createProject(keel, upstream);
  const through = async (...servers) => {
    const options = { connections: 64 / servers.length, seconds };
    const shares = await Promise.all(servers.map((server) => load(project.target(server), options)));
    await project.settled();
    return {
      rate: shares.reduce((sum, { rate }) => sum + rate, 0),
      p99: Math.max(...shares.map(({ p99 }) => p99)),
    };
  };
  // It gets half the calls of the first in a round, and so would still be warming up when they count.
  await through(second);
  const results = await interleave(rounds, {
    one: () => through(keel.server),
    two: () => through(keel.server, second),
  });
  report.table('64 connections in all: calls a second, and latency in ms', results);
  report.atLeast('throughput of two replicas, over that of one', results.two.rate / results.one.rate, 0.6);
  report.note(await project.checkChain());
}
