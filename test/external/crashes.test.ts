import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { newInstallation } from '../support/database.js';
import { eventually } from '../support/evidence.js';
import { Scene, embeddedPostgres, holdAnswers, whileCalling } from '../support/faults.js';
import { temporaryFolder } from '../support/processes.js';
import { seeded } from '../support/seeded.js';
import { COST_MICROS, answerChat } from '../support/upstream.js';

test('kill -9 at each step of a call loses nothing, and charges a call that may have been sent at its hold', async () => {
  const scene = await Scene.behindProxy();
  const { network, upstream } = scene;
  const crashDuring = async (step, reached) => {
    const call = scene.call();
    await reached;
    await scene.server.stop('SIGKILL');
    expect((await call).status, step).toBe('lost');
    await scene.restart();
  };

  await crashDuring('before the decision', network.trapCommit('before', 'permit.evaluated'));
  expect(await scene.endings()).toEqual([]);
  await crashDuring('after the decision', network.trapCommit('after', 'permit.evaluated'));
  expect(upstream.calls).toEqual([]);

  const held = holdAnswers(scene);
  const stream = await scene.begin({ stream: true });
  await crashDuring('at the provider, and in a stream', held.reached(2));
  await expect(stream.text()).rejects.toThrow();

  scene.answer = answerChat;
  await crashDuring('before the settlement', network.trapCommit('before', 'execution.completed'));
  await crashDuring('after the settlement', network.trapCommit('after', 'execution.completed'));

  await scene.expireHolds();
  await scene.audit();
  expect(await scene.endings()).toEqual([
    ...Array(4).fill(['missing_closure', 'its hold']),
    ['closed', COST_MICROS],
  ]);
  expect(upstream.calls).toHaveLength(4);
});

test('kill -9 at random under load loses no permit that anyone saw', async () => {
  const scene = await Scene.open(await newInstallation());
  const random = seeded('crashes');
  await whileCalling(scene, async () => {
    for (let crash = 0; crash < 4; crash++) {
      await scene.afterCalls(20);
      await sleep(random.below(200));
      await scene.server.stop('SIGKILL');
      await scene.restart();
    }
    await scene.afterCalls(20);
  });
  await scene.expireHolds();
  await scene.audit();
  const closed = (await scene.endings()).filter(([status]) => status === 'closed');
  expect(closed.length).toBeGreaterThanOrEqual(scene.answered);
});

test('the embedded Postgres comes back by itself after kill -9, and every call is charged what it cost', async () => {
  const folder = temporaryFolder();
  const scene = await Scene.open({ KEEL_DATA_DIR: folder });
  scene.databaseUrl = embeddedPostgres(folder).url;

  await whileCalling(scene, async () => {
    for (let crash = 0; crash < 2; crash++) {
      await scene.afterCalls(20);
      const { pid } = embeddedPostgres(folder);
      process.kill(pid, 'SIGKILL');
      await eventually(() =>
        expect(embeddedPostgres(folder)).toMatchObject({
          pid: expect.toSatisfy((now) => now !== pid),
          state: 'ready',
        }),
      );
    }
    await scene.afterCalls(20);
  });
  await scene.jobEnds(await scene.submitJob(), 'completed');
  await scene.audit();
  expect([...scene.statuses].sort()).toEqual([200, 503]);
  const charged = (await scene.endings()).reduce((sum, [, cost]) => sum + cost, 0);
  expect(charged).toBe(scene.upstream.calls.length * COST_MICROS);
  expect((await scene.server.stop()).code).toBe(0);
});
