import { once } from 'node:events';
import { expect, test } from 'vitest';
import { newInstallation } from '../support/database.js';
import { Scene, startServer } from '../support/faults.js';
import { startRedis } from '../support/redis.js';

async function onRedis() {
  const { redis, port, url } = await startRedis();
  const scene = await Scene.open({ ...(await newInstallation()), REDIS_URL: url });
  await scene.jobEnds(await scene.submitJob(), 'completed');
  return { scene, port, redis };
}

const kill = (child) => child.kill('SIGKILL') && once(child, 'close');

test('a job accepted while Redis is down runs once when an empty Redis comes back', async () => {
  const { scene, port, redis } = await onRedis();
  await kill(redis);
  const job = await scene.submitJob();
  await expect(startServer(scene.env)).rejects.toThrow('Cannot connect to Redis');
  expect((await scene.as('admin').get(`/v1/jobs/${job}`)).body.status).toBe('queued');
  await startRedis(port);
  await scene.jobEnds(job, 'completed');
  expect(scene.upstream.calls).toHaveLength(2);
  await scene.audit();
  expect((await scene.server.stop()).code).toBe(0);
});

test.each([
  ['down', kill],
  ['frozen', (child) => child.kill('SIGSTOP')],
])('a server serves and stops while Redis is %s, and the next one runs its jobs', async (_, breakRedis) => {
  const { scene, port, redis } = await onRedis();
  await breakRedis(redis);
  const job = await scene.submitJob();
  expect((await scene.call()).status).toBe(200);
  expect((await scene.server.stop()).code).toBe(0);
  await kill(redis);
  await startRedis(port);
  await scene.restart();
  await scene.jobEnds(job, 'completed');
  expect(scene.upstream.calls).toHaveLength(3);
  await scene.audit();
});
