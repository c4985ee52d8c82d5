import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startBucket } from '../../support/bucket.js';
import { succeeded } from '../../support/client.js';
import { newInstallation, sql } from '../../support/database.js';
import { eventually, exportEvidence, verifyFiles } from '../../support/evidence.js';
import { governedProject } from '../../support/history.js';
import { startKeel, temporaryFolder } from '../../support/processes.js';
import { createProject, signIn } from '../../support/project.js';

const CHECKPOINTS = '/v1/integrity/checkpoints';

let env, bucket, replicas, owner;
beforeAll(async () => {
  bucket = await startBucket();
  const anchors = { ...bucket.env, KEEL_CHECKPOINT_DIR: temporaryFolder() };
  env = { ...(await newInstallation()), ...anchors, KEEL_CHECKPOINT_INTERVAL_SECONDS: '1' };
  replicas = await Promise.all([startKeel(env), startKeel(env)]);
  owner = await signIn(replicas[0].url);
});
afterAll(async () => {
  await Promise.all(replicas.map((replica) => replica.stop()));
  bucket.close();
});

const list = async (project) => (await succeeded(project.admin.get(CHECKPOINTS))).items;
const headOf = async ({ id }) =>
  (await sql('SELECT sequence_number::int FROM chain_heads WHERE project_id = $1', [id], env.DATABASE_URL))[0]
    .sequence_number;

/** The checkpoint that covers all that has happened, once it is as `state` says. */
const settled = (project, state = { anchor_status: 'anchored' } as object) =>
  eventually(async () => {
    const [latest] = await list(project);
    expect(latest).toMatchObject({ ...state, sequence_number: (await headOf(project)) - 1 });
    return latest;
  });

test('the schedule signs and publishes the head, and an export proves that it passes through it', async () => {
  const project = await governedProject(owner);
  await project.call();
  const { checkpoint, checkpoint_id, published_to } = await settled(project);

  expect(published_to).toEqual(['folder', 'bucket']);
  const name = readdirSync(join(env.KEEL_CHECKPOINT_DIR, project.id)).sort().at(-1);
  const file = join(env.KEEL_CHECKPOINT_DIR, project.id, name);
  const copies = [readFileSync(file, 'utf8'), bucket.objects.get(`${project.id}/${name}`)];
  expect(copies.map((text) => JSON.parse(text))).toEqual([checkpoint, checkpoint]);
  expect((await project.owner.get(`${CHECKPOINTS}/${checkpoint_id}`)).body).toEqual(checkpoint);
  expect(await verifyFiles(owner, {}, ['checkpoint', '--checkpoint-file', file])).toMatchObject({ code: 0 });
  expect((await owner.get('/v1/integrity/checkpoint-public-key')).body.key_id).toBe(checkpoint.key_id);

  const { bundle, verify } = await exportEvidence(project.admin);
  expect(bundle.checkpoints).toContainEqual(checkpoint);
  expect(await verify('--checkpoint', file)).toMatchObject({ code: 0 });

  const verified = () =>
    succeeded(project.owner.get(`/v1/audit/checkpoints/verify?checkpoint_id=${checkpoint_id}`));
  expect(await verified()).toMatchObject({ ok: true, checks: { length: 4 } });
  writeFileSync(file, JSON.stringify({ ...checkpoint, computed_at: '2020-01-01T00:00:00Z' }));
  expect((await verified()).checks.filter(({ ok }) => !ok)).toMatchObject([{ name: 'folder' }]);
});

test('an idle project stops growing, and two replicas sign no head twice', async () => {
  const [idle, busy] = await Promise.all([createProject(owner), governedProject(owner)]);
  const { sequence_number } = await settled(idle);
  for (let round = 0; round < 3; round++) {
    await busy.permit('u');
    await settled(busy);
  }

  expect(await headOf(idle)).toBe(sequence_number + 1);
  const heads = (await list(busy)).map((each) => each.sequence_number);
  expect(heads).toEqual([...new Set(heads)]);
});

test('a bucket that is down delays neither calls nor the folder, and is retried', async () => {
  bucket.down = true;
  const project = await governedProject(owner);
  await project.call();
  await settled(project, {
    anchor_status: 'pending',
    published_to: ['folder'],
    anchor_error: expect.stringContaining('503 (SlowDown)'),
  });
  expect((await project.admin.get('/v1/audit/integrity')).body).toMatchObject({
    ok: true,
    unreachable_stores: ['bucket'],
  });

  bucket.down = false;
  await settled(project, {
    anchor_status: 'anchored',
    published_to: ['folder', 'bucket'],
    anchor_error: null,
  });
});

test('the bucket alone shows that checkpoints were removed, however many pages it lists', async () => {
  const project = await createProject(owner);
  for (let count = 0; count < 3; count++) await succeeded(project.owner.post(CHECKPOINTS));
  await eventually(async () =>
    expect((await list(project)).filter((each) => each.anchor_status !== 'anchored')).toEqual([]),
  );
  const ids = (await list(project)).map((each) => each.checkpoint_id).reverse();
  rmSync(join(env.KEEL_CHECKPOINT_DIR, project.id), { recursive: true });
  await sql('DELETE FROM checkpoints WHERE id = ANY($1)', [ids], env.DATABASE_URL);

  const { problems } = await succeeded(project.admin.get('/v1/audit/integrity'));
  expect(problems.map(({ message }) => message)).toEqual(
    ids.map((id) => `Checkpoint ${id} was published, but is not in the database.`),
  );
});

test("with no store a checkpoint says so, and is its own project's alone", async () => {
  const [mine, theirs] = await Promise.all([createProject(), createProject()]);
  expect((await mine.admin.get('/v1/audit/checkpoints/verify')).status).toBe(404);
  const { status, body } = await mine.admin.post(CHECKPOINTS);
  expect([status, body.anchor_status, Object.keys(body.checkpoint.chain_heads)]).toEqual([
    201,
    'none',
    [`project:${mine.id}`],
  ]);
  expect((await theirs.admin.get(`${CHECKPOINTS}/${body.checkpoint_id}`)).status).toBe(404);
});
