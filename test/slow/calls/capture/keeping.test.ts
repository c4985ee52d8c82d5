import { createHash } from 'node:crypto';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { governed, permitId, readUntil, rule } from '../../../support/calls.js';
import { captureOf, capturing, checksOf, sessionsOf, setCapture } from '../../../support/capture.js';
import { succeeded } from '../../../support/client.js';
import { connected, sql } from '../../../support/database.js';
import { eventually, exportEvidence } from '../../../support/evidence.js';
import { startKeel } from '../../../support/processes.js';
import {
  answerChat,
  answerWith,
  chatRequest,
  framesFor,
  sendJson,
  startEvents,
} from '../../../support/upstream.js';
import { createUser } from '../../../support/users.js';
import { ownersTerminal } from '../../cli/terminal.js';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const say = (client, content, fields = {}, headers = {}) =>
  client.post(
    '/v1/chat/completions',
    chatRequest({ messages: [{ role: 'user', content }], ...fields }),
    headers,
  );
const inSession = (keel_session_id) => ({ metadata: { keel_session_id } });
const stored = async ({ id }) =>
  (await sql('SELECT permit_id FROM captures WHERE project_id = $1 ORDER BY 1', [id])).map(
    (row) => row.permit_id,
  );
const eventsOf = async ({ id }, type) =>
  (
    await sql(
      'SELECT payload_json FROM chain_entries WHERE project_id = $1 AND event_type = $2 ORDER BY sequence_number',
      [id, type],
    )
  ).map((row) => row.payload_json);
const erase = (client, what) => succeeded(client.post('/v1/capture-erasures', what));

describe('the setting', () => {
  test('is off until it is changed, which goes on the chain and holds from the next call', async () => {
    const { project, client } = await governed();
    const path = `/v1/projects/${project.id}/capture`;
    expect((await project.admin.get(path)).body).toMatchObject({
      mode: 'off',
      retention_days: 7,
      dropped_calls: 0,
    });
    const before = await say(client, 'Before.');
    await setCapture(project, { mode: 'all', retention_days: 30 });
    const during = await say(client, 'During.');
    await setCapture(project, { mode: 'off' });
    await say(client, 'After.');
    await setCapture(project, { mode: 'all' });
    const again = await say(client, 'Again.');

    const { created_at, expires_at } = await captureOf(project, again);
    expect(Date.parse(expires_at) - Date.parse(created_at)).toBe(30 * 86_400_000);
    expect(await stored(project)).toEqual([during, again].map(permitId));
    expect((await project.owner.get(`/v1/captures/${permitId(before)}`)).body.error.message).toContain(
      'Capture was off',
    );
    expect(await eventsOf(project, 'capture.configured')).toMatchObject(
      ['all', 'off', 'all'].map((mode) => ({ mode, retention_days: 30, actor_type: 'user' })),
    );
    for (const [body, field] of [
      [{ mode: 'on' }, 'mode'],
      [{ sample_percent: 0 }, 'sample_percent'],
      [{ days: 3 }, 'days'],
    ])
      expect((await project.owner.patch(path, body)).body.error.message).toContain(field);
  });

  test('"failures" keeps a denial, a provider\'s error and a broken stream, each with its cause', async () => {
    const { project, client } = await capturing({
      setting: { mode: 'failures' },
      rules: [rule('deny', { message: 'Not that one.' }, { field: 'model', op: 'eq', value: 'gpt-4o' })],
      answer(call, response) {
        if (call.json.stream) return startEvents(response).end(framesFor(call).slice(0, 2).join(''));
        if (!call.bytes.includes('Fail')) return answerChat(call, response);
        sendJson(response, { error: { message: 'Too long.' } }, 400);
      },
    });
    await say(client, 'Work.');
    const failed = [
      await say(client, 'Hi.', { model: 'gpt-4o' }),
      await say(client, 'Fail.'),
      await say(client, 'Hi.', { stream: true }),
    ];

    const captures = await Promise.all(failed.map((reply) => captureOf(project, reply)));
    expect(captures.map(({ answered }) => answered.at(-1))).toMatchObject(
      ['Not that one.', 'Too long.', 'stopped before'].map((text) => ({
        type: 'error',
        text: expect.stringContaining(text),
      })),
    );
    expect(captures.map(checksOf)).toEqual([
      ['unsigned', undefined, 'unsigned'],
      ['matches', 'matches', 'matches'],
      ['matches', 'matches', 'matches'],
    ]);
    expect(await stored(project)).toEqual(failed.map(permitId));
  });

  test('"sample" keeps a share of the sessions, each of them whole', async () => {
    const { project, client } = await capturing({ setting: { mode: 'sample', sample_percent: 25 } });
    const names = Array.from({ length: 40 }, (_, index) => `run-${index}`);
    for (const turn of ['One.', 'Two.'])
      await Promise.all(names.map((name) => say(client, turn, inSession(name))));
    await setCapture(project, { mode: 'all' });
    await captureOf(project, await say(client, 'Last.'));

    const [, ...sampled] = (await succeeded(project.owner.get('/v1/capture-sessions?limit=50'))).items;
    expect(new Set(sampled.map(({ calls }) => calls))).toEqual(new Set([2]));
    expect(Math.abs(sampled.length - 10)).toBeLessThan(6);
  });
});

