import { expect, onTestFinished, test } from 'vitest';
import { succeeded } from '../../support/client.js';
import { newInstallation, sql } from '../../support/database.js';
import { eventually, exportEvidence } from '../../support/evidence.js';
import { gatedAnswer, jobProject } from '../../support/jobs.js';
import { startKeel } from '../../support/processes.js';
import { signIn } from '../../support/project.js';

// Each test has an installation of its own, or the shared server would take its jobs.
async function start(env) {
  const server = await startKeel({ KEEL_JOB_CONCURRENCY: '1', ...env });
  onTestFinished(() => server.stop('SIGKILL'));
  return server;
}

const permitOf = (reader, job) => succeeded(reader.get(`/v1/permits/${job.permit_id}`));

test('after kill -9 and the loss of the queue, a job under way is not run again and the waiting ones run once', async () => {
  const env = await newInstallation();
  const first = await start(env);
  const { open, answer } = gatedAnswer();
  const { admin, key, upstream, submit, jobRequest, until } = await jobProject({
    owner: await signIn(first.url),
    answer,
  });
  const underWay = await submit();
  await eventually(() => expect(upstream.calls).toHaveLength(1));
  const [waiting, doomedKey] = [await submit(), await key('client')];
  const ofRevokedKey = await succeeded(doomedKey.post('/v1/jobs', jobRequest()));
  const outlived = await submit();
  await sql(
    'UPDATE permit_states SET hold_expires_at = now() WHERE permit_id = $1',
    [outlived.permit_id],
    env.DATABASE_URL,
  );
  await succeeded(admin.post(`/v1/api-keys/${doomedKey.id}/revoke`));
  // A hold that runs out while its job is still in the queue is given back.
  await eventually(async () => expect((await permitOf(admin, outlived)).status).toBe('closed'));
  expect((await permitOf(admin, outlived)).actual_cost_usd_micros).toBe(0);

  await first.stop('SIGKILL');
  open();
  await sql('DROP SCHEMA bullmq CASCADE', [], env.DATABASE_URL);
  const reader = admin.at((await start(env)).url);
  await until(waiting, { status: 'completed' }, reader);
  await until(outlived, { status: 'failed' }, reader);
  await until(ofRevokedKey, { status: 'failed', error: { code: 'unauthorized' } }, reader);
  expect(await permitOf(reader, ofRevokedKey)).toMatchObject({
    actual_cost_usd_micros: 0,
    closure_status: 'dispatch_error',
  });

  // Nobody can know that its worker is dead until the call's time limit has passed.
  await until(underWay, { status: 'processing' }, reader);
  await sql('UPDATE jobs SET due_at = now() WHERE id = $1', [underWay.job_id], env.DATABASE_URL);
  await until(underWay, { status: 'failed', error: { code: 'worker_lost' } }, reader);
  const permit = await permitOf(reader, underWay);
  expect(permit).toMatchObject({
    closure_status: 'missing_closure',
    actual_cost_usd_micros: permit.projected_cost.amount_micros,
  });
  expect(upstream.calls).toHaveLength(2);
  expect((await (await exportEvidence(reader)).verify()).code).toBe(0);
});

test('a job that waits too long fails free of charge, content expires, and a shutdown finishes the job under way', async () => {
  const env = { ...(await newInstallation()), KEEL_JOB_QUEUE_SECONDS: '4', KEEL_JOB_RETENTION_SECONDS: '1' };
  const server = await start(env);
  const { open, answer } = gatedAnswer();
  const { admin, upstream, submit, until } = await jobProject({ owner: await signIn(server.url), answer });
  const underWay = await submit();
  await eventually(() => expect(upstream.calls).toHaveLength(1));
  const starved = await submit({}, { metadata: { kept: false } });
  await until(starved, { status: 'failed', error: { code: 'job_expired' } });
  expect((await permitOf(admin, starved)).actual_cost_usd_micros).toBe(0);
  expect((await until(starved, { content_expired: true })).metadata).toEqual({});

  const stopped = server.stop();
  await eventually(() => expect(fetch(`${server.url}/readyz`)).rejects.toThrow());
  open();
  expect((await stopped).code).toBe(0);
  expect(await sql('SELECT status FROM jobs WHERE id = $1', [underWay.job_id], env.DATABASE_URL)).toEqual([
    { status: 'completed' },
  ]);
  expect(upstream.calls).toHaveLength(1);
});
