// Runs the benchmark, or the parts of it that are named. `npm run bench -- --help` lists them.
import { spawnSync } from 'node:child_process';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { Command, InvalidArgumentError, Argument } from 'commander';
import { calls } from './parts/calls.js';
import { capture } from './parts/capture.js';
import { mcp } from './parts/mcp.js';
import { million } from './parts/million.js';
import { neighbours } from './parts/neighbours.js';
import { replicas } from './parts/replicas.js';
import { start } from './parts/start.js';
import { streams } from './parts/streams.js';
import { verify } from './parts/verify.js';
import { startUpstream } from './rig/peers.js';
import { Report } from './rig/report.js';

const PARTS = { calls, mcp, replicas, neighbours, streams, capture, start, million, verify };

function wholeNumber(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above zero.');
  return Number(text);
}

const program = new Command('npm run bench --')
  .description('Measures Keel on loopback. Exits with 1 if a target is missed or a check fails.')
  .addArgument(new Argument('[part...]', 'all of them, if none is named').choices(Object.keys(PARTS)))
  .option('--rounds <n>', 'counted rounds of each comparison', wholeNumber, 5)
  // Node takes about this long to compile a gateway's path under load, and the first round is there for that.
  .option('--seconds <n>', 'length of a round', wholeNumber, 10)
  .option('--streams <n>', 'streams made in turn, for "streams"', wholeNumber, 10_000)
  .option('--permits <n>', 'permits stored, for "million"', wholeNumber, 1_000_000)
  .option('--calls <n>', 'calls in the export, for "verify"', wholeNumber, 100_000)
  .parse();

if (process.platform !== 'linux') program.error('The benchmark reads /proc, so it needs Linux.');
if (spawnSync('wrk', ['--version']).error)
  program.error('The benchmark needs wrk. Install it, for example with `apt install wrk`.');

// Exiting ends the processes that were started, which dying of the signal would not.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));

const hardware = `${availableParallelism()} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`Node ${process.versions.node} on ${hardware}`);
const report = new Report();
const upstream = await startUpstream();
for (const name of program.args.length > 0 ? program.args : Object.keys(PARTS)) {
  const began = performance.now();
  const stops = [];
  /** Has something that a part started stopped when the part ends. */
  const own = (started) => (stops.unshift(() => started.stop()), started);
  console.log(`\n== ${name}`);
  try {
    await PARTS[name]({ ...program.opts(), upstream, report, own });
  } catch (error) {
    report.failed(name, error);
  }
  for (const stop of stops) await stop();
  console.log(`(${Math.round((performance.now() - began) / 1000)} s)`);
}
await upstream.stop();
process.exitCode = report.conclude() ? 0 : 1;
