import { expect, onTestFinished, test } from 'vitest';
import { succeeded } from '../../support/client.js';
import { connected, newInstallation, sql } from '../../support/database.js';
import { eventually, exportEvidence, saveExport } from '../../support/evidence.js';
import { governedProject } from '../../support/history.js';
import { startKeel } from '../../support/processes.js';
import { createProject, signIn } from '../../support/project.js';

const EXPORTS = '/v1/compliance/exports';

test('an export outlives kill -9, holds up no call meanwhile, and downloads from another replica', async () => {
  const env = await newInstallation();
  const doomed = await startKeel(env);
  onTestFinished(() => doomed.stop('SIGKILL'));
  const project = await governedProject(await signIn(doomed.url));
  const permitId = await project.call();

  const { export_id } = await connected(async (blocker) => {
    await blocker.query('BEGIN; LOCK TABLE export_chunks');
    const job = await succeeded(project.admin.post(`${EXPORTS}?include_chain_entries=true`));
    const waiting = "SELECT FROM pg_locks WHERE NOT granted AND relation = 'export_chunks'::regclass";
    await eventually(async () => expect((await blocker.query(waiting)).rowCount).toBe(1));
    expect((await project.admin.get(`${EXPORTS}/${job.export_id}`)).body).toMatchObject({
      status: 'running',
      manifest: null,
    });
    expect((await project.admin.get(job.download_url)).status).toBe(409);
    expect(await project.call()).toBeTruthy();
    await doomed.stop('SIGKILL');
    return job;
  }, env.DATABASE_URL);

  const survivor = await startKeel(env);
  onTestFinished(() => survivor.stop());
  const { bundle, verify } = await saveExport(project.admin.at(survivor.url), export_id);
  expect(bundle.records.map(({ permit }) => permit.id)).toEqual([permitId]);
  expect(await verify()).toMatchObject({ code: 0 });
  expect(await sql('SELECT DISTINCT run_id FROM export_chunks', [], env.DATABASE_URL)).toHaveLength(1);
});

test('an export that keeps being interrupted fails, says why, and leaves no bytes', async () => {
  const { admin } = await createProject();
  const { export_id, download_url } = (await exportEvidence(admin)).record;
  await sql(
    `UPDATE exports SET status = 'running', attempts = 5, run_after = 'epoch', manifest = NULL, completed_at = NULL WHERE id = $1`,
    [export_id],
  );

  await expect(saveExport(admin, export_id)).rejects.toThrow('interrupted 5 times');
  expect((await admin.get(download_url)).body.error.message).toContain('This export failed');
  expect((await admin.get(`${EXPORTS}?status=failed`)).body.items).toMatchObject([{ export_id }]);
  expect(await sql('SELECT FROM export_chunks WHERE export_id = $1', [export_id])).toEqual([]);
});

test('exports are listed newest first, in pages, and only an admin deletes one', async () => {
  const [{ admin, client }, stranger] = await Promise.all([createProject(), createProject()]);
  const older = (await exportEvidence(client)).record;
  const newer = (await exportEvidence(admin, { filters: { created_at_from: '2026-01-01' } })).record;
  expect(newer.filters).toEqual({ created_at_from: '2026-01-01T00:00:00.000Z' });

  const page = (await client.get(`${EXPORTS}?limit=1`)).body;
  expect(page.items).toEqual([newer]);
  expect((await client.get(`${EXPORTS}?cursor=${page.next_cursor}`)).body).toEqual({
    items: [older],
    next_cursor: null,
  });

  const path = `${EXPORTS}/${older.export_id}`;
  const tries = [stranger.admin.get(older.download_url), stranger.admin.delete(path), client.delete(path)];
  expect((await Promise.all(tries)).map(({ status }) => status)).toEqual([404, 404, 403]);
  expect((await admin.delete(path)).status).toBe(204);
  expect((await admin.get(path)).status).toBe(404);
  expect(await sql('SELECT FROM export_chunks WHERE export_id = $1', [older.export_id])).toEqual([]);
});

test('a request that could only be half met is refused, naming the field', async () => {
  const { admin } = await createProject();
  const cases = [
    ['export_type', { export_type: 'everything' }],
    ['format', { export_type: 'vanta_evidence', format: 'csv' }],
    ['include_chain_entries', { format: 'csv' }],
    ['filters.colour', { filters: { colour: 'red' } }],
    ['filters.period', { filters: { period: 'day' } }],
    ['filters.sample_size', { export_type: 'soc2_evidence', filters: { sample_size: 1001 } }],
    ['filters.created_at_from', { filters: { created_at_from: 'yesterday' } }],
    ['filters.created_at_to', { filters: { created_at_from: '2026-01-01', created_at_to: '2026-01-01' } }],
  ];
  for (const [field, request] of cases) {
    const { status, body } = await admin.post(`${EXPORTS}?include_chain_entries=true`, request);
    expect([status, body.error.field]).toEqual([400, field]);
  }
  expect((await admin.get(EXPORTS)).body.items).toEqual([]);
});
