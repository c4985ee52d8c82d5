import { randomBytes } from 'node:crypto';
import { copyFileSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, inject, test } from 'vitest';
import {
  applyMigration,
  knownMigrations,
  prepareToMigrate,
} from '../../dist/apps/api/src/platform/database/migrate.js';
import { succeeded } from '../support/client.js';
import { connected, newInstallation, sql } from '../support/database.js';
import { Scene, embeddedPostgres, startServer, whileCalling } from '../support/faults.js';
import { callTool } from '../support/mcp/registry.js';
import { serveMcp } from '../support/mcp/servers.js';
import { KEEL, OWNER, run, temporaryFolder } from '../support/processes.js';
import { createProject, signIn } from '../support/project.js';

const keel = (env, ...args) => run(KEEL, args, { env });
const newFile = () => join(temporaryFolder(), 'keel 1.backup');
const refusal = (words) => ({ code: 1, stderr: expect.stringMatching(new RegExp(`^keel: .*${words}.*\n$`)) });
const tablesOf = async ({ DATABASE_URL }) =>
  (await sql(`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`, [], DATABASE_URL)).map(
    (row) => row.tablename,
  );

async function contentsOf(env) {
  const tables = (await tablesOf(env)).filter((name) => name !== '_prisma_migrations');
  const rows = tables.map((name) => `SELECT '${name}' || t::text AS row FROM ${name} t`).join(' UNION ALL ');
  return sql(`${rows} ORDER BY 1`, [], env.DATABASE_URL);
}

test('a backup taken under load restores into another data folder, where calls go on and evidence verifies', async () => {
  const [from, to] = [{ KEEL_DATA_DIR: temporaryFolder() }, { KEEL_DATA_DIR: temporaryFolder() }];
  const scene = await Scene.open(from);
  const file = newFile();
  let seenBefore, sentBefore;
  const saved = await whileCalling(scene, async () => {
    await scene.afterCalls(30);
    [seenBefore, sentBefore] = [new Set(scene.seenPermits), [...scene.upstream.calls]];
    return keel(from, 'backup', file);
  });
  expect(saved).toMatchObject({ code: 0, stdout: expect.stringContaining('master.key') });
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const masterKey = readFileSync(join(from.KEEL_DATA_DIR, 'master.key'), 'utf8').trim();
  expect(gunzipSync(readFileSync(file)).includes(masterKey)).toBe(false);
  await scene.server.stop();

  expect(await keel(to, 'restore', file)).toMatchObject(refusal('Copy master.key to'));
  expect(readdirSync(to.KEEL_DATA_DIR)).toEqual([]);
  copyFileSync(join(from.KEEL_DATA_DIR, 'master.key'), join(to.KEEL_DATA_DIR, 'master.key'));
  expect(await keel(to, 'restore', file)).toMatchObject({ code: 0 });

  await scene.restart(to);
  scene.databaseUrl = embeddedPostgres(to.KEEL_DATA_DIR).url;
  scene.seenPermits = seenBefore;
  scene.upstream.calls.splice(0, Infinity, ...sentBefore);
  expect((await scene.call()).status).toBe(200);
  await scene.expireHolds();
  await scene.audit();
});

test('every row comes back exactly, and a restore that is refused leaves the database empty', async () => {
  const [from, to] = [await newInstallation(), await newInstallation()];
  const scene = await Scene.open(from);
  const name = `tab\t line\n\\.\n \\N \u2028 "quoted" ${'é😀'.repeat(40)}`;
  await succeeded(scene.as('owner').post('/v1/projects', { name }));
  const tooled = await createProject(await signIn(scene.server.url));
  await serveMcp(tooled, 'shop', { instructions: name, authorization: 'Bearer a-stored-token' });
  await Promise.all(Array.from({ length: 40 }, () => scene.call()));
  await scene.audit();
  await scene.server.stop();
  const file = newFile();
  expect(await keel(from, 'backup', file)).toMatchObject({ code: 0 });
  expect(await keel(from, 'backup', file)).toMatchObject(refusal('is there already'));
  expect(await keel(to, 'backup', newFile())).toMatchObject(refusal('holds no installation'));
  expect(await keel(from, 'backup', join(file, 'inside'))).toMatchObject(refusal('Cannot back up'));

  const bytes = readFileSync(file);
  const text = gunzipSync(bytes).toString();
  const damaged = [
    [bytes.subarray(0, -100), 'cut short'],
    [bytes.subarray(0, -1), 'cut short'],
    [bytes.map((byte, at) => (at === bytes.length >> 1 ? byte ^ 1 : byte)), 'damaged'],
    [gzipSync(text.replace('Default', 'Defaulx')), 'checksum'],
    [gzipSync(text.slice(0, text.lastIndexOf('{"sha256"'))), 'its end is missing'],
    ['-- a SQL dump', 'is not a backup'],
    ['', 'is not a backup'],
  ];
  for (const [content, words] of damaged) {
    const path = newFile();
    writeFileSync(path, content);
    expect(await keel(to, 'restore', path)).toMatchObject(refusal(words));
  }
  expect(await keel(to, 'restore', newFile())).toMatchObject(refusal('Cannot read'));
  const KEEL_MASTER_KEY = randomBytes(32).toString('base64');
  expect(await keel({ ...to, KEEL_MASTER_KEY }, 'restore', file)).toMatchObject(
    refusal('does not open this backup'),
  );
  expect(await keel({}, 'restore', '--check', file)).toMatchObject({ code: 0 });
  expect(await tablesOf(to)).toEqual([]);

  expect(await keel(to, 'restore', file)).toMatchObject({ code: 0 });
  expect(await keel(to, 'restore', file)).toMatchObject(refusal('is not empty'));
  expect(await contentsOf(to)).toEqual(await contentsOf(from));
  const restored = { client: tooled.client.at((await startServer(to)).url) };
  expect((await callTool(restored, 'shop', 'echo')).status).toBe(200);
});

test('a backup of an older schema is restored and migrated, and one of a newer schema is refused', async () => {
  const [old, to] = [await newInstallation(), await newInstallation()];
  await connected(async (client) => {
    await prepareToMigrate(client);
    await applyMigration(client, knownMigrations()[0]);
    for (const [table, which] of [
      ['installation_secrets', 'true'],
      ['users', `email = '${OWNER.email}'`],
    ]) {
      const [{ rows }] = await sql(`SELECT json_agg(t)::text AS rows FROM ${table} t WHERE ${which}`);
      await client.query(`INSERT INTO ${table} SELECT * FROM json_populate_recordset(null::${table}, $1)`, [
        rows,
      ]);
    }
  }, old.DATABASE_URL);
  const [older, newer] = [newFile(), newFile()];
  expect(await keel(old, 'backup', older)).toMatchObject({ code: 0 });
  await sql(`UPDATE _prisma_migrations SET migration_name = '99990101000000_future'`, [], old.DATABASE_URL);
  expect(await keel(old, 'backup', newer)).toMatchObject({ code: 0 });

  expect(await keel(to, 'restore', newer)).toMatchObject(refusal('A newer Keel'));
  expect(await keel(to, 'restore', older)).toMatchObject({ code: 0 });
  expect((await tablesOf(to)).sort()).toEqual((await tablesOf(inject('keel').env)).sort());
  const { url } = await startServer({ ...to, KEEL_OWNER_PASSWORD: 'not the restored password' });
  expect((await (await signIn(url)).get('/v1/auth/me')).body.email).toBe(OWNER.email);
});
