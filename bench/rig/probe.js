// Preloaded into the server, to tell the benchmark what it holds.
import { EventEmitter } from 'node:events';
import { readFileSync, readdirSync, readlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** What each open descriptor points to. */
const openFiles = () =>
  readdirSync('/proc/self/fd').flatMap((descriptor) => {
    try {
      return readlinkSync(`/proc/self/fd/${descriptor}`);
    } catch {
      return []; // the listing's own, which is closed by now
    }
  });

/** The sockets that lead to a port, named as in `openFiles`. */
function socketsTo(port) {
  const rows = readFileSync('/proc/self/net/tcp', 'utf8').trim().split('\n').slice(1);
  const columns = rows.map((row) => row.trim().split(/\s+/));
  const leading = columns.filter(([, , remote]) => parseInt(remote.split(':')[1], 16) === port);
  return new Set(leading.map((each) => `socket:[${each[9]}]`));
}

/** On the process, and on its servers and other handles but the sockets to `port`. */
function countListeners(port) {
  const emitters = [process, ...process._getActiveHandles()].filter(
    (each) => each instanceof EventEmitter && each.remotePort !== port,
  );
  const counts = emitters.flatMap((each) => each.eventNames().map((name) => each.listenerCount(name)));
  return counts.reduce((sum, count) => sum + count);
}

// Node warns of listeners that pile up on any other emitter.
let leakWarnings = 0;
process.on('warning', ({ name }) => name === 'MaxListenersExceededWarning' && leakWarnings++);

process.on('message', async ({ collect, postgresPort }) => {
  // What one collection frees lets go of more, once its finalisers have run.
  for (let round = 0; collect && round < 4; round++) {
    globalThis.gc();
    await sleep(100);
  }
  const { rss, heapUsed, external } = process.memoryUsage();
  const [files, database] = [openFiles(), socketsTo(postgresPort)];
  const toPostgres = files.filter((file) => database.has(file)).length;
  process.send({
    rssMb: rss / 1e6,
    heapMb: (heapUsed + external) / 1e6,
    descriptors: files.length - toPostgres,
    toPostgres,
    listeners: countListeners(postgresPort),
    leakWarnings,
  });
});
process.channel.unref();
