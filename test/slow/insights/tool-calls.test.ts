import { expect, onTestFinished, test } from 'vitest';
import { Client, succeeded } from '../../support/client.js';
import { newInstallation } from '../../support/database.js';
import { eventually } from '../../support/evidence.js';
import { connectMcp } from '../../support/mcp/clients.js';
import { serveMcp } from '../../support/mcp/servers.js';
import { ECHO, said } from '../../support/mcp/upstream.js';
import { startKeel } from '../../support/processes.js';
import { createProject, signIn } from '../../support/project.js';
import { sendJson, startUpstream } from '../../support/upstream.js';

const PRIVATE = 'stays-private';
const URI = `file:///${PRIVATE}`;

test('tool calls show in spend, alerts, metrics and traces, apart from models and without their arguments', async () => {
  const receiver = await startUpstream((_call, response) => sendJson(response, {}));
  const server = await startKeel({
    ...(await newInstallation()),
    KEEL_METRICS_TOKEN: 'scraper',
    OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url,
  });
  onTestFinished(() => server.stop());
  const project = await createProject(await signIn(server.url));
  const offered = {
    tools: {
      paid: ECHO,
      free: ECHO,
      wipe: ECHO,
      broken: { run: () => ({ ...said(PRIVATE), isError: true }) },
    },
    prompts: { greet: { run: () => ({ messages: [] }) } },
    resources: { [URI]: { run: (uri) => ({ contents: [{ uri, text: PRIVATE }] }) } },
  };
  await serveMcp(project, 'shop', offered, { tool_prices: { paid: 2500 } });
  await project.addPolicy({ if: { field: 'attrs.tool', op: 'eq', value: 'wipe' }, action: 'deny' });
  const alert = { name: 'Ops', url: `${receiver.url}/hook`, events: ['permit.denied'] };
  await succeeded(project.owner.post(`/v1/projects/${project.id}/alerts`, alert));

  const client = await connectMcp('modern', project.client, '/mcp/servers/shop');
  for (const name of ['paid', 'free', 'wipe', 'broken', 'invented'])
    await client.call(name, { text: PRIVATE }).catch(() => {});
  await client.getPrompt({ name: 'greet' });
  await client.readResource({ uri: URI });
  await client.close();

  const usage = await succeeded(
    project.owner.get(`/v1/dashboard/observability/usage?project_id=${project.id}`),
  );
  expect(usage.totals).toMatchObject({
    spend_usd_micros: 2500,
    request_count: 7,
    unpriced_count: 0,
    input_tokens: 0,
    output_tokens: 0,
  });
  expect(usage.by_model).toContainEqual(expect.objectContaining({ model: 'shop__wipe', deny_count: 1 }));
  expect(usage.latency.duration_ms).toBeNull();
  const sent = (path) => receiver.calls.filter(({ url }) => url === path);
  await eventually(() =>
    expect(
      sent('/hook')
        .map(({ bytes }) => bytes)
        .join(),
    ).toContain('was denied mcp.tool.call on shop__wipe.'),
  );

  const { text: metrics } = await new Client(server.url, 'scraper').get('/metrics');
  expect(metrics.split('\n')).toEqual(
    expect.arrayContaining([
      'keel_mcp_spend_usd_micros_total{server="shop",name="paid"} 2500',
      'keel_mcp_requests_total{method="tools/call",server="shop",name="wipe",outcome="deny"} 1',
      'keel_mcp_requests_total{method="tools/call",server="other",name="other",outcome="deny"} 1',
      'keel_mcp_duration_seconds_count{method="tools/call",server="shop"} 3',
    ]),
  );
  expect(metrics).not.toMatch(/invented|^keel_(tokens|attempts|provider)/m);

  await server.stop();
  const spans = sent('/v1/traces')
    .flatMap(({ json }) => json.resourceSpans[0].scopeSpans[0].spans)
    .map(({ name, attributes }) => [
      name,
      Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]])),
    ]);
  const byName = Object.fromEntries(spans);
  expect(byName).toMatchObject({
    'tools/call paid': {
      'mcp.method.name': 'tools/call',
      'gen_ai.operation.name': 'execute_tool',
      'gen_ai.tool.name': 'paid',
      'keel.mcp.server': 'shop',
      'keel.cost_usd_micros': 2500,
    },
    'tools/call wipe': { 'keel.decision': 'deny' },
    'tools/call broken': { 'error.type': 'tool_error' },
    'prompts/get greet': { 'gen_ai.prompt.name': 'greet' },
    'resources/read': { 'mcp.method.name': 'resources/read' },
  });
  expect(Object.keys(byName['tools/call paid']).join()).not.toMatch(/model|usage|error/);
  expect([metrics, ...receiver.calls.map(({ bytes }) => bytes)].join()).not.toContain(PRIVATE);
});
