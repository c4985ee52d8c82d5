import { Webhook } from 'standardwebhooks';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { succeeded } from '../../support/client.js';
import { newInstallation, sql } from '../../support/database.js';
import { eventually } from '../../support/evidence.js';
import { startKeel } from '../../support/processes.js';
import { ALWAYS, createProject, signIn } from '../../support/project.js';
import { startUpstream } from '../../support/upstream.js';

// Two replicas throughout, so that every count below also shows that nothing is sent twice.
let env, replicas, owner;

beforeAll(async () => {
  env = await newInstallation();
  replicas = await Promise.all([startKeel(env), startKeel(env)]);
  owner = await signIn(replicas[0].url);
});
afterAll(() => Promise.all(replicas.map((replica) => replica.stop())));

const query = (text, ...values) => sql(text, values, env.DATABASE_URL);

/** A project under one rule, with an alert that points at a receiver on loopback. */
async function watched(rule, settings = {}, answer = (_call, response) => response.end()) {
  const project = await createProject(owner);
  if (rule) await project.addPolicy({ if: ALWAYS, ...rule });
  const { url, calls } = await startUpstream(answer);
  const alerts = `/v1/projects/${project.id}/alerts`;
  const alert = await succeeded(owner.post(alerts, { name: 'Ops', url: `${url}/hook/CANARY`, ...settings }));
  const path = `${alerts}/${alert.id}`;
  const history = async () => (await succeeded(owner.get(`${path}/deliveries`))).items;
  const unread = `SELECT FROM alert_watches w JOIN chain_heads h USING (project_id)
    WHERE alert_id = $1 AND w.sequence_number < h.sequence_number`;
  return {
    project,
    alert,
    path,
    calls,
    history,
    ask: (id = 'u1') =>
      succeeded(
        project.client.post('/v1/permits', project.permitRequest({}, { subject: { type: 'user', id } })),
      ),
    caughtUp: () => eventually(async () => expect(await query(unread, alert.id)).toEqual([])),
    /** The messages received, each verified, once `count` have been delivered. */
    async delivered(count) {
      await eventually(async () =>
        expect((await history()).map(({ status }) => status)).toEqual(Array(count).fill('delivered')),
      );
      return calls.map(({ bytes, headers }) => new Webhook(alert.secret).verify(bytes, headers));
    },
  };
}

describe('what is announced', () => {
  test('the first denial at once, and those that follow as one message after the pause', async () => {
    const { alert, ask, caughtUp, delivered, history } = await watched({ action: 'deny' });
    const permit = await ask();
    expect(await delivered(1)).toMatchObject([
      { type: 'permit.denied', data: { count: 1, items: [{ permit_id: permit.id, subject_id: 'u1' }] } },
    ]);

    await Promise.all(Array.from({ length: 12 }, () => ask()));
    await caughtUp();
    expect(await history()).toHaveLength(1);
    await query('UPDATE alert_watches SET quiet_until = now() WHERE alert_id = $1', alert.id);
    const messages = await delivered(2);
    expect(messages.map(({ data }) => [data.count, data.items.length])).toEqual([
      [1, 1],
      [12, 10],
    ]);
  });

  test("a pending approval, in Slack's format, with the caller's words as plain text", async () => {
    const { ask, delivered } = await watched({ action: 'require_human_review' }, { format: 'slack' });
    await ask('<!channel> *now* & <https://example.test|here>');
    const [{ text, blocks }] = await delivered(1);
    expect(text).toBe('Keel: Approval needed');
    expect(new Set(blocks.map((block) => block.text.type))).toEqual(new Set(['plain_text']));
    expect(blocks.at(-1).text.text).toContain(
      '&lt;!channel&gt; *now* &amp; &lt;https://example.test|here&gt;',
    );
  });

  test('each budget threshold once', async () => {
    const { project, ask, caughtUp, delivered } = await watched(
      { action: 'deny_if_cost_exceeds', params: { window: 'quarterly', cap_micros: 1_000_000 } },
      { budget_thresholds: [50, 80, 100], debounce_seconds: 0 },
    );
    for (const cost_usd_micros of [499_999, 1, 1, 600_000]) {
      const usage = {
        cost_usd_micros,
        verification: { method: 'provider_receipt', provider_request_id: 'r1', receipt_json: {} },
      };
      await succeeded(project.admin.post(`/v1/permits/${(await ask()).id}/usage`, usage));
      await caughtUp();
    }
    expect((await delivered(2)).map(({ data }) => data.items)).toMatchObject([
      [{ threshold_percent: 50, spent_usd_micros: 500_000, cap_usd_micros: 1_000_000 }],
      [{ threshold_percent: 100, spent_usd_micros: 1_100_001 }],
    ]);
  });

  test('nothing from while an alert was off', async () => {
    const { path, ask, delivered } = await watched({ action: 'deny' });
    await succeeded(owner.patch(path, { enabled: false }));
    await ask('unseen');
    await succeeded(owner.patch(path, { enabled: true }));
    await ask('seen');
    expect(await delivered(1)).toMatchObject([{ data: { count: 1, items: [{ subject_id: 'seen' }] } }]);
  });
});

