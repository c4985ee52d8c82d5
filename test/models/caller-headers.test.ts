import { expect, test } from 'vitest';
import { governed } from '../support/calls.js';
import { succeeded } from '../support/client.js';
import { chatRequest } from '../support/upstream.js';
import { TARGETS, serve } from './any-model/agents.js';

const LITE = { 'x-openai-internal-codex-responses-lite': 'true' };
const OF_THE_BODY = { ...LITE, 'x-codex-beta-features': 'remote_compaction_v2' };
const SENT = { ...OF_THE_BODY, 'x-codex-exclude': 'tools', 'x-codex-window-id': 'w:0' };
const REQUEST = { model: 'gpt-4o-mini', input: 'Hi' };

const seenBy = ({ calls }) =>
  calls.map(({ headers }) => Object.fromEntries(Object.entries(headers).filter(([name]) => name in SENT)));

test('the headers that describe a Responses body go wherever that body does, and nowhere else', async () => {
  const { client, project, upstream } = await governed();
  const [azure, responses] = [
    await serve(project, { provider: 'azure', model: 'm' }),
    await serve(project, { ...TARGETS.responses, provider: 'own' }),
  ];

  await succeeded(client.post('/v1/proxy/openai/v1/responses', REQUEST, SENT));
  await succeeded(client.post('/v1/responses', { ...REQUEST, model: 'claude-haiku-4-5' }, SENT));
  await succeeded(client.post('/v1/chat/completions', chatRequest(), SENT));
  await succeeded(client.post('/v1/responses', { ...REQUEST, model: azure.model }, SENT));
  await succeeded(client.post('/v1/chat/completions', chatRequest({ model: responses.model }), SENT));

  expect([upstream, azure, responses].map(seenBy)).toEqual([[OF_THE_BODY, {}, {}], [OF_THE_BODY], [{}]]);
});

test('only a header that is passed on makes a request another one', async () => {
  const { client } = await governed();
  const repeats = async (terms) => {
    const replies = [];
    for (const headers of [{}, { 'x-codex-window-id': 'w:1' }, LITE])
      replies.push(await client.post('/v1/responses', REQUEST, { ...terms, ...headers }));
    return replies;
  };

  const cached = await repeats({ 'x-keel-cache-seconds': '60' });
  const keyed = await repeats({ 'idempotency-key': 'once' });

  expect(cached.map(({ headers }) => headers.get('x-keel-cache'))).toEqual(['miss', 'hit', 'miss']);
  expect(keyed.map(({ status }) => status)).toEqual([200, 200, 409]);
});
