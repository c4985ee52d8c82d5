import { hash } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { eventually, exportEvidence, verifyFiles } from '../support/evidence.js';
import { FORMULA, projectWithHistory } from '../support/history.js';
import { OWNER } from '../support/processes.js';
import { PROVIDER_KEY, createProject } from '../support/project.js';
import { COST_MICROS } from '../support/upstream.js';
import { createUser } from '../support/users.js';

let made;
const history = () => (made ??= projectWithHistory());
const exported = async (request, chain = false) =>
  exportEvidence((await history()).client, request, { chain });

const jsonLines = (bytes) =>
  String(bytes)
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const csvRows = (bytes) => parse(String(bytes), { columns: true });
const unzipped = (bytes) =>
  Object.fromEntries(Object.entries(unzipSync(bytes)).map(([name, file]) => [name, strFromU8(file)]));
const inSection = (rows, name) => rows.filter(({ section }) => section === name);

test('a full audit holds every permit, its rules and the chain, and replays', async () => {
  const { ids } = await history();
  const { bundle, bytes, manifest, record, verify } = await exported({}, true);

  expect(bundle.records.map(({ permit }) => permit.id)).toEqual(Object.values(ids));
  expect(bundle.summary).toMatchObject([{ permit_count: 5, actual_cost_usd_micros: 2 * COST_MICROS + 40 }]);
  expect(bundle.permit_evidence).toMatchObject([{ permit_id: ids.closed, evidence_value: 'T-1' }]);
  const last = bundle.chain_entries.at(-1);
  const range = {
    first_sequence_number: 1,
    last_sequence_number: last.sequence_number,
    last_record_hash: last.record_hash,
  };
  expect([bundle.chain_range, manifest.chain_range]).toEqual([range, range]);
  expect(manifest).toMatchObject({ record_count: 5, chain_integrity: { ok: true, permits_checked: 5 } });
  expect(record).toMatchObject({
    size_bytes: bytes.length,
    file_path: `keel-full_audit-${record.export_id}.json`,
  });
  expect(String(bytes).split('\n')).toContain(JSON.stringify(last));
  expect(String(bytes)).not.toMatch(/Say hello|Hello there|CANARY/);
  expect(await verify('--replay-decisions')).toMatchObject({ code: 0 });
});

test.each(['permits', 'soc2_evidence', 'hipaa_audit', 'incident_evidence', 'usage'])(
  '%s with chain entries is an audit bundle that verifies',
  async (export_type) => {
    const { bundle, verify } = await exported({ export_type }, true);
    expect(bundle).toMatchObject({
      bundle_type: 'audit_export_bundle',
      schema_version: 2,
      export_type,
      record_count: 5,
    });
    expect(await verify()).toMatchObject({ code: 0 });
  },
);

test('gzip is signed as delivered, and a bundle can go without chain or replay evidence', async () => {
  const request = { compress_gzip: true, filters: { include_replay_evidence: false } };
  const { bytes, manifest, record, verify } = await exported(request, true);
  const bundle = JSON.parse(String(gunzipSync(bytes)));
  expect(manifest).toMatchObject({ compressed: true, content_hash: `sha256:${hash('sha256', bytes)}` });
  expect(record.file_path).toMatch(/\.json\.gz$/);
  expect(bundle).not.toHaveProperty('policy_snapshots');
  expect(bundle.chain_entries.filter((entry) => entry.permit_decision)).toEqual([]);
  expect(await verify()).toMatchObject({ code: 0 });

  const bare = await exported({});
  expect(bare.bundle).toMatchObject({ schema_version: 1, chain_range: null, record_count: 5 });
  expect(bare.bundle).not.toHaveProperty('chain_entries');
  expect(await bare.verify()).toMatchObject({ code: 0 });
});

