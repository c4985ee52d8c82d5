import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { canonicalJson, committedEventId, portablePrimitives, recordHash } from '#evidence';
import { succeeded } from '../../support/client.js';
import { newInstallation, sql } from '../../support/database.js';
import { eventually, exportEvidence } from '../../support/evidence.js';
import { governedProject, projectWithHistory } from '../../support/history.js';
import { startKeel, temporaryFolder } from '../../support/processes.js';
import { signIn } from '../../support/project.js';

let env, server, owner;
beforeAll(async () => {
  env = { ...(await newInstallation()), KEEL_CHECKPOINT_DIR: temporaryFolder() };
  server = await startKeel(env);
  owner = await signIn(server.url);
});
afterAll(() => server.stop());

/** Runs statements as the superuser. `MINE` confines each to the project. */
const asSuperuser = (project, text, values = []) =>
  sql(text.replaceAll('MINE', `project_id = '${project.id}'`), values, env.DATABASE_URL);

const check = (project) => succeeded(project.admin.get('/v1/audit/integrity'));
const codesOf = ({ problems }) => [...new Set(problems.map(({ code }) => code))].sort();
const alarms = (project) =>
  asSuperuser(
    project,
    "SELECT severity, payload_json FROM chain_entries WHERE MINE AND event_type = 'integrity.damage_detected'",
  );

/** Entries 1 to 5 set the project up; 6 to 8 are a closed call, 9 a denial, and 10 announces a checkpoint. */
async function checkpointedProject() {
  const project = await governedProject(owner);
  await project.call();
  await project.call({ model: 'gpt-4o' });
  const { sequence_number } = await succeeded(project.admin.post('/v1/integrity/checkpoints'));
  expect(sequence_number).toBe(9);
  return project;
}

const published = (project) =>
  eventually(() =>
    expect(readdirSync(join(env.KEEL_CHECKPOINT_DIR, project.id))).toEqual([expect.stringMatching(/json$/)]),
  );

/** Removes the denial and all after it, and leaves no loose end among the chain and the permits. */
const REWIND = `
  DELETE FROM permit_states WHERE MINE AND last_sequence_number > 8;
  DELETE FROM permits WHERE MINE AND sequence_number > 8;
  DELETE FROM chain_entries WHERE MINE AND sequence_number > 8;
  UPDATE chain_heads SET (sequence_number, record_hash) =
    (SELECT sequence_number, record_hash FROM chain_entries WHERE MINE AND sequence_number = 8) WHERE MINE`;

test('a project is intact until even an attachment is touched', async () => {
  const project = await projectWithHistory(owner);
  await succeeded(project.admin.post('/v1/integrity/checkpoints'));
  const report = await check(project);
  expect(report).toMatchObject({ ok: true, problems: [], permits_checked: 5, checkpoints_checked: 1 });
  expect(report.entries_checked).toBe(report.last_sequence_number);
  expect(await alarms(project)).toEqual([]);

  await asSuperuser(project, "UPDATE permit_evidence SET evidence_value = 'T-2' WHERE MINE");
  expect((await check(project)).problems).toMatchObject([
    { code: 'attachment_altered', permit_id: project.ids.closed },
  ]);
});

test.each([
  ["UPDATE chain_entries SET outcome = 'failure' WHERE MINE AND sequence_number = 2", ['entry_altered']],
  ["UPDATE chain_entries SET payload_json = '{}' WHERE MINE AND sequence_number = 5", ['payload_altered']],
  [
    "UPDATE chain_entries SET record_hash = 'x' WHERE MINE AND sequence_number = 3",
    ['entry_altered', 'link_broken'],
  ],
  ['DELETE FROM chain_entries WHERE MINE AND sequence_number = 1', ['entry_missing']],
  ['DELETE FROM chain_entries WHERE MINE AND sequence_number = 10', ['entry_missing', 'head_mismatch']],
  [
    'DELETE FROM chain_entries WHERE MINE',
    ['chain_truncated', 'checkpoint_mismatch', 'entry_missing', 'head_mismatch', 'permit_unrecorded'],
  ],
  [REWIND, ['chain_truncated']],
  ["UPDATE permits SET subject_id = 'another' WHERE MINE", ['permit_altered']],
  [
    `UPDATE permits SET signed = replace(signed::text, '"deny"', '"allow"')::json WHERE MINE`,
    ['permit_altered'],
  ],
  ["UPDATE permits SET signed = 'null' WHERE MINE", ['permit_altered']],
  [
    "DELETE FROM permit_states WHERE MINE AND decision = 'deny'; DELETE FROM permits WHERE MINE AND sequence_number = 9",
    ['permit_missing'],
  ],
  [
    'UPDATE permit_states SET actual_cost_micros = 1 WHERE MINE AND actual_cost_micros > 1',
    ['permit_state_altered'],
  ],
  ["UPDATE permit_states SET decision = 'allow' WHERE MINE", ['permit_state_altered']],
  ["UPDATE permit_states SET status = 'expired' WHERE MINE", ['permit_state_altered']],
  ['UPDATE permit_states SET last_sequence_number = 99 WHERE MINE', ['permit_state_altered']],
  [`UPDATE policy_snapshots SET snapshot = '{"policies":[]}' WHERE MINE`, ['snapshot_missing']],
  ['DELETE FROM checkpoints WHERE MINE', ['checkpoint_missing']],
  [
    `UPDATE checkpoints SET signed = replace(signed::text, ':9,', ':8,')::json WHERE MINE`,
    ['checkpoint_altered'],
  ],
])('the superuser is caught: %s', async (statement, codes) => {
  const project = await checkpointedProject();
  await asSuperuser(project, statement);
  const report = await check(project);
  expect([report.ok, codesOf(report)]).toEqual([false, codes]);
});

