import { EventSourceParserStream } from 'eventsource-parser/stream';
import { expect, inject, onTestFinished, test } from 'vitest';
import { fakes } from '../../bench/firewall/fakes.js';
import { succeeded } from '../support/client.js';
import { sql } from '../support/database.js';
import { startKeel } from '../support/processes.js';
import { createProject } from '../support/project.js';
import { chatRequest, startUpstream } from '../support/upstream.js';
import { createUser } from '../support/users.js';

const EVENTS = '/v1/governance/events';

/** Every page, newest first. */
async function listAll(client, query = {}) {
  const [items, pages] = [[], []];
  for (let cursor; cursor !== null;) {
    const page = await succeeded(
      client.get(`${EVENTS}?${new URLSearchParams({ ...query, ...(cursor && { cursor }) })}`),
    );
    items.push(...page.items);
    pages.push(page.items.length);
    cursor = page.next_cursor;
  }
  return Object.defineProperty(items, 'pages', { value: pages });
}

async function follow(client, query = '', headers = {}) {
  const leaving = new AbortController();
  onTestFinished(() => leaving.abort());
  const response = await client.fetch('GET', `${EVENTS}/stream${query}`, undefined, headers, leaving.signal);
  expect([response.status, response.headers.get('content-type')]).toEqual([200, 'text/event-stream']);
  const reader = response.body
    .pipeThrough(new TextDecoderStream())
    .pipeThrough(new EventSourceParserStream())
    .getReader();
  /** That many frames, or fewer if the stream ends. */
  const take = async (count) => {
    const frames = [];
    for (let next; frames.length < count && !(next = await reader.read()).done;)
      frames.push({ ...next.value, data: JSON.parse(next.value.data) });
    return frames;
  };
  return { take };
}

async function busyProject() {
  const [project, upstream] = await Promise.all([createProject(), startUpstream()]);
  await project.useProvider('openai', `${upstream.url}/v1`);
  await project.addPolicy({ if: { field: 'model', op: 'eq', value: 'gpt-4o' }, action: 'deny' });
  const call = async (fields) => {
    const { headers } = await project.client.post('/v1/proxy/openai', chatRequest(fields));
    return { request_id: headers.get('x-keel-request-id'), permit_id: headers.get('x-keel-permit-id') };
  };
  const allowed = await call({ metadata: { keel_session_id: 'chat-7' } });
  return { ...project, call, allowed, denied: await call({ model: 'gpt-4o' }) };
}

/** Entries written straight to the table, since a long chain takes too long to make by requests. */
const lengthen = (projectId, count, padding = 0) =>
  sql(
    `WITH head AS (UPDATE chain_heads SET sequence_number = sequence_number + $2, record_hash = md5(record_hash)
       WHERE project_id = $1 RETURNING *)
     INSERT INTO chain_entries (project_id, sequence_number, event_id, event_type, resource_type, resource_id,
       outcome, severity, created_at, prev_hash, record_hash, payload_json)
     SELECT project_id, n, 'evt_' || n, 'permit.evaluated', 'permit', 'filler', 'allow', 'info', created_at, '', '',
       json_build_object('padding', repeat('x', $3))
     FROM head, generate_series(sequence_number - $2 + 1, sequence_number) n`,
    [projectId, count, padding],
  );

test('lists the whole chain in pages, and gets each event by its id', async () => {
  const { id, client, allowed } = await busyProject();
  const events = await listAll(client, { limit: 3 });
  expect(events.map((each) => each.sequence_number)).toEqual(events.map((_, index) => events.length - index));
  expect(events.slice(0, -1).map((each) => each.prev_hash)).toEqual(
    events.slice(1).map((each) => each.record_hash),
  );
  expect(events.find((each) => each.event_type === 'execution.completed')).toMatchObject({
    ...allowed,
    category: 'execution',
    chain_scope: `project:${id}`,
    provider: 'openai',
    model: 'gpt-4o-mini',
    operation: 'generate.text',
    surface: 'proxy',
  });
  for (const event of events) expect((await client.get(`${EVENTS}/${event.event_id}`)).body).toEqual(event);

  const stranger = (await createProject()).client;
  expect((await stranger.get(`${EVENTS}/${events[0].event_id}`)).status).toBe(404);
  for (const unknown of ['nonsense', `evt_${'f'.repeat(32)}_${'f'.repeat(64)}`])
    expect((await client.get(`${EVENTS}/${unknown}`)).status).toBe(404);
});

test('each filter gives exactly the events that have its value', async () => {
  const { client, admin, allowed, denied, permitRequest } = await busyProject();
  const reported = await succeeded(client.post('/v1/permits', permitRequest()));
  const verification = { method: 'provider_receipt', provider_request_id: 'r', receipt_json: {} };
  await succeeded(
    admin.post(`/v1/permits/${reported.id}/usage`, {
      actual_input_tokens: 1,
      actual_output_tokens: 1,
      verification,
    }),
  );
  const evidence = { evidence_type: 'note', evidence_value: 'v', label: 'l', attached_by: 'me' };
  await succeeded(admin.post(`/v1/permits/${allowed.permit_id}/evidence`, evidence));
  const all = await listAll(client);

  const filters =
    'event_type category severity request_id permit_id actor_id actor_type resource_type resource_id';
  for (const name of filters.split(' ')) {
    const values = new Set(all.map((each) => each[name]).filter(Boolean));
    expect(values.size, name).toBeGreaterThan(1);
    for (const value of values)
      expect(await listAll(client, { [name]: value }), `${name}=${value}`).toEqual(
        all.filter((each) => each[name] === value),
      );
  }
  for (const time of new Set(all.map((each) => each.created_at))) {
    expect(await listAll(client, { started_after: time })).toEqual(
      all.filter((each) => each.created_at >= time),
    );
    expect(await listAll(client, { ended_before: time })).toEqual(
      all.filter((each) => each.created_at < time),
    );
  }
  expect(
    await listAll(client, { request_id: `exec_${allowed.request_id}`, category: 'execution' }),
  ).toHaveLength(1);
  expect(await listAll(client, { request_id: allowed.request_id, permit_id: denied.permit_id })).toEqual([]);
  expect((await client.get(`${EVENTS}?severity=loud`)).body.error.field).toBe('severity');
});

