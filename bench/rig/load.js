import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { fromRoot } from './processes.js';
import { chatRequest } from './project.js';

/**
 * Keeps `connections` requests in flight with wrk, and gives the rate of answers and latencies in milliseconds.
 * Any failed request is an error, unless `mayFail`.
 */
export async function load(target, { connections, seconds, body = chatRequest(), idempotent, mayFail }) {
  const folder = await mkdtemp(join(tmpdir(), 'keel-bench-'));
  try {
    const env = { PATH: process.env.PATH, BODY_FILE: join(folder, 'body.json') };
    if (idempotent) env.IDEMPOTENCY_PREFIX = randomUUID();
    await writeFile(env.BODY_FILE, body);
    const headers = Object.entries({ ...target.headers, 'content-type': 'application/json' });
    const args = [
      ...[
        '-t1',
        `-c${connections}`,
        `-d${seconds}s`,
        '--timeout',
        '60s',
        '-s',
        fromRoot('bench/rig/load.lua'),
      ],
      ...headers.flatMap(([name, value]) => ['-H', `${name}: ${value}`]),
      target.url,
    ];
    const { stdout } = await promisify(execFile)('wrk', args, { env });
    const summary = JSON.parse(stdout.trim().split('\n').at(-1));
    const failed = summary.refused + summary.broken;
    const answered = summary.replies - summary.refused;
    if (!mayFail && (failed > 0 || answered === 0))
      throw new Error(`${target.url} failed under load: ${JSON.stringify(summary)}`);
    if (target.tally) target.tally.answered += answered;
    return { answered, failed, rate: answered / summary.seconds, p50: summary.p50, p99: summary.p99 };
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** How many milliseconds `work` takes. */
export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Runs each contender once in every round, so that a noisy moment is not all one's, and gives the median of
 * each of its figures. A first round warms them up and is not counted.
 */
export async function interleave(rounds, contenders) {
  const results = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) {
      const result = await run();
      if (round > 0) results[name].push(result);
    }
  }
  const medians = (runs) =>
    Object.fromEntries(
      Object.keys(runs[0]).map((figure) => [figure, median(runs.map((run) => run[figure]))]),
    );
  return Object.fromEntries(Object.entries(results).map(([name, runs]) => [name, medians(runs)]));
}
