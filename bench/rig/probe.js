// Preloaded into the server, to tell the benchmark what it holds.
import { readdirSync } from 'node:fs';

process.on('message', ({ collect }) => {
  if (collect) globalThis.gc();
  const { rss, heapUsed, external } = process.memoryUsage();
  process.send({
    rssMb: rss / 1e6,
    heapMb: (heapUsed + external) / 1e6,
    descriptors: readdirSync('/proc/self/fd').length,
  });
});
process.channel.unref();