describe('a capture', () => {
  test.each([
    ['as it is', 'gpt-4o-mini', false],
    ['streamed', 'gpt-4o-mini', true],
    ['translated and streamed', 'claude-sonnet-4-6', true],
  ])('holds the very bytes that were signed, for a call that goes %s', async (_, model, stream) => {
    const { project, client, upstream } = await capturing();
    const reply = await say(client, 'Grüße.', { model, stream });

    const capture = await captureOf(project, reply);
    const { request, provider_reply, client_reply } = capture.bodies;
    expect(checksOf(capture)).toEqual(['matches', 'matches', 'matches']);
    expect(request.content).toBe(upstream.calls[0].bytes.toString());
    expect(client_reply.content).toBe(reply.text);
    for (const body of [request, provider_reply, client_reply])
      expect(sha256(body.content)).toBe(body.signed_sha256);
    const [{ row }] = await sql(
      "SELECT c::text || encode(sealed, 'escape') AS row FROM captures c WHERE project_id = $1",
      [project.id],
    );
    expect(row).not.toMatch(/Gr.*ße|Hello/);
  });

  test('is made of each attempt, of a reply from the cache, and of a job', async () => {
    const { project, client } = await capturing({
      answer: (call, response) =>
        call.json.model === 'gpt-4o' ? sendJson(response, {}, 503) : answerChat(call, response),
    });
    const targets = ['gpt-4o', 'gpt-4o-mini'].map((model) => ({ provider: 'openai', model }));
    await succeeded(project.owner.put(`/v1/projects/${project.id}/virtual-models/house`, { targets }));
    await say(client, 'Fall back.', { model: 'house' });
    const [session] = await sessionsOf(project, 2);
    const { items } = await succeeded(project.owner.get(`/v1/capture-sessions/${session.id}`));
    expect(items.map((call) => [call.call.outcome, ...checksOf(call)])).toEqual([
      ['failed', 'matches', 'matches', undefined],
      ['succeeded', 'matches', 'matches', 'matches'],
    ]);

    await say(client, 'Twice.', {}, { 'x-keel-cache-seconds': '60' });
    const hit = await captureOf(project, await say(client, 'Twice.', {}, { 'x-keel-cache-seconds': '60' }));
    expect([hit.cost_usd_micros, ...checksOf(hit)]).toEqual([0, 'matches', 'matches', 'matches']);

    await succeeded(
      client.post('/v1/jobs', { permit: project.permitRequest(), provider_payload: chatRequest() }),
    );
    await sessionsOf(project, 5);
  });

  test('of a call that was held for review becomes that of the approved call', async () => {
    const { project, client } = await capturing({ rules: [rule('require_human_review')] });
    const held = await say(client, 'May I?');
    expect(checksOf(await captureOf(project, held))).toEqual(['matches', undefined, 'unsigned']);
    await succeeded(
      project.owner.post(`/v1/permits/${permitId(held)}/attest`, { attestation_type: 'approve' }),
    );
    await succeeded(say(client, 'May I?', {}, { 'x-keel-approved-permit-id': permitId(held) }));
    await succeeded(
      client.post(`/v1/permits/${permitId(held)}/evidence`, {
        evidence_type: 'ticket',
        evidence_value: 'T-1',
      }),
    );

    await eventually(async () =>
      expect(checksOf(await captureOf(project, held))).toEqual(['matches', 'matches', 'matches']),
    );
  });

  test('tells its reader of a changed digest, and of a row that was moved', async () => {
    const { project, client } = await capturing();
    const [one, other] = [await say(client, 'One.'), await say(client, 'Other.')];
    await sessionsOf(project, 2);
    const { bodies } = await captureOf(project, one);
    await sql('UPDATE permits SET signed = replace(signed::text, $2, $3)::json WHERE project_id = $1', [
      project.id,
      bodies.request.sha256,
      '0'.repeat(64),
    ]);
    expect(checksOf(await captureOf(project, one))).toEqual(['differs', 'matches', 'matches']);

    await sql(
      'UPDATE captures SET sealed = (SELECT sealed FROM captures WHERE permit_id = $1) WHERE permit_id = $2',
      [one, other].map(permitId),
    );
    expect(await captureOf(project, other)).toMatchObject({
      asked: [],
      answered: [{ type: 'error', text: expect.stringContaining('changed in the database') }],
    });
  });

  test('says where it was cut, while the call itself passes whole', async () => {
    const long = 'é '.repeat(1_500_000);
    const { project, client } = await capturing({ answer: answerWith({ text: [long] }) });
    const reply = await say(client, `a${long}`);
    expect(reply.body.choices[0].message.content).toHaveLength(long.length);

    const { bodies, asked } = await captureOf(project, reply);
    for (const { content, size_bytes, check, alterations } of [bodies.request, bodies.provider_reply]) {
      expect([check, alterations, size_bytes > 4_500_000]).toEqual(['altered', ['cut'], true]);
      expect(Buffer.byteLength(content)).toBeLessThanOrEqual(4 * 2 ** 20);
    }
    expect([bodies.request.encoding, asked[0].cut]).toEqual(['utf8', true]);
  });

  test('keeps no call waiting, and those that find no room are counted', async () => {
    // On a server of its own, since all projects share the room.
    const [{ project }, server] = await Promise.all([capturing(), startKeel(inject('keel').env)]);
    onTestFinished(() => server.stop());
    const [client, calls] = [project.client.at(server.url), 10];
    await connected(async (blocker) => {
      await blocker.query('SELECT pg_advisory_lock(hashtextextended($1, 0))', [`captures:${project.id}`]);
      await succeeded(say(client, 'The first keeps the writer waiting.'));
      const waiters = 'SELECT FROM pg_stat_activity WHERE $1 = ANY(pg_blocking_pids(pid))';
      await eventually(async () => expect(await sql(waiters, [blocker.processID])).toHaveLength(1));
      for (let call = 1; call < calls; call++) await succeeded(say(client, 'a b '.repeat(1_400_000)));
      expect(await stored(project)).toEqual([]);
    });

    await eventually(async () => {
      const { dropped_calls, last_dropped_at } = await succeeded(
        project.owner.get(`/v1/projects/${project.id}/capture`),
      );
      expect([dropped_calls > 0, typeof last_dropped_at]).toEqual([true, 'string']);
      expect((await stored(project)).length + dropped_calls).toBe(calls);
    });
    await captureOf(project, await say(client, 'a b '.repeat(1_400_000)));
  });
});