test('on a long chain an indexed filter needs one page, and any other loses nothing between pages', async () => {
  const { id, client, call, allowed } = await busyProject();
  await lengthen(id, 51_000);
  await call();
  for (const query of [{ category: 'policy' }, { severity: 'warning' }, { event_type: 'policy.created' }])
    expect((await listAll(client, query)).pages).toEqual([1]);
  expect((await listAll(client, allowed)).pages).toEqual([3]);
  expect((await listAll(client, { event_type: 'permit.closed' })).pages).toEqual([1, 1]);
});

test('the stream gives new events as they happen, filtered', async () => {
  const { client, call, key } = await busyProject();
  const [everything, access, closures] = await Promise.all(
    ['', '?categories=access,policy', '?event_types=permit.closed&event_types=other'].map((query) =>
      follow(client, query),
    ),
  );
  await call();
  await key('client');
  const newest = (await listAll(client)).slice(0, 4).reverse();
  expect(await everything.take(4)).toEqual(
    newest.map((data) => ({ id: data.event_id, event: data.event_type, data })),
  );
  expect((await access.take(1))[0].event).toBe('api_key.created');
  expect((await closures.take(1))[0].event).toBe('permit.closed');
  expect((await client.get(`${EVENTS}/stream`, { 'last-event-id': 'evt_1' })).body.error.field).toBe(
    'Last-Event-ID',
  );
});

test('a stream resumes on another replica with no gap, and a stalled reader does not hold up a shutdown', async () => {
  const [{ id, client, call }, replica] = await Promise.all([busyProject(), startKeel(inject('keel').env)]);
  onTestFinished(() => replica.stop());
  const [seen, ...older] = await listAll(client);
  await call();
  const resumed = await follow(client.at(replica.url), `?last_event_id=${older[0].event_id}`, {
    'last-event-id': seen.event_id,
  });
  await call();
  const positions = async (stream, count) =>
    (await stream.take(count)).map(({ data }) => data.sequence_number - seen.sequence_number);
  expect(await positions(resumed, 6)).toEqual([1, 2, 3, 4, 5, 6]);

  // Far more than the sockets can buffer, for two readers that are not reading.
  const slow = await follow(client);
  await lengthen(id, 1000, 30_000);
  await resumed.take(1);
  expect((await replica.stop()).code).toBe(0);
  expect(await positions(slow, 1000)).toEqual(Array.from({ length: 1000 }, (_, index) => index + 7));
});

test('a stream ends when its key is revoked or its user leaves the project, and says nothing of what follows', async () => {
  const project = await createProject();
  const { id, client, admin, owner } = project;
  const auditor = await createUser('auditor', [project]);
  const ofKey = await follow(client);
  await succeeded(admin.post(`/v1/api-keys/${client.id}/revoke`));
  expect(await ofKey.take(Infinity)).toMatchObject([
    { event: 'error', data: { error: { code: 'unauthorized' } } },
  ]);

  const ofUser = await follow(auditor, `?project_id=${id}`);
  await succeeded(owner.delete(`/v1/projects/${id}/members/${auditor.id}`));
  expect(await ofUser.take(Infinity)).toMatchObject([
    { event: 'error', data: { error: { code: 'forbidden' } } },
  ]);
});

test("a timeline tells a request's story, to those who may read it", async () => {
  const { client, key, call, allowed, denied } = await busyProject();
  const timeline = async ({ request_id }, reader = client) =>
    (await reader.get(`/v1/requests/${request_id}/timeline`)).body;
  const story = async (request) => (await timeline(request)).events.map((each) => each.event_type);

  expect(await story(allowed)).toEqual([
    'routing.selected_model',
    'permit.allowed',
    'execution.completed',
    'permit.closed',
    'request.completed',
  ]);
  expect(await timeline({ request_id: `exec_${allowed.request_id}` })).toMatchObject({
    request_id: allowed.request_id,
    permit_ids: [allowed.permit_id],
    session_ids: ['chat-7'],
    job_ids: [],
  });
  expect(await story(denied)).toEqual(['routing.selected_model', 'permit.denied']);
  const blocked = await call({ messages: [{ role: 'user', content: fakes.ssn('a') }] });
  expect((await timeline(blocked)).events[1]).toMatchObject({
    event_type: 'firewall.blocked',
    metadata: { rule_id: 'ssn_like', field: 'messages[0].content' },
  });
  for (const reader of [await key('agent'), (await createProject()).client])
    expect((await timeline(allowed, reader)).error.code).toBe('not_found');
});