test('a CSV has a row for each permit, and a formula in it stays text', async () => {
  const { ids } = await history();
  const { bytes, manifest, verify } = await exported({ export_type: 'permits', format: 'csv' });
  expect(csvRows(bytes).map(({ id }) => id)).toEqual(Object.values(ids));
  expect(csvRows(bytes)[2]).toMatchObject({ subject_id: `'${FORMULA}`, actual_cost_usd_micros: '40' });
  expect(manifest).toMatchObject({ format: 'csv', record_count: 5, chain_range: null });
  expect(await verify()).toMatchObject({ code: 0 });
});

test('usage lists each charge, and the reconciliation adds them up by how they are known', async () => {
  const { ids } = await history();
  const usage = jsonLines((await exported({ export_type: 'usage', format: 'jsonl' })).bytes);
  expect(usage.map((row) => [row.permit_id, row.actual_cost_usd_micros, row.accounting_disposition])).toEqual(
    [
      [ids.closed, COST_MICROS, 'metered'],
      [ids.reported, 40, 'reported'],
      [ids.streamed, COST_MICROS, 'metered'],
    ],
  );

  const { bundle } = await exported({
    export_type: 'financial_reconciliation',
    filters: { period: 'month' },
  });
  const estimated = usage.reduce((sum, row) => sum + row.estimated_cost_usd_micros, 0);
  expect(bundle.records).toMatchObject([
    {
      period_start: `${usage[0].created_at.slice(0, 7)}-01`,
      model: 'gpt-4o-mini',
      permit_count: 4,
      input_tokens: 2010,
      metered_cost_usd_micros: 2 * COST_MICROS,
      reported_cost_usd_micros: 40,
      correction_usd_micros: 2 * COST_MICROS + 40 - estimated,
      open_hold_usd_micros: 75,
    },
    { model: 'gpt-4o', denied_count: 1, actual_cost_usd_micros: 0 },
  ]);
});

test.each(['json', 'jsonl'])('governance events in %s verify, whole or filtered', async (format) => {
  const eventsOf = (file) => (format === 'json' ? file.bundle.records : jsonLines(file.bytes));
  const whole = await exported({ export_type: 'governance_events', format });
  const numbers = eventsOf(whole).map((event) => event.sequence_number);
  expect(numbers).toEqual(
    Array.from({ length: whole.manifest.chain_range.last_sequence_number }, (_, at) => at + 1),
  );
  expect(await whole.verify('--walk-events')).toMatchObject({ code: 0 });

  const some = await exported({
    export_type: 'governance_events',
    format,
    filters: { event_type: 'permit.closed' },
  });
  expect(eventsOf(some).map((event) => event.event_type)).toEqual(['permit.closed', 'permit.closed']);
  expect(await some.verify()).toMatchObject({ code: 0 });
});

test('the SOC 2 evidence has its five sections, and a sample that an auditor can draw again', async () => {
  const { ids, policy } = await history();
  const request = { export_type: 'soc2_evidence', format: 'jsonl', filters: { sample_size: 2 } };
  const { bytes, manifest, verify } = await exported(request);
  const rows = jsonLines(bytes);
  const sections = ['summary', 'active_policy', 'policy_change', 'permit_sample', 'governance_event'];
  expect([...new Set(rows.map(({ section }) => section))]).toEqual(sections);
  expect(inSection(rows, 'active_policy')).toMatchObject([
    { id: policy.id, policy_json: policy.policy_json },
  ]);
  expect(inSection(rows, 'policy_change')).toMatchObject([
    { event_type: 'policy.created', actor_type: 'user' },
  ]);
  const lot = (id) => hash('sha256', `${manifest.export_id}:${id}`);
  const drawn = Object.values(ids).sort((a, b) => (lot(a) < lot(b) ? -1 : 1));
  expect(inSection(rows, 'permit_sample').map(({ id }) => id)).toEqual(drawn.slice(0, 2));
  expect(await verify()).toMatchObject({ code: 0 });
});

