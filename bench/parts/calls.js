import { Installation } from '../rig/keel.js';
import { interleave, load } from '../rig/load.js';
import { startPortkey } from '../rig/peers.js';
import { cpuMicros } from '../rig/processes.js';
import { chatRequest, createProject } from '../rig/project.js';

const SENTENCE =
  'The pilot brought the ship past the outer buoy at dawn, and the harbour master logged it.\n';
const LARGE_BODY = chatRequest({}, SENTENCE.repeat(Math.ceil(400_000 / SENTENCE.length)));
const KILOBYTES_A_CALL = `SELECT round(sum(pg_total_relation_size(kept)) / 1000 / (SELECT count(*) FROM permits), 1) AS kilobytes
  FROM unnest('{permits,permit_states,chain_entries}'::regclass[]) kept`;

/** Keel beside Portkey, and beside no gateway at all. */
export async function calls({ upstream, report, own, rounds, seconds }) {
  const portkey = own(await startPortkey(upstream));
  const keel = own(await Installation.start());
  const project = await createProject(keel, upstream);
  let sentByKeel = 0;

  const throughPortkey = async (options) => {
    const before = cpuMicros(portkey.pid);
    const result = await load(portkey.target, options);
    return { ...result, gateway_us: (cpuMicros(portkey.pid) - before) / result.answered };
  };
  const throughKeel = async (options) => {
    const [before, { calls }] = [keel.cpu(), await upstream.counts()];
    const result = await load(project.target(), options);
    await project.settled();
    const after = keel.cpu();
    sentByKeel += (await upstream.counts()).calls - calls;
    return {
      ...result,
      gateway_us: (after.server - before.server) / result.answered,
      postgres_us: (after.postgres - before.postgres) / result.answered,
    };
  };
  const compare = async (title, options, more = {}) => {
    const results = await interleave(rounds, {
      portkey: () => throughPortkey(options),
      // After Portkey, so that the calls it still had in flight are not counted as Keel's.
      direct: () => load(upstream.target, { ...options, seconds: 1 }),
      keel: () => throughKeel(options),
      ...more,
    });
    const columns = ['rate', 'p50', 'p99', 'gateway_us', 'postgres_us'];
    report.table(`${title}: calls a second, latency in ms, and processor time a call`, results, columns);
    return results;
  };

  const busy = { connections: 64, seconds };
  const many = await compare('64 connections', busy, {
    'keel, Idempotency-Key': () => throughKeel({ ...busy, idempotent: true }),
  });
  report.atLeast("throughput, over Portkey's", many.keel.rate / many.portkey.rate, 3);
  report.atMost("p99 in ms, against Portkey's p50", many.keel.p99, many.portkey.p50);

  const lone = { connections: 1, seconds };
  const one = await compare('One connection', lone);
  report.atMost("p50, over Portkey's", one.keel.p50 / one.portkey.p50, 1.5);

  const large = await compare('A 400 kB prompt', { ...lone, body: LARGE_BODY });
  report.atMost("p50 in ms, less Portkey's", large.keel.p50 - large.portkey.p50, 15);

  report.note(await project.checkChain({ sent: sentByKeel }));
  const [{ kilobytes }] = await keel.sql(KILOBYTES_A_CALL);
  report.note(`A call keeps ${kilobytes} kB in the database, indexes included`);
}