describe('delivery', () => {
  test('is retried under the same id, with every attempt in the history', async () => {
    const statuses = [500, 204];
    const { ask, calls, delivered, history } = await watched({ action: 'deny' }, {}, (_call, response) =>
      response.writeHead(statuses.shift()).end(),
    );
    await ask();
    await delivered(1);
    const [{ id, attempts }] = await history();
    expect(calls.map(({ headers }) => headers['webhook-id'])).toEqual([id, id]);
    expect(attempts).toMatchObject([
      { status_code: 500, error: 'The receiver answered 500.' },
      { status_code: 204, error: null },
    ]);
  });

  test('is given up after the eighth attempt', async () => {
    const { alert, ask, history } = await watched({ action: 'deny' }, {}, (_call, response) =>
      response.writeHead(500).end(),
    );
    await ask();
    await eventually(async () => expect((await history())[0].attempts).not.toEqual([]));
    const seven = JSON.stringify(Array(7).fill((await history())[0].attempts[0]));
    await query(
      'UPDATE alert_deliveries SET attempts = $2, next_attempt_at = now() WHERE alert_id = $1',
      alert.id,
      seven,
    );
    await eventually(async () =>
      expect(await history()).toMatchObject([{ status: 'failed', next_attempt_at: null }]),
    );
    expect((await history())[0].attempts).toHaveLength(8);
  });

  test('of a test message uses the newest secret, and no secret or URL is kept in the clear', async () => {
    const { project, alert, path, calls } = await watched();
    const { secret } = await succeeded(owner.post(`${path}/rotate-secret`));
    expect((await owner.post(`${path}/test`)).body).toMatchObject({
      event: 'alert.test',
      status: 'delivered',
    });
    const [{ url, bytes, headers }] = calls;
    expect(url).toBe('/hook/CANARY');
    expect(new Webhook(secret).verify(bytes, headers)).toMatchObject({ type: 'alert.test' });
    expect(() => new Webhook(alert.secret).verify(bytes, headers)).toThrow('No matching signature');

    const kept = [
      (await owner.get(`/v1/projects/${project.id}/alerts`)).body,
      await query(
        "SELECT a::text, encode(sealed_url || sealed_secret, 'escape') FROM alerts a WHERE id = $1",
        alert.id,
      ),
      await query('SELECT payload_json FROM chain_entries WHERE resource_id = $1', alert.id),
    ];
    for (const each of kept) {
      expect(JSON.stringify(each)).toContain('Ops');
      expect(JSON.stringify(each)).not.toMatch(/whsec_|CANARY/);
    }
    expect((await owner.delete(path)).status).toBe(204);
    expect((await owner.get(`${path}/deliveries`)).status).toBe(404);
  });
});
