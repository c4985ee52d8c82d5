import { rmSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { fakes } from '../../../bench/firewall/fakes.js';
import { governed, permitOf } from '../../support/calls.js';
import { Client, succeeded } from '../../support/client.js';
import { exportEvidence } from '../../support/evidence.js';
import { startKeel, temporaryFolder } from '../../support/processes.js';
import { createProject, signIn } from '../../support/project.js';
import { chatRequest } from '../../support/upstream.js';

const RELAXED = {
  KEEL_FIREWALL_EXEMPT: 'ssn_like',
  KEEL_FIREWALL_RECORD_ONLY: 'credit_card_like, url_domain_risky',
};
const EXCEPTIONS = { exempt: ['ssn_like'], record_only: ['credit_card_like', 'url_domain_risky'] };

test("the operator's exceptions govern calls, and each chain records when they begin and end", async () => {
  const KEEL_DATA_DIR = temporaryFolder();
  let server;
  onTestFinished(async () => {
    await server?.stop();
    rmSync(KEEL_DATA_DIR, { recursive: true });
  });
  const restart = async (env) => {
    await server?.stop();
    server = undefined;
    server = await startKeel({ KEEL_DATA_DIR, ...env });
  };
  const now = ({ token }) => new Client(server.url, token);
  const changesOf = async ({ admin }) => {
    const evidence = await exportEvidence(now(admin));
    expect((await evidence.verify()).code).toBe(0);
    return evidence.bundle.chain_entries
      .filter(({ event_type }) => event_type === 'policy.firewall_baseline_changed')
      .map(({ payload_json: { exempt, record_only } }) => ({ exempt, record_only }));
  };

  await restart({});
  const { project, upstream } = await governed({ owner: await signIn(server.url) });
  const say = (content) =>
    now(project.client).post('/v1/proxy/openai', chatRequest({ messages: [{ role: 'user', content }] }));
  const numbers = `${fakes.ssn('a')} and ${fakes.visa('a')}`;

  await restart(RELAXED);
  const later = await createProject(await signIn(server.url));
  const reply = await say(numbers);
  expect([reply.status, reply.headers.get('x-keel-warning')]).toEqual([200, 'firewall.recorded']);
  expect(upstream.calls[0].json.messages[0].content).toBe(numbers);
  expect(
    (await permitOf(now(project.client), reply)).permit_decision.resource_attributes_json.facts.firewall,
  ).toEqual({
    blocked: false,
    ...EXCEPTIONS,
    recorded: [{ rule_id: 'credit_card_like', field: 'messages[0].content', fields: 1 }],
  });
  expect((await say(`${numbers} ${fakes.github('a')}`)).status).toBe(403);
  const { items } = await succeeded(now(project.admin).get(`/v1/projects/${project.id}/firewall`));
  expect(items.filter(({ action }) => action !== 'block').map(({ id, action }) => `${id} ${action}`)).toEqual(
    ['ssn_like exempt', 'credit_card_like record', 'url_domain_risky record'],
  );

  await restart(RELAXED);
  await restart({});
  expect((await say(numbers)).status).toBe(403);
  for (const each of [project, later])
    expect(await changesOf(each)).toEqual([EXCEPTIONS, { exempt: [], record_only: [] }]);

  await expect(restart({ KEEL_FIREWALL_EXEMPT: 'all' })).rejects.toThrow(/KEEL_FIREWALL_EXEMPT names "all"/);
});
