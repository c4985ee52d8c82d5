import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { newInstallation } from '../support/database.js';
import { eventually } from '../support/evidence.js';
import { Scene, holdAnswers, startServer } from '../support/faults.js';
import { COST_MICROS } from '../support/upstream.js';

const stopsListening = ({ url }) => eventually(() => expect(fetch(`${url}/healthz`)).rejects.toThrow());

test('SIGTERM takes no new call, and lets those under way finish and settle through an outage', async () => {
  const scene = await Scene.behindProxy({ KEEL_SHUTDOWN_SECONDS: '3600' });
  const held = holdAnswers(scene);
  const underWay = [scene.call({ stream: true }), scene.call()];
  await held.reached(2);

  const stopped = scene.server.stop();
  await stopsListening(scene.server);
  scene.network.cut();
  held.open();
  expect(await Promise.all(underWay)).toMatchObject([
    { text: expect.stringContaining('[DONE]') },
    { status: 200 },
  ]);
  scene.network.mend();
  expect((await stopped).code).toBe(0);
  expect(await scene.endings()).toEqual(Array(2).fill(['closed', COST_MICROS]));

  await scene.restart();
  await scene.audit();
});

test('calls and jobs that outlast KEEL_SHUTDOWN_SECONDS are cut, told why, and settled', async () => {
  const scene = await Scene.open({ ...(await newInstallation()), KEEL_SHUTDOWN_SECONDS: '1' });
  const held = holdAnswers(scene);
  const [stream, whole] = [await scene.begin({ stream: true }), scene.call()];
  const job = await scene.submitJob();
  await held.reached(3);

  expect((await scene.server.stop()).code).toBe(0);
  expect(await stream.text()).toContain('This server stopped');
  expect(await whole).toMatchObject({ status: 503, text: expect.stringContaining('This server stopped') });
  expect((await scene.endings()).map(([status]) => status)).toEqual(Array(3).fill('timeout'));

  await scene.restart();
  await scene.jobEnds(job, 'failed');
  await scene.audit();
});

test('a connection on which nothing was ever sent does not keep the server from stopping', async () => {
  const server = await startServer(await newInstallation());
  const { hostname, port } = new URL(server.url);
  await once(
    connect(Number(port), hostname).on('error', () => {}),
    'connect',
  );
  const { code, stderr } = await server.stop();
  expect([code, stderr.includes('KEEL_SHUTDOWN_SECONDS have passed')]).toEqual([0, false]);
});
