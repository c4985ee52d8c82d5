import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { succeeded } from '../support/client.js';
import { newInstallation, sql } from '../support/database.js';
import { eventually } from '../support/evidence.js';
import { Scene, embeddedPostgres, holdAnswers, preloading, whileCalling } from '../support/faults.js';
import { temporaryFolder } from '../support/processes.js';
import { seeded } from '../support/seeded.js';
import { COST_MICROS, answerChat, chatRequest } from '../support/upstream.js';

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

test("kill -9 of a job's worker charges that job at its hold, and the one behind it runs once", async () => {
  const scene = await Scene.open({ ...(await newInstallation()), KEEL_JOB_CONCURRENCY: '1' });
  const held = holdAnswers(scene);
  const underWay = await scene.submitJob();
  await held.reached(1);
  const waiting = await scene.submitJob();
  await scene.server.stop('SIGKILL');
  held.open();

  await scene.restart();
  await scene.jobEnds(waiting, 'completed');
  // Nobody can know that its worker is dead until the call's time limit has passed.
  await sql('UPDATE jobs SET due_at = now() WHERE id = $1', [underWay], scene.databaseUrl);
  await scene.jobEnds(underWay, 'failed');
  await scene.audit();
  expect(await scene.endings()).toEqual([
    ['missing_closure', 'its hold'],
    ['closed', COST_MICROS],
  ]);
  expect(scene.upstream.calls).toHaveLength(2);
});

test('a throw between taking the hold and sending the call gives the hold back', async () => {
  const scene = await Scene.open({ ...(await newInstallation()), ...preloading('broken-signer') });
  const { owner, client, id } = scene.project;
  const aws = { raw_key: 'stand-in-secret', access_key_id: 'STANDIN', region: 'us-east-1' };
  await succeeded(
    owner.put(`/v1/projects/${id}/providers/bedrock/key`, { ...aws, base_url: scene.upstream.url }),
  );
  const price = {
    provider: 'bedrock',
    model: 'm',
    usd_micros: { per_million_tokens: { input: 1e6, output: 1e6 } },
  };
  await succeeded(owner.put(`/v1/projects/${id}/prices`, price));

  const { status } = await client.post(
    '/v1/chat/completions',
    chatRequest({ model: 'bedrock/m', max_tokens: 500 }),
  );
  expect(status).toBe(502);
  expect(scene.upstream.calls).toEqual([]);
  await scene.audit();
  expect(await scene.endings()).toEqual([['dispatch_error', 0]]);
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
