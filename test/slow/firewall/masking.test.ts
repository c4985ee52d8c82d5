import { hash, randomUUID } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { fakes, linePrefixes, withPrefix } from '../../../bench/firewall/fakes.js';
import { TARGETS, serve } from '../../models/any-model/agents.js';
import { converse } from '../../models/any-model/converse.js';
import { CHAT, MESSAGES, RESPONSES, gemini, prose, withBudget } from '../../models/spending/project.js';
import { governed, permitId, permitOf, rule } from '../../support/calls.js';
import { succeeded } from '../../support/client.js';
import { CONVERSATIONS } from '../../support/conversations.js';
import { exportEvidence } from '../../support/evidence.js';
import { jobProject } from '../../support/jobs.js';
import { createProject } from '../../support/project.js';
import { answerChat, sendJson } from '../../support/upstream.js';

const PEM = fakes.rsa_key('masking');
const CARD = fakes.visa('masking');
const SECRETS = [...PEM.split('\n').slice(1, 3), CARD];
const leaked = (text) => SECRETS.filter((secret) => text.includes(secret));
const sent = ({ calls }) => calls.map(({ bytes }) => bytes.toString());

const ASK = { user: 'Read it.' };
const READ = [ASK, { call: { note: CARD } }, { result: withPrefix(PEM, linePrefixes['numbers and a tab']) }];
const WENT_ON = [...READ, { user: 'Go on.' }];
const chat = (steps) => ({ model: 'gpt-4o-mini', max_tokens: 100, ...CONVERSATIONS.chat(steps) });

const ROUTES = {
  chat: (model, body) => ['/v1/chat/completions', { model, ...body }],
  responses: (model, body) => ['/v1/responses', { model, ...body }],
  anthropic: (model, body) => ['/v1/messages', { model, ...body }],
  gemini: (model, body) => [`/v1beta/models/${model}:generateContent`, body],
};

const answer = (call, response) =>
  call.url.endsWith('/converse')
    ? sendJson(response, converse.whole(call, { text: ['Hello'] }))
    : answerChat(call, response);

/** Models that take these conversations untranslated: with no reasoning in them, and with a later system message. */
const AS_SENT = { chat: { model: 'deepseek-chat' }, anthropic: { model: 'claude-opus-5-5' } };

describe.each(Object.keys(ROUTES))('a conversation in %s', (protocol) => {
  test.each(Object.keys(TARGETS))(
    'goes on at %s after a refusal, and each turn begins as the last did',
    async (target) => {
      const project = await createProject();
      const upstream = await serve(
        project,
        { ...TARGETS[target], ...(protocol === target && AS_SENT[target]) },
        answer,
      );
      const send = (steps) =>
        project.client.post(...ROUTES[protocol](upstream.model, CONVERSATIONS[protocol](steps)));

      const refused = await send(READ);
      expect([refused.status, refused.headers.get('x-keel-firewall-result'), upstream.calls]).toEqual([
        403,
        'private_key_block_like',
        [],
      ]);
      const reply = await send([...WENT_ON, { system: 'Be brief.' }]);
      expect(reply.status, reply.text).toBe(200);
      expect(reply.headers.get('x-keel-warning')).toContain('firewall.masked');
      await succeeded(
        send([...WENT_ON, { system: 'Be brief.' }, { call: { note: 'b' } }, { result: 'Fine.' }]),
      );

      expect(leaked(sent(upstream).join())).toEqual([]);
      const [first, second] = upstream.calls.map(({ json }) => json.messages ?? json.input ?? json.contents);
      expect(JSON.stringify(first).match(/\[REDACTED\]/g)).toHaveLength(2);
      expect(second.slice(0, first.length)).toEqual(first);
    },
  );
});

test('the permit signs the masked bytes and says where they are, and the export replays', async () => {
  const { project, client, upstream } = await governed();
  const reply = await client.post(CHAT, chat(WENT_ON));
  const permit = await permitOf(client, reply);
  const { canonical_payload, resource_attributes_json } = permit.permit_decision;
  const masked = [
    { rule_id: 'credit_card_like', field: 'messages[1].tool_calls[0].function.arguments', fields: 1 },
    { rule_id: 'private_key_block_like', field: 'messages[2].content', fields: 1 },
  ];
  expect(canonical_payload.final_request_hash).toBe(hash('sha256', upstream.calls[0].bytes));
  expect(resource_attributes_json.facts.firewall).toEqual({ blocked: false, masked });
  const timeline = await succeeded(project.admin.get(`/v1/requests/${permit.request_id}/timeline`));
  expect(timeline.events).toContainEqual(
    expect.objectContaining({
      event_type: 'firewall.masked',
      metadata: expect.objectContaining({ matches: masked }),
    }),
  );
  const evidence = await exportEvidence(project.admin);
  expect(leaked(evidence.bytes.toString())).toEqual([]);
  expect((await evidence.verify()).code).toBe(0);
});

