import { setTimeout as sleep } from 'node:timers/promises';
import { Agent, request } from 'undici';
import { Installation } from '../rig/keel.js';
import { until } from '../rig/processes.js';
import { chatRequest, createProject } from '../rig/project.js';

const OPEN_STREAMS = 1000;
const STALLED_STREAMS = 20;
const LARGE_STREAMS = 30;
const LARGE_PROMPT = 'The pilot came in. '.repeat(100_000);
const AT_ONCE = 200;
/** Compiled code and Node's spare HTTP parsers grow a little. A leak of half a kilobyte a stream would not fit. */
const HEAP_SLACK_MB = 5;

/** Runs `work(0)` to `work(count - 1)`, a few at once, and gives the results. */
async function inParallel(count, work) {
  const results = [];
  let next = 0;
  const worker = async () => {
    for (let index = next++; index < count; index = next++) results[index] = await work(index);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, worker));
  return results;
}

/** What streams cost while they are open, and whether they leave anything behind. */
export async function streams({ upstream, report, own, streams: count }) {
  const keel = own(await Installation.start());
  const project = await createProject(keel, upstream);
  const { url, headers, tally } = project.target();
  // A server keeps an idle connection for over a minute if its client does, so this client lets go sooner.
  const dispatcher = new Agent({ keepAliveMaxTimeout: 2000 });
  own({ stop: () => dispatcher.destroy() });

  const open = async (user, prompt) => {
    const body = chatRequest({ user, stream: true }, prompt);
    const reply = await request(url, { method: 'POST', headers, body, dispatcher });
    if (reply.statusCode !== 200)
      throw new Error(`A stream got ${reply.statusCode}: ${await reply.body.text()}`);
    return reply.body.on('error', () => {});
  };
  /** A third are cancelled after their first piece, and a tenth are read slowly. */
  const churn = () =>
    inParallel(count, async (index) => {
      let text = '';
      for await (const piece of await open('short')) {
        if (index % 3 === 0) return;
        text += piece;
        if (index % 10 === 1) await sleep(100);
      }
      if (!text.endsWith('data: [DONE]\n\n')) throw new Error(`A stream was cut short: ${text}`);
      tally.answered++;
    });
  // The database's pools have a size of their own, so their sockets are counted apart.
  const postgresPort = await keel.withPostgres(async (address) => Number(new URL(address).port));
  const usage = (collect = false) => keel.server.ask({ collect, postgresPort });
  const idle = await usage(true);
  /** Idle connections are kept for some seconds, so this waits for them to go. */
  const atRest = async () => {
    await project.settled();
    await until(async () => (await usage()).descriptors <= idle.descriptors, 15);
    return usage(true);
  };

  // The code that this compiles is part of the baseline.
  await churn();
  const baseline = await atRest();

  const held = await inParallel(OPEN_STREAMS, async () => (await open('open')).resume());
  await sleep(3000);
  const whileOpen = await usage();
  report.atLeast('streams open at the provider', (await upstream.counts()).openStreams, OPEN_STREAMS);
  report.atMost('MB resident with them open', whileOpen.rssMb, 500);
  for (const body of held) body.destroy();
  await project.settled();

  const stalled = await inParallel(STALLED_STREAMS, () => open('endless'));
  const sent = async () => (await upstream.counts()).endlessBytes;
  const stopped = await until(async () => (await sent()) === (await sleep(1000).then(sent)), 20);
  const each = ((await sent()) / STALLED_STREAMS / 1e6).toFixed(1);
  report.target(`a reader that stalls stops an endless provider, after ${each} MB`, stopped);
  for (const body of stalled) body.destroy();

  await churn();
  const afterwards = await atRest();
  report.table(`The server, around ${count} more streams`, {
    idle,
    baseline,
    whileOpen,
    afterwards,
  });
  report.atMost('MB of heap left behind', afterwards.heapMb - baseline.heapMb, HEAP_SLACK_MB);
  report.atMost('sockets and files left behind', afterwards.descriptors - idle.descriptors, 0);
  report.atMost('listeners left behind', afterwards.listeners - idle.listeners, 0);
  report.atMost('warnings of too many listeners', afterwards.leakWarnings, 0);
  report.atMost('streams left open at the provider', (await upstream.counts()).openStreams, 0);

  for (const [name, ending] of Object.entries({ English: '', 'English with one emoji': '🙂' })) {
    const before = await usage(true);
    const bodies = await inParallel(LARGE_STREAMS, () => open('open', LARGE_PROMPT + ending));
    const heldMb = (await usage(true)).heapMb - before.heapMb;
    const copies = heldMb / ((LARGE_STREAMS * LARGE_PROMPT.length) / 1e6);
    report.note(`An open call holds ${copies.toFixed(1)} times a prompt in ${name}`);
    for (const body of bodies) body.destroy();
    await atRest();
  }
  report.note(await project.checkChain());
}