test('only an owner or admin reads a capture, each reading goes on the chain, and the evidence still verifies', async () => {
  const { project, client } = await capturing();
  const reply = await say(client, 'A private matter.');
  const [session] = await sessionsOf(project, 1);
  const paths = [`/v1/captures/${permitId(reply)}`, `/v1/capture-sessions/${session.id}`];
  const [admin, auditor] = [await createUser('admin', [project]), await createUser('auditor', [project])];
  const statuses = (reader) =>
    Promise.all(paths.map(async (path) => (await reader.get(`${path}?project_id=${project.id}`)).status));
  for (const reader of [client, project.admin, auditor]) expect(await statuses(reader)).toEqual([403, 403]);
  expect(await eventsOf(project, 'capture.read')).toEqual([]);

  expect(await statuses(admin)).toEqual([200, 200]);
  const reading = { permit_ids: [permitId(reply)], actor_type: 'user', actor_id: admin.id };
  expect(await eventsOf(project, 'capture.read')).toEqual([reading, reading]);
  await erase(project.admin, { all: true });
  expect(await (await exportEvidence(project.admin)).verify()).toMatchObject({ code: 0 });
});

describe('erasing', () => {
  test('takes a call, a session, a subject or everything, and no more, on the chain', async () => {
    const [{ project, client }, neighbour] = await Promise.all([capturing(), capturing()]);
    await captureOf(neighbour.project, await say(neighbour.client, 'Mine.'));
    const replies = [];
    for (const [session, user] of ['a1', 'a1', 'a1', 'b2', 'c2', 'd3'])
      replies.push(await say(client, 'Hi.', inSession(session), { 'x-keel-subject': `user:${user}` }));
    const [ids, sessions] = [replies.map(permitId), await sessionsOf(project, 6)];
    const steps = [
      [{ permit_id: ids[0] }, 1],
      [{ session_id: sessions.at(-1).id }, 2],
      [{ subject: { type: 'user', id: '2' } }, 2],
      [{ all: true }, 1],
    ];
    for (const [what, erased_calls] of steps) {
      expect(await erase(project.admin, what)).toEqual({ erased_calls });
      ids.splice(0, erased_calls);
      expect(await stored(project)).toEqual(ids);
    }
    expect(await eventsOf(project, 'capture.erased')).toMatchObject(steps.map(([what]) => what));
    expect(await stored(neighbour.project)).toHaveLength(1);
    for (const unclear of [{}, { all: false }, { all: true, permit_id: permitId(replies[0]) }])
      expect((await project.admin.post('/v1/capture-erasures', unclear)).status).toBe(400);
  });

  test('covers a call that is still open, and none that begins later', async () => {
    let finish;
    const { project, client } = await capturing({
      answer(call, response) {
        if (!call.json.stream) return answerChat(call, response);
        const frames = framesFor(call);
        startEvents(response).write(frames.slice(0, 2).join(''));
        finish = () => response.end(frames.slice(2).join(''));
      },
    });
    const open = await client.fetch('POST', '/v1/chat/completions', chatRequest({ stream: true }));
    const ended = open.clone().text();
    await readUntil(open, 'Hello');
    await erase(project.owner, { all: true });
    finish();
    await ended;

    const later = await say(client, 'Later.');
    await captureOf(project, later);
    expect(await stored(project)).toEqual([permitId(later)]);
  });
});

