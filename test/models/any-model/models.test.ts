import { beforeAll, expect, it } from 'vitest';
import { Client, succeeded } from '../../support/client.js';
import { ALWAYS, createProject } from '../../support/project.js';
import { serve } from './agents.js';
import { anthropic, google, openAi } from './clients.js';

const LAB = { provider: 'lab', settings: { models: ['org/small', 'large'] } };
const ALLOWED = ['gpt-4o-mini', 'gpt-not-in-any-list', 'claude-haiku-4-5', 'org/small'];
const LISTED = ['fast', 'smart', 'lab/org/small', 'openai/gpt-4o-mini', 'openai/gpt-not-in-any-list'];

const idsFor = async (client) => (await succeeded(client.get('/v1/models'))).data.map(({ id }) => id);

async function all(pages) {
  const items = [];
  for await (const item of await pages) items.push(item);
  return items;
}

let project;
beforeAll(async () => {
  project = await createProject();
  const { id, owner } = project;
  const define = (name, model) =>
    succeeded(
      owner.put(`/v1/projects/${id}/virtual-models/${name}`, { targets: [{ provider: 'openai', model }] }),
    );
  // Nothing is called here, so nothing needs to listen.
  const base_url = 'http://127.0.0.1:1';
  await project.useProvider('openai', base_url);
  await succeeded(owner.put(`/v1/projects/${id}/providers/lab/key`, { base_url, ...LAB.settings }));
  await succeeded(
    owner.post('/v1/control-plane/aliases', { alias: 'fast', provider: 'lab', model_id: 'org/small' }),
  );
  await define('smart', 'gpt-4o-mini');
  await define('forbidden', 'gpt-5');
  await project.addPolicy({ if: ALWAYS, action: 'deny_if_model_not_in', params: { allowed: ALLOWED } });
});

it('lists to each SDK the names that policy allows, at providers that have a key', async () => {
  const { client } = project;

  expect((await all(openAi(client).models.list())).map(({ id }) => id)).toEqual(LISTED);
  expect((await all(anthropic(client).models.list())).map(({ display_name }) => display_name)).toEqual(
    LISTED,
  );
  expect((await all(google(client).models.list())).map(({ name }) => name)).toEqual(
    LISTED.map((id) => `models/${id}`),
  );
});

it('gets one model, or says that the key has no such model', async () => {
  const { client } = project;

  expect(await openAi(client).models.retrieve('lab/org/small')).toMatchObject({
    id: 'lab/org/small',
    owned_by: 'lab',
  });
  expect(await google(client).models.get({ model: 'smart' })).toMatchObject({ name: 'models/smart' });
  await expect(anthropic(client).models.retrieve('forbidden')).rejects.toMatchObject({ status: 404 });
});

it("lists a provider's own ids on its proxy route", async () => {
  const proxied = new Client(`${project.client.url}/v1/proxy/openai`, project.client.token);

  expect(await idsFor(proxied)).toEqual(['gpt-4o-mini', 'gpt-not-in-any-list']);
});

it("follows rules about the key's subject, and hides what a money limit could not price", async () => {
  const own = await createProject();
  await serve(own, { provider: 'anthropic' });
  await serve(own, LAB);
  const intern = await own.key('agent', { subject: { type: 'user', id: 'intern' } });
  const opusForInterns = [
    { field: 'subject.id', op: 'eq', value: 'intern' },
    { field: 'model', op: 'contains', value: 'opus' },
  ];
  await own.addPolicy({ if: { all: opusForInterns }, action: 'deny' });

  expect(await idsFor(own.client)).toEqual(
    expect.arrayContaining(['anthropic/claude-opus-4-5', 'lab/large']),
  );
  expect(await idsFor(intern)).toEqual((await idsFor(own.client)).filter((id) => !id.includes('opus')));

  await own.addPolicy({
    if: ALWAYS,
    action: 'deny_if_cost_exceeds',
    params: { window: 'daily', cap_micros: 1000 },
  });
  expect((await idsFor(own.client)).filter((id) => /lab|haiku-4-5/.test(id))).toEqual([
    'anthropic/claude-haiku-4-5',
  ]);
});
