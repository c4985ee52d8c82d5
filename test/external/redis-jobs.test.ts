import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { newInstallation } from '../support/database.js';
import { jobProject } from '../support/jobs.js';
import { startKeel } from '../support/processes.js';
import { signIn } from '../support/project.js';
import { startRedis } from '../support/redis.js';

async function onRedis() {
  const { redis, port, url } = await startRedis();
  const env = { ...(await newInstallation()), REDIS_URL: url };
  const start = async () => {
    const server = await startKeel(env);
    onTestFinished(() => server.stop('SIGKILL'));
    return server;
  };
  const server = await start();
  const project = await jobProject({ owner: await signIn(server.url) });
  await project.until(await project.submit(), { status: 'completed' });
  return { ...project, port, redis, server, start };
}

const kill = (child) => child.kill('SIGKILL') && once(child, 'close');

test('a job accepted while Redis is down runs once when an empty Redis comes back', async () => {
  const { port, redis, server, upstream, submit, until } = await onRedis();
  await kill(redis);
  const job = await submit();
  expect(job.status).toBe('queued');
  await startRedis(port);
  await until(job, { status: 'completed' });
  expect(upstream.calls).toHaveLength(2);
  expect((await server.stop()).code).toBe(0);
});

test.each([
  ['down', kill],
  ['frozen', (child) => child.kill('SIGSTOP')],
])('a server stops while Redis is %s, and the next one runs its jobs', async (_, breakRedis) => {
  const { port, redis, server, admin, upstream, start, submit, until } = await onRedis();
  await breakRedis(redis);
  const job = await submit();
  expect((await server.stop()).code).toBe(0);
  await kill(redis);
  await startRedis(port);
  await until(job, { status: 'completed' }, admin.at((await start()).url));
  expect(upstream.calls).toHaveLength(2);
});