test('the HIPAA audit says who reached which model, and who approved it', async () => {
  const { ids, client } = await history();
  const rows = jsonLines((await exported({ export_type: 'hipaa_audit', format: 'jsonl' })).bytes);
  const counts = ['permit', 'request', 'usage', 'policy_snapshot'].map(
    (name) => inSection(rows, name).length,
  );
  expect(counts).toEqual([5, 5, 3, 2]);
  expect(inSection(rows, 'request')[0]).toMatchObject({ key_id: client.id, closure_status: 'closed' });
  expect(inSection(rows, 'attestation')).toMatchObject([{ permit_id: ids.approved, actor_type: 'user' }]);
});

test('the access review is a zip of who can act, with no secret', async () => {
  const { client, admin } = await history();
  const { bytes, manifest, verify } = await exportEvidence(
    admin,
    { export_type: 'access_review' },
    { chain: false },
  );
  const files = unzipped(bytes);
  expect(Object.keys(files)).toEqual([
    'users.csv',
    'api_keys.csv',
    'provider_keys.csv',
    'access_changes.csv',
  ]);
  expect(csvRows(files['users.csv'])).toContainEqual(
    expect.objectContaining({ email: OWNER.email, role: 'owner' }),
  );
  expect(csvRows(files['api_keys.csv']).map(({ id }) => id)).toEqual([client.id, admin.id]);
  expect(csvRows(files['access_changes.csv']).map((row) => row.event_type)).toContain('api_key.created');
  for (const secret of [client.token, hash('sha256', client.token), PROVIDER_KEY, 'scrypt'])
    expect(JSON.stringify(files)).not.toContain(secret);
  expect(manifest.format).toBe('zip');
  expect(await verify()).toMatchObject({ code: 0 });
});

test("a client key finds no user's address in an access review, an export or the events", async () => {
  const project = await createProject();
  const { client, admin } = project;
  const member = await createUser('approver', [project]);
  const review = { export_type: 'access_review', format: 'json' };

  const own = await exportEvidence(client, review, { chain: false });
  expect(own.bundle.user).toContainEqual({ id: member.id, role: 'approver', created_at: expect.any(String) });
  expect(own.bundle.access_change.at(-1).payload.email_digest).toBe(
    hash('sha256', `${member.id}:${member.email}`),
  );
  const seen = [
    own.bytes,
    (await exportEvidence(client)).bytes,
    (await client.get('/v1/governance/events')).text,
  ];
  expect(seen.join()).not.toContain('@example.test');

  const full = await exportEvidence(admin, review, { chain: false });
  expect(String(full.bytes)).toContain(member.email);
  const refusals = [
    await client.get(full.record.download_url),
    await client.post('/v1/compliance/exports', { ...review, filters: { include_email_addresses: true } }),
  ];
  for (const refusal of refusals)
    expect(refusal).toMatchObject({ status: 403, body: { error: { code: 'insufficient_scope' } } });
});

test('incident evidence is a zip with the events and the checkpoints around them', async () => {
  const { ids, admin } = await history();
  const { body: later } = await admin.post('/v1/integrity/checkpoints');
  const request = { export_type: 'incident_evidence', format: 'jsonl', filters: { permit_id: ids.denied } };
  const { bytes, manifest, verify } = await exported(request);
  const files = unzipped(bytes);
  expect(jsonLines(files['governance_events.jsonl'])).toMatchObject([
    { permit_id: ids.denied, decision: 'deny' },
  ]);
  expect(jsonLines(files['checkpoints.jsonl'])).toEqual([later.checkpoint]);
  expect(manifest.export_type).toBe('incident_evidence');
  expect(await verify()).toMatchObject({ code: 0 });
});

test('the control evidence judges each control from the facts', async () => {
  const statuses = ({ bundle }) =>
    Object.fromEntries(bundle.records.map((row) => [row.control_id, row.status]));
  const request = { export_type: 'vanta_evidence' };
  expect(statuses(await exported(request))).toEqual({
    policy_enforcement: 'pass',
    audit_log_integrity: 'pass',
    external_anchoring: 'attention',
    usage_accounting: 'pass',
    credential_lifetime: 'attention',
  });
  const ungoverned = await exportEvidence((await createProject()).admin, request, { chain: false });
  expect(statuses(ungoverned).policy_enforcement).toBe('attention');
});