test('a project or one of its keys can have the newest tool results masked', async () => {
  const { project, client, upstream } = await governed();
  const other = await project.key('client');
  const choose = (prompt_firewall) =>
    succeeded(project.owner.patch(`/v1/projects/${project.id}/policy`, { prompt_firewall }));
  const statuses = () =>
    Promise.all([client, other].map(async (key) => (await key.post(CHAT, chat(READ))).status));

  expect((await choose({ tool_results_by_key: { [client.id]: 'mask' } })).warnings).toBeUndefined();
  expect(await statuses()).toEqual([200, 403]);
  await choose({ tool_results: 'mask', tool_results_by_key: { [client.id]: 'block' } });
  expect(await statuses()).toEqual([403, 200]);
  expect((await other.post(CHAT, chat([{ user: PEM }]))).status).toBe(403);
  expect([upstream.calls.length, leaked(sent(upstream).join())]).toEqual([2, []]);
  expect((await choose({ tool_results_by_key: { [randomUUID()]: 'mask' } })).warnings).toMatchObject([
    { code: 'firewall.unknown_key' },
  ]);
});

const counting = (call, response) =>
  /count_?tokens|input_tokens/i.test(call.url)
    ? sendJson(response, { input_tokens: 25_000, totalTokens: 25_000 })
    : answerChat(call, response);

test.each([
  ['anthropic', MESSAGES, { model: 'claude-sonnet-4-6' }],
  ['responses', RESPONSES, { model: 'gpt-4o', max_output_tokens: 1000 }],
  ['chat', CHAT, { model: 'gpt-4o', max_tokens: 1000 }],
  ['gemini', gemini('gemini-3.1-pro-preview'), { generationConfig: { maxOutputTokens: 1000 } }],
])("Keel's own count of a %s prompt is of the masked text", async (protocol, path, settings) => {
  const { client, upstream } = await withBudget(0.15, { answer: counting });
  await succeeded(
    client.post(path, { ...CONVERSATIONS[protocol]([...READ, { user: prose(100_000) }]), ...settings }),
  );
  expect(sent(upstream).map((text) => [text.includes('[REDACTED]'), leaked(text)])).toEqual([
    [true, []],
    [true, []],
  ]);
});

test("a caller's count is masked, in each protocol's wrapping", async () => {
  const { client, upstream } = await governed({ answer: counting });
  const { tools, messages } = CONVERSATIONS.anthropic(WENT_ON);
  const generateContentRequest = { model: 'models/gemini-2.5-flash', ...CONVERSATIONS.gemini(WENT_ON) };
  await succeeded(client.post(`${MESSAGES}/count_tokens`, { model: 'claude-sonnet-4-6', tools, messages }));
  await succeeded(
    client.post(`${RESPONSES}/input_tokens`, { model: 'gpt-4o', ...CONVERSATIONS.responses(WENT_ON) }),
  );
  await succeeded(
    client.post('/v1/proxy/google/v1beta/models/gemini-2.5-flash:countTokens', { generateContentRequest }),
  );
  expect(sent(upstream).map(leaked)).toEqual([[], [], []]);
});

test('the cache knows a request by its masked text', async () => {
  const { client, upstream } = await governed();
  const cacheOf = async (user) =>
    (await client.post(CHAT, chat([{ user }, ASK]), { 'x-keel-cache-seconds': '60' })).headers.get(
      'x-keel-cache',
    );
  expect([await cacheOf(PEM), await cacheOf('[REDACTED]'), await cacheOf('Other')]).toEqual([
    'miss',
    'hit',
    'miss',
  ]);
  expect(leaked(sent(upstream).join())).toEqual([]);
});

test('a reviewer reads the masked request, and that is what an approval sends', async () => {
  const { project, client, upstream } = await governed({ rules: [rule('require_human_review')] });
  const id = permitId(await client.post(CHAT, chat(WENT_ON)));
  const { body } = await succeeded(project.owner.get(`/v1/permits/${id}/request`));
  await succeeded(project.owner.post(`/v1/permits/${id}/attest`, { attestation_type: 'approve' }));
  await succeeded(client.post(CHAT, chat(WENT_ON), { 'x-keel-approved-permit-id': id }));
  expect([leaked(body), sent(upstream)]).toEqual([[], [body]]);
});

test('a job is sent masked', async () => {
  const { upstream, submit, until } = await jobProject();
  await until(await submit({}, { provider_payload: CONVERSATIONS.chat(WENT_ON) }), { status: 'completed' });
  expect(sent(upstream).map(leaked)).toEqual([[]]);
});
