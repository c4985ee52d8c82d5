// Measures keel-verify against the least that any verifier must do.
//   node bench/verify.js [--calls 100000] [--over-1gb]
import { execFile } from 'node:child_process';
import { generateKeyPairSync, randomBytes, sign, verify } from 'node:crypto';
import { mkdtemp, rm, stat } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs, promisify } from 'node:util';
import { hashFile, writeExport } from './verify-export.js';

const KEEL_VERIFY = fileURLToPath(new URL('../dist/apps/verifier-cli/src/main.js', import.meta.url));
/** Has the verifier's process report what it used, worker threads included. */
const REPORT_USAGE = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())));`;
const CALLS_OVER_1GB = 160_000;

async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

function checkSignatures(count) {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const signed = Array.from({ length: 256 }, () => Buffer.from(randomBytes(32).toString('hex'))).map(
    (message) => {
      return { message, signature: sign(null, message, privateKey) };
    },
  );
  for (let index = 0; index < count; index++) {
    const { message, signature } = signed[index % signed.length];
    if (!verify(null, message, publicKey, signature)) throw new Error('A good signature was refused');
  }
}

/** Writes an export, times a strict verification of it and the floor beside it, and deletes it. */
async function measure(calls) {
  const folder = await mkdtemp(join(tmpdir(), 'keel-bench-'));
  try {
    const { bundle, manifest, keys } = await writeExport(folder, calls);
    const args = [
      'export',
      bundle,
      manifest,
      '--key-manifest',
      keys,
      '--walk-events',
      '--verify-closure',
      '--json',
    ];
    let output;
    const verify_seconds = await seconds(async () => {
      output = await promisify(execFile)(process.execPath, ['--import', REPORT_USAGE, KEEL_VERIFY, ...args]);
    });
    if (JSON.parse(output.stdout).closures.closures !== calls) throw new Error('Not every call was verified');
    const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(output.stderr);
    const hash_seconds = await seconds(() => hashFile(bundle));
    // A closed call has two signatures, its permit's and its closure's, and the verifier checks both.
    const signature_seconds = await seconds(() => checkSignatures(2 * calls));
    return {
      calls,
      file_mb: (await stat(bundle)).size / 1e6,
      verify_seconds,
      cpu_seconds: (userCPUTime + systemCPUTime) / 1e6,
      peak_mb: (maxRSS * 1024) / 1e6,
      hash_seconds,
      signature_seconds,
    };
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** Gives each run's figures, and each target with its measured value and whether it is met. */
export async function benchVerify({ calls = 100_000, over1gb = false } = {}) {
  const small = await measure(Math.ceil(calls / 10));
  const full = await measure(calls);
  const atMost = (name, value, limit) => ({ name, value, limit, met: value <= limit });
  const floor = full.hash_seconds + full.signature_seconds;
  const targets = [
    atMost(
      'time, over one thread hashing the file and checking its signatures',
      full.verify_seconds / floor,
      2,
    ),
    atMost('peak memory in MB', full.peak_mb, 300),
    atMost('time, over that of a tenth of the calls', full.verify_seconds / small.verify_seconds, 12),
  ];
  const runs = [small, full];
  if (over1gb) {
    const large = await measure(CALLS_OVER_1GB);
    runs.push(large);
    targets.push({
      name: 'MB verified in one file',
      value: large.file_mb,
      limit: 1074,
      met: large.file_mb > 1074,
    });
  }
  return { cores: availableParallelism(), runs, targets };
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const options = { calls: { type: 'string', default: '100000' }, 'over-1gb': { type: 'boolean' } };
  const { values } = parseArgs({ options });
  if (!/^[1-9]\d*$/.test(values.calls)) throw new Error('--calls takes a whole number');
  const { cores, runs, targets } = await benchVerify({
    calls: Number(values.calls),
    over1gb: values['over-1gb'],
  });
  const round = (_, value) => (typeof value === 'number' ? Number(value.toFixed(2)) : value);
  console.log(`keel-verify on ${cores} cores, Node ${process.versions.node}`);
  for (const rows of [runs, targets]) console.table(JSON.parse(JSON.stringify(rows, round)));
  process.exitCode = targets.every(({ met }) => met) ? 0 : 1;
}