test('keel capture turns it on, prints a session and erases it', async () => {
  const { project, client } = await governed();
  const { keel, run } = ownersTerminal(project);
  expect(await keel('capture set all --days 3')).toMatch(/Capture +all\nDays kept +3/);
  await say(client, 'Two\nlines \u001b[2J');
  const [{ id }] = await sessionsOf(project, 1);

  const [listed, shown, vague] = await Promise.all([
    keel('capture sessions'),
    keel(`capture show ${id}`),
    run('capture erase'),
  ]);
  expect(listed).toMatch(new RegExp(`${id} .* gpt-4o-mini +1 +0 +\\$0.00021`));
  expect(shown).toMatch(/user:\n {2}Two\n {2}lines .*\nassistant:\n {2}Hello there\n.*request matches/);
  expect(shown).not.toContain('\u001b');
  expect(vague).toMatchObject({ code: 1, stderr: expect.stringContaining('Name one thing') });
  expect(await keel(`capture erase ${id}`)).toContain('1 call');
});

test('keel capture knows a session by the id that its caller gave', async () => {
  const { project, client } = await capturing();
  await captureOf(project, await say(client, 'A private matter.', inSession('run-1')));
  const { keel, run } = ownersTerminal(project);

  expect(await keel('capture show run-1')).toContain('A private matter.');
  expect((await run('capture erase --subject api_key:bot')).stderr).toContain('give the key by its id');
  expect(await keel('capture erase run-1')).toContain('1 call');
});
