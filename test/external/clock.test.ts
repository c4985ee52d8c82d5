import { expect, test } from 'vitest';
import { succeeded } from '../support/client.js';
import { readEvidence } from '../support/counters.js';
import { newInstallation } from '../support/database.js';
import { eventually } from '../support/evidence.js';
import { Scene, preloading, whileCalling } from '../support/faults.js';
import { KEEL, run } from '../support/processes.js';

test('a clock that steps back breaks no chain and no key window', async () => {
  const env = await newInstallation();
  const scene = await Scene.open({ ...env, ...preloading('clock') });
  const rotate = async () => expect(await run(KEEL, ['keys', 'rotate'], { env })).toMatchObject({ code: 0 });
  const checkpoint = () => succeeded(scene.as('admin').post('/v1/integrity/checkpoints'));

  await scene.call();
  await rotate();
  await checkpoint();
  await whileCalling(scene, async () => {
    await scene.afterCalls(10);
    process.kill(scene.server.pid, 'SIGUSR2');
    await eventually(() => expect(scene.server.output.stdout).toContain('stepped back'));
    await scene.afterCalls(10);
  });
  await rotate();
  await scene.jobEnds(await scene.submitJob(), 'completed');
  await checkpoint();
  const { checked_at } = await succeeded(scene.as('admin').get('/v1/audit/integrity'));
  expect(Date.parse(checked_at)).toBeLessThan(Date.now() - 3_000_000);
  await scene.audit();

  await scene.server.stop();
  await scene.restart(env);
  await scene.call();
  await checkpoint();
  await scene.audit();
  expect([...scene.statuses]).toEqual([200]);
  const times = (await readEvidence(scene.project.id, env.DATABASE_URL)).entries.map(
    (each) => each.created_at,
  );
  expect(times).toEqual(times.toSorted());
});
