import { expect, onTestFinished, test } from 'vitest';
import { Client } from '../../support/client.js';
import { newInstallation } from '../../support/database.js';
import { eventually } from '../../support/evidence.js';
import { startKeel } from '../../support/processes.js';
import { PROVIDER_KEY, createProject, sharedOwner, signIn } from '../../support/project.js';
import { COST_MICROS, chatRequest, sendJson, startUpstream } from '../../support/upstream.js';

const TRACE_ID = '0af7651916cd43dd8448eb211c803190';
const CALLERS_SPAN = 'b7ad6b7169203330';
const PROMPT = 'A prompt that stays private.';

const attributesOf = ({ attributes }) =>
  Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));

test('metrics are off unless they have a token', async () => {
  expect((await sharedOwner().get('/metrics')).body.error.message).toContain('KEEL_METRICS_TOKEN');
});

test('a governed call shows in the log, the metrics and a trace, without its prompt or any key', async () => {
  const collector = await startUpstream((_call, response) => sendJson(response, {}));
  const server = await startKeel({
    ...(await newInstallation()),
    KEEL_LOG_LEVEL: 'debug',
    KEEL_METRICS_TOKEN: 'scraper',
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
  });
  onTestFinished(() => server.stop());
  const project = await createProject(await signIn(server.url));
  await project.useProvider('openai', (await startUpstream()).url);
  await project.addPolicy({ if: { field: 'model', op: 'eq', value: 'made-up' }, action: 'deny' });
  const { headers } = await project.client.post(
    '/v1/proxy/openai',
    chatRequest({ messages: [{ role: 'user', content: PROMPT }] }),
    { traceparent: `00-${TRACE_ID}-${CALLERS_SPAN}-01` },
  );
  await project.client.post('/v1/proxy/openai', chatRequest({ model: 'made-up' }));
  await project.client.get(`/made-up?key=${project.client.token}`);

  expect((await project.owner.get('/metrics')).status).toBe(401);
  const metrics = await eventually(async () => {
    const { text } = await new Client(server.url, 'scraper').get('/metrics');
    expect(text).toContain('route="unmatched",status="404"');
    return text;
  });
  expect(metrics.split('\n')).toEqual(
    expect.arrayContaining([
      `keel_spend_usd_micros_total{provider="openai",model="gpt-4o-mini"} ${COST_MICROS}`,
      'keel_attempts_total{provider="other",model="other",outcome="deny"} 1',
      'keel_http_request_duration_seconds_count{method="POST",route="/v1/projects/:project_id/api-keys",status="201"} 2',
    ]),
  );
  expect(metrics).not.toContain('made-up');

  const { stderr } = await server.stop();
  const request_id = headers.get('x-keel-request-id');
  expect(
    stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toContainEqual(
    expect.objectContaining({ msg: 'request', request_id, project_id: project.id, status: 200 }),
  );

  const spans = collector.calls
    .flatMap(({ json }) => json.resourceSpans[0].scopeSpans[0].spans)
    .filter(({ traceId }) => traceId === TRACE_ID);
  const request = spans.find(({ parentSpanId }) => parentSpanId === CALLERS_SPAN);
  const attempt = spans.find(({ parentSpanId }) => parentSpanId === request.spanId);
  expect(attributesOf(request)).toMatchObject({
    'keel.request_id': request_id,
    'http.response.status_code': 200,
  });
  expect(attempt.name).toBe('chat gpt-4o-mini');
  expect(attributesOf(attempt)).toMatchObject({
    'gen_ai.operation.name': 'chat',
    'gen_ai.provider.name': 'openai',
    'gen_ai.usage.input_tokens': 1000,
    'gen_ai.usage.output_tokens': 100,
    'keel.permit_id': headers.get('x-keel-permit-id'),
  });

  const told = [stderr, metrics, ...collector.calls.map(({ bytes }) => bytes)].join();
  for (const secret of [PROMPT, 'Hello there', PROVIDER_KEY, project.client.token, project.owner.token])
    expect(told).not.toContain(secret);
});