test('a truncation that leaves no trace in the database is caught by the published checkpoint', async () => {
  const project = await checkpointedProject();
  await published(project);
  await asSuperuser(project, `${REWIND}; DELETE FROM checkpoints WHERE MINE`);
  expect(codesOf(await check(project))).toEqual(['chain_truncated']);

  await project.call();
  expect(codesOf(await check(project))).toEqual(['checkpoint_mismatch', 'checkpoint_missing']);
});

test('a history rewritten with every hash mended is caught by its signatures and its checkpoint', async () => {
  const project = await checkpointedProject();
  const entries = await asSuperuser(
    project,
    'SELECT * FROM chain_entries WHERE MINE AND sequence_number >= 8 ORDER BY sequence_number',
  );
  entries[0].payload_json.model = 'another';
  let { prev_hash } = entries[0];
  for (const { payload_json, ...entry } of entries) {
    const event_id = committedEventId(portablePrimitives, 'forged', canonicalJson(payload_json));
    const hash = recordHash(portablePrimitives, {
      ...entry,
      event_id,
      prev_hash,
      created_at: entry.created_at.toISOString(),
    });
    await asSuperuser(
      project,
      'UPDATE chain_entries SET (event_id, payload_json, prev_hash, record_hash) = ($2, $3, $4, $5) WHERE MINE AND sequence_number = $1',
      [entry.sequence_number, event_id, payload_json, prev_hash, hash],
    );
    prev_hash = hash;
  }
  await asSuperuser(project, 'UPDATE chain_heads SET record_hash = $1 WHERE MINE', [prev_hash]);

  expect(codesOf(await check(project))).toEqual(['checkpoint_mismatch', 'closure_invalid']);
  const { body } = await project.admin.get('/v1/audit/checkpoints/verify');
  expect(body.checks.filter(({ ok }) => !ok).map(({ name }) => name)).toEqual(['chain']);
});

test('an export discloses damage under its signature, and the same damage raises one alarm', async () => {
  const project = await checkpointedProject();
  await asSuperuser(project, 'DELETE FROM chain_entries WHERE MINE AND sequence_number = 3');
  const damage = { ok: false, problems: [{ code: 'entry_missing', sequence_number: 3 }] };

  const { bundle, manifest, verify } = await exportEvidence(project.admin);
  expect([bundle.chain_integrity, manifest.chain_integrity]).toMatchObject([damage, damage]);
  expect(await verify()).toMatchObject({ code: 1 });
  const csv = await exportEvidence(project.admin, { format: 'csv' }, { chain: false });
  expect(csv.manifest.chain_integrity).toMatchObject(damage);
  expect(await check(project)).toMatchObject(damage);
  expect(await alarms(project)).toMatchObject([
    { severity: 'critical', payload_json: { found_by: 'export', code: 'entry_missing', sequence_number: 3 } },
  ]);

  const elsewhere = await exportEvidence(project.admin, { filters: { decision_type: 'deny' } });
  expect(await elsewhere.verify()).toMatchObject({ code: 0 });
});

test('rows edited past reading do not stop an export from saying so', async () => {
  const project = await checkpointedProject();
  await asSuperuser(
    project,
    `UPDATE permits SET signed = 'null' WHERE MINE AND sequence_number = 9;
     UPDATE chain_entries SET payload_json = 'null' WHERE MINE AND sequence_number = 2`,
  );
  const request = { export_type: 'incident_evidence', format: 'jsonl' };
  const { manifest } = await exportEvidence(project.admin, request, { chain: false });
  expect(codesOf(manifest.chain_integrity)).toEqual(['payload_altered', 'permit_altered']);
});

test("a permit's signed bundle and a checkpoint each disclose the damage that they cover", async () => {
  const project = await checkpointedProject();
  const permitId = await project.call();
  await asSuperuser(
    project,
    `UPDATE chain_entries SET severity = 'critical' WHERE MINE AND sequence_number = 11`,
  );

  const { checkpoint } = await succeeded(project.admin.post('/v1/integrity/checkpoints'));
  expect(checkpoint.chain_integrity).toEqual({ ok: false, first_sequence_number: 9, problem_count: 1 });
  expect(await alarms(project)).toMatchObject([
    { payload_json: { found_by: 'checkpoint', sequence_number: 11 } },
  ]);
  const { manifest } = await succeeded(project.admin.get(`/v1/permits/${permitId}/bundle?signed=true`));
  expect(codesOf(manifest.chain_integrity)).toEqual(['entry_altered']);
});

test('a key that the superuser plants is not published', async () => {
  await sql(
    `INSERT INTO signing_keys (key_id, purpose, public_key, sealed_seed, valid_from, valid_to)
     SELECT 'planted', purpose, public_key, sealed_seed, 'epoch', 'epoch' FROM signing_keys LIMIT 1`,
    [],
    env.DATABASE_URL,
  );
  expect((await owner.get('/v1/compliance/keys')).body.keys).toHaveLength(3);
});
