import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { Installation } from '../rig/keel.js';
import { interleave, median } from '../rig/load.js';
import { fromRoot, startNode } from '../rig/processes.js';
import { createProject } from '../rig/project.js';

const ON_ARGUMENTS = [
  { if: { field: 'arguments.amount', op: 'gt', value: 100 }, action: 'require_human_review' },
  { if: { field: 'arguments.note', op: 'contains', value: 'forbidden' }, action: 'deny' },
];
const WARMING_CALLERS = 16;
const ARGUMENTS = { id: 'A-1', amount: 5, note: 'The pilot brought the ship past the outer buoy at dawn.' };
const SEARCHES = [
  ['invoce', 'comment'],
  ['delete a customer'],
  ['repo', 'permision', 'list'],
  ['the current workspace'],
];

// The client gives every request its one signal, on which `fetch` leaves a listener until the request is collected.
const fetchAlone = (url, { signal, ...init }) =>
  fetch(url, init.method === 'GET' ? { signal, ...init } : init);

/** The median time, in ms, of `call` made in turn for a while. */
async function inTurn(seconds, call) {
  const times = [];
  for (const end = performance.now() + seconds * 1000; performance.now() < end;) {
    const began = performance.now();
    const result = await call(times.length);
    times.push(performance.now() - began);
    if (result.isError || result.content.length === 0)
      throw new Error(`A call gave ${JSON.stringify(result)}`);
  }
  return { p50: median(times), calls: times.length };
}

/** A governed tool call beside a direct one to the same server, and a search of 2,000 tools, by the official client. */
export async function mcp({ upstream, report, own, rounds, seconds }) {
  const keel = own(await Installation.start());
  const [, url] = own(
    await startNode([fromRoot('bench/rig/mcp-server.js')], { ready: /listening on (\S+)\n/ }),
  ).match;
  const project = await createProject(keel, upstream);
  await project.api('POST', '/v1/policies', {
    project_id: project.id,
    name: 'Arguments',
    policy_json: { rules: ON_ARGUMENTS },
  });
  for (const slug of ['few', 'many'])
    await project.api('POST', '/v1/mcp/servers', { slug, upstream_url: `${url}/${slug}` });
  const { headers, tally } = project.target();
  const connect = async (address, options) => {
    const client = new Client({ name: 'bench', version: '1.0.0' }, options);
    await client.connect(
      new StreamableHTTPClientTransport(new URL(address), { requestInit: { headers }, fetch: fetchAlone }),
    );
    return own({ client, stop: () => client.close() }).client;
  };

  const modern = { versionNegotiation: { mode: 'auto' } };
  for (const [era, options] of Object.entries({ modern, legacy: {} })) {
    const [direct, governed] = [
      await connect(`${url}/few`, options),
      await connect(`${keel.server.url}/mcp/servers/few`, options),
    ];
    const echo = (client, length = seconds / 2) =>
      inTurn(length, () => client.callTool({ name: 'echo', arguments: ARGUMENTS }));
    // Calls in turn are too few for Node to have compiled their path by the time that they are counted.
    const warming = await Promise.all(
      Array.from({ length: WARMING_CALLERS }, () => echo(governed, seconds * 2)),
    );
    for (const { calls } of warming) tally.answered += calls;
    const results = await interleave(rounds, {
      direct: () => echo(direct),
      async keel() {
        const result = await echo(governed);
        tally.answered += result.calls;
        await project.settled();
        return result;
      },
    });
    report.table(`A tool call by a ${era} client: latency in ms`, results, ['p50']);
    report.atMost(`Added at the median, ${era} client, ms`, results.keel.p50 - results.direct.p50, 4);
  }
  report.note(await project.checkChain());

  const searcher = await connect(`${keel.server.url}/mcp/search`, modern);
  const contenders = SEARCHES.map((keywords) => [
    keywords.join(' '),
    () => inTurn(seconds / 10, () => searcher.callTool({ name: 'search', arguments: { keywords } })),
  ]);
  const searches = await interleave(rounds, Object.fromEntries(contenders));
  report.table('A search of 2,000 tools, from the client and back: latency in ms', searches, ['p50']);
  report.atMost(
    'Slowest search at the median, ms',
    Math.max(...Object.values(searches).map(({ p50 }) => p50)),
    20,
  );
}
