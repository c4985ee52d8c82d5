import { expect, test } from 'vitest';
import { eventually } from '../support/evidence.js';
import { Scene, holdAnswers } from '../support/faults.js';
import { COST_MICROS } from '../support/upstream.js';

const PAID = ['closed', COST_MICROS];

const recovered = (scene) => eventually(async () => expect((await scene.call()).status).toBe(200));

test.each(['cut', 'stall'])(
  'with the database %s, requests get 503, an answer that is paid for is delivered, and service resumes',
  async (fault) => {
    const scene = await Scene.behindProxy();
    const { network, upstream, project } = scene;
    const held = holdAnswers(scene);
    const underWay = [scene.call(), scene.call({ stream: true })];
    await held.reached(2);

    network[fault]();
    held.open();
    const refused = await Promise.all([
      scene.call(),
      scene.call({ stream: true }),
      project.client.post('/v1/permits', project.permitRequest()),
      project.client.get('/v1/permits'),
      project.admin.post('/v1/api-keys', {}),
      project.owner.get('/v1/projects'),
      project.owner.get('/readyz'),
    ]);
    for (const { status, headers, text } of [...refused, await scene.call()])
      expect([status, headers.get('retry-after')], text).toEqual([503, '1']);
    expect((await project.owner.get('/healthz')).status).toBe(200);
    expect(await Promise.all(underWay)).toMatchObject([
      { status: 200 },
      { text: expect.stringContaining('[DONE]') },
    ]);
    expect(upstream.calls).toHaveLength(2);
    expect(await scene.endings()).toEqual([
      ['open', 0],
      ['open', 0],
    ]);

    network.mend();
    await recovered(scene);
    await scene.jobEnds(await scene.submitJob(), 'completed');
    await scene.audit();
    expect(await scene.endings()).toEqual(Array(4).fill(PAID));
  },
);

test('a connection lost during a commit duplicates nothing and charges nothing twice', async () => {
  const scene = await Scene.behindProxy();
  const { network } = scene;
  const losing = async (when, eventType, lose = (connection) => connection.sever()) => {
    const trapped = network.trapCommit(when, eventType);
    const call = scene.call();
    lose(await trapped);
    return (await call).status;
  };

  expect(await losing('before', 'permit.evaluated')).toBe(503);
  expect(await losing('after', 'permit.evaluated')).toBe(200);
  expect(await losing('before', 'execution.completed')).toBe(200);
  await eventually(async () => expect(await scene.endings()).toEqual([PAID, PAID]));
  expect(await losing('after', 'execution.completed')).toBe(200);

  // Here the server cannot even look up whether it committed.
  expect(await losing('after', 'permit.evaluated', network.cut)).toBe(503);
  network.mend();
  await recovered(scene);

  await scene.audit();
  expect(await scene.endings()).toEqual([PAID, PAID, PAID, ['dispatch_error', 0], PAID]);
  expect(scene.upstream.calls).toHaveLength(4);
});