test('each filter selects its permits', async () => {
  const { ids, client, policy } = await history();
  const { request_id } = (await client.get(`/v1/permits/${ids.streamed}`)).body;
  const cases = [
    [{ permit_id: ids.reported }, ['reported']],
    [{ request_id: `exec_${request_id}` }, ['streamed']],
    [{ policy_id: policy.id, decision_type: 'deny' }, ['denied']],
    [{ provider: 'openai', model: 'gpt-4o' }, ['denied']],
    [{ provider: "' OR true --" }, []],
    [{ subject_id: FORMULA }, ['reported']],
    [{ subject_type: 'user', decision_type: 'allow' }, ['reported', 'approved']],
    [{ decision_type: 'review' }, ['approved']],
    [{ decision_type: 'throttle' }, []],
    [{ event_type: 'permit.closed' }, ['closed', 'streamed']],
    [{ category: 'execution', subject_type: 'user' }, ['reported']],
    [{ severity: 'warning', model: 'gpt-4o' }, ['denied']],
    [{ severity: 'critical' }, []],
  ] as const;
  const found = await Promise.all(
    cases.map(async ([filters]) => {
      const { bundle } = await exported({ export_type: 'permits', filters });
      return [
        filters,
        bundle.records.map(({ permit }) => Object.keys(ids).find((name) => ids[name] === permit.id)),
      ];
    }),
  );
  expect(found).toEqual(cases);
});

test('permits download directly, as the same bundle or as CSV', async () => {
  const { ids, client } = await history();
  const { body } = await client.get('/v1/permits/export?include_chain_entries=true');
  expect(body).toMatchObject({
    schema_version: 2,
    export_id: null,
    record_count: 5,
    chain_integrity: { ok: true },
  });

  const { created_at } = body.records[1].permit;
  const csv = await client.get(`/v1/permits/export?format=csv&to=${created_at}`);
  expect(csv.headers.get('content-type')).toContain('text/csv');
  expect(csvRows(csv.text).map(({ id }) => id)).toEqual([ids.closed]);
  expect((await client.get('/v1/permits/export?from=2026-02-01&to=2026-01-01')).body.error.field).toBe('to');
});

test('abandoned downloads give their connections back', async () => {
  const { client } = await history();
  for (let count = 0; count < 6; count++) {
    const response = await eventually(async () => {
      const started = await client.fetch('GET', '/v1/permits/export?format=csv');
      expect(started.status).toBe(200);
      return started;
    });
    await response.body.cancel();
  }
});

test("a permit's bundle has its own events, and signed it verifies alone", async () => {
  const { ids, client } = await history();
  const path = `/v1/permits/${ids.closed}/bundle`;
  const { body } = await client.get(path);
  expect(body.record.permit).toMatchObject({ id: ids.closed, actual_cost_usd_micros: COST_MICROS });
  expect(body.governance_events.map((event) => event.event_type)).toEqual([
    'permit.evaluated',
    'execution.completed',
    'permit.closed',
    'permit.evidence_attached',
  ]);

  const { bundle, manifest } = (await client.get(`${path}?signed=true`)).body;
  const verify = (text) => verifyFiles(client, { bundle: text, manifest }, ['export', 'bundle', 'manifest']);
  expect(manifest.chain_integrity).toMatchObject({ ok: true, entries_checked: 4 });
  expect(await verify(bundle)).toMatchObject({ code: 0 });
  expect(await verify(bundle.replace('gpt-4o-mini', 'gpt-4o-mino'))).toMatchObject({ code: 1 });
  expect((await (await createProject()).client.get(path)).status).toBe(404);
});
