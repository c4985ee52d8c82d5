import { expect, test } from 'vitest';
import { Client, succeeded } from '../support/client.js';
import { reconcileCounters } from '../support/counters.js';
import { newInstallation } from '../support/database.js';
import { exportEvidence, underLoad } from '../support/evidence.js';
import { preloading, startServer } from '../support/faults.js';
import { ACCEPTED_BODIES, fillPath, furnishedProject } from '../support/furnished-project.js';
import { always } from '../support/limits.js';
import { Contract } from '../support/openapi.js';
import { signIn } from '../support/project.js';
import { AWKWARD_TEXT, schemaValues } from '../support/schema-values.js';
import { seeded } from '../support/seeded.js';
import { answerChat, sendJson, startUpstream } from '../support/upstream.js';
import { createUser } from '../support/users.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 12);
const HANG_MS = 60_000;

const messages = [
  { role: 'user', content: 'Hello.' },
  { role: 'assistant', content: [{ type: 'text', text: 'Hello there.' }] },
  { role: 'user', content: 'Go on.' },
];
const tool = { name: 'look', description: 'Looks.' };
const parameters = { type: 'object', properties: {} };
const gemini = {
  contents: [{ role: 'user', parts: [{ text: 'Hello.' }] }],
  generationConfig: { maxOutputTokens: 50 },
};

/** The document says only that a provider's payload is an object. These follow its path, and go on from there. */
function providerCall(path, { pick }) {
  const native = { anthropic: 'claude-haiku-4-5', google: 'gemini-2.5-flash', xai: 'grok-4' }[
    path.split('/')[3]
  ];
  const anyModel = pick(['gpt-4o-mini', 'claude-haiku-4-5', 'gemini-2.5-flash', 'house']);
  const model = path.startsWith('/v1/proxy') ? (native ?? 'gpt-4o-mini') : anyModel;
  const common = { model, stream: pick([true, false]) };
  const calls = [
    [/google\/\{/, `v1beta/models/${model}:generateContent`, gemini],
    [/google$/, '', { model, ...gemini }],
    [/v1beta/, `${model}:generateContent`, gemini],
    [
      /anthropic|\/messages/,
      'v1/messages',
      {
        ...common,
        messages,
        system: 'Be brief.',
        max_tokens: 50,
        tools: [{ ...tool, input_schema: parameters }],
      },
    ],
    [/embeddings/, '', { model: 'text-embedding-3-small', input: ['Hello.'] }],
    [
      /responses/,
      '',
      {
        ...common,
        input: [messages[0]],
        max_output_tokens: 50,
        tools: [{ type: 'function', ...tool, parameters }],
      },
    ],
    [
      /proxy|completions/,
      'v1/chat/completions',
      {
        ...common,
        messages,
        max_tokens: 50,
        tools: [{ type: 'function', function: { ...tool, parameters } }],
      },
    ],
  ];
  const [, rest = model, body] = calls.find(([pattern]) => pattern.test(path)) ?? [];
  return { rest, body };
}

/** As it travels in a URL, where half of a surrogate pair can only be bytes that are not UTF-8. */
const escape = (value) => (String(value).isWellFormed() ? encodeURIComponent(value) : '%ED%A0%80');
const isHeaderValue = (text) => /^[ -~]*$/.test(text);

/** Requests for one operation. Most are spoiled in one place, so that they pass the checks on all the others. */
function* requestsFor(operation, document, project, standIn) {
  const name = `${operation.method} ${operation.path}`;
  const random = seeded(name);
  const { ids } = project;
  const known = { project_id: project.id, uuid: [ids.permits, ids.policies, ids['budget-envelopes']] };
  const { resolve, valid, spoiled } = schemaValues(document, random, standIn, known);
  const content = operation.requestBody?.content['application/json'];
  const declared = operation.parameters.map(resolve);
  const rounds = content ? ROUNDS * 3 : declared.length > 0 ? ROUNDS : 1;

  for (let round = 0; round < rounds; round++) {
    const { rest, body: payload } = providerCall(operation.path, random);
    const example = payload ?? ACCEPTED_BODIES[name] ?? content?.example;
    const places = [...declared, ...(content ? Array(declared.length * 3 + 1).fill('body') : [])];
    const victim = round % 6 === 0 || places.length === 0 ? undefined : random.pick(places);
    const awkward = random.pick(AWKWARD_TEXT);

    let body = content && valid(content.schema);
    if (example && (round === 0 || !random.oneIn(3))) {
      const own = JSON.parse(
        JSON.stringify(example, (key, value) => (key === 'project_id' ? project.id : value)),
      );
      body = round % 2 === 0 ? own : { ...body, ...own };
    }
    if (victim === 'body') body = spoiled(body);
    // Without a base_url, a provider would be the real one.
    if (operation.path.endsWith('/key') && body?.constructor === Object) body.base_url ??= standIn;

    const path = operation.path.replace(`{${victim?.in === 'path' && victim.name}}`, escape(awkward));
    const given = declared.filter(
      (each) => each === victim || each.required || (each.in === 'query' && round > 0 && random.oneIn(4)),
    );
    const valuesIn = (place) =>
      given
        .filter((each) => each.in === place)
        .map((each) => [each.name, each === victim ? awkward : valid(each.schema, each.name)]);
    const query = valuesIn('query').map(([key, value]) => `${key}=${escape(value)}`);
    yield {
      target: `${fillPath(path, ids, () => rest)}?${query.join('&')}`,
      headers: Object.fromEntries(valuesIn('header').filter(([, value]) => isHeaderValue(value))),
      text: JSON.stringify(body),
    };
  }
}

async function send(client, method, { target, headers, text }) {
  const response = await client.fetch(method, target, text, headers, AbortSignal.timeout(HANG_MS));
  const endless = response.ok && target.includes('/events/stream');
  return { status: response.status, reply: await (endless ? response.body.cancel() : response.text()) };
}

function answerAnything(call, response) {
  try {
    answerChat(call, response);
  } catch {
    if (response.headersSent) response.destroy();
    else sendJson(response, { error: { message: 'The stand-in cannot read this.' } }, 400);
  }
}

test('no request made from the OpenAPI document gets a 500, hangs, or spoils the batch of another', async () => {
  const env = { ...(await newInstallation()), ...preloading('no-dns') };
  const server = await startServer(env);
  const user = await signIn(server.url);
  const { url: standIn } = await startUpstream(answerAnything);
  const document = await succeeded(user.get('/openapi.json'));
  const { operations } = new Contract(document);
  const [failures, accepted] = [[], new Set()];

  const fuzz = async (project, list) => {
    const keys = { client: project.client, admin: project.admin };
    for (const operation of list) {
      const { method, path, 'x-keel-access': access } = operation;
      const byKey = keys[access.scopes?.find((scope) => scope in keys)];
      const byUser = path.startsWith('/v1/auth/') ? await createUser('auditor', [], user) : project.owner;
      const client = access === 'public' ? new Client(server.url) : (byKey ?? byUser);
      for (const request of requestsFor(operation, document, project, standIn)) {
        const { status, reply } = await send(client, method.toUpperCase(), request).catch((error) => ({
          status: 599,
          reply: String(error),
        }));
        if (status < 300) accepted.add(operation);
        // A 502 is the stand-in's failure to answer what was passed on to it.
        if (status >= 500 && status !== 502)
          failures.push(
            `${status} ${method} ${request.target.slice(0, 200)} ${request.text?.slice(0, 400)}: ${reply.slice(0, 200)}`,
          );
      }
    }
  };

  // Traffic goes first to a project in working order, and then to one whose configuration has been fuzzed.
  const isTraffic = ({ method, 'x-keel-access': { scopes } }) =>
    method === 'post' && scopes?.includes('agent');
  const takesAway = ({ method, path }) => method === 'delete' || /revoke|archive|logout/.test(path);
  const [sound, fuzzed] = [await furnishedProject(user, standIn), await furnishedProject(user, standIn)];
  await sound.addPolicy(
    always('deny_if_cost_exceeds', { window: 'monthly', cap_micros: 1e15, per: 'subject' }),
  );
  const bystanders = new Set();
  const bystander = async () => {
    const { status, body } = await sound.client.post(
      '/v1/permits',
      sound.permitRequest({ max_output_tokens_requested: 1 }),
    );
    bystanders.add(status === 200 ? body.decision : status);
  };
  await underLoad(bystander, () => fuzz(sound, operations.filter(isTraffic)), 1);
  await fuzz(
    fuzzed,
    operations.filter((each) => !isTraffic(each) && !takesAway(each)),
  );
  await fuzz(fuzzed, [
    ...operations.filter((each) => isTraffic(each) && !each.path.includes('proxy')),
    ...operations.filter(takesAway),
  ]);

  expect(failures).toEqual([]);
  expect([...bystanders]).toEqual(['allow']);
  const refused = operations
    .filter((each) => !accepted.has(each))
    .map(({ method, path }) => `${method} ${path}`);
  expect(refused.length, `never accepted: ${refused.join(', ')}`).toBeLessThan(operations.length / 8);
  for (const { id, admin } of [sound, fuzzed]) {
    const { code, stdout, stderr } = await (await exportEvidence(admin)).verify();
    expect(code, stdout + stderr).toBe(0);
    expect((await reconcileCounters(id, env.DATABASE_URL)).differences).toEqual([]);
  }
  expect(server.output.stderr.split('\n').filter((line) => !/^$|^\{"level":[1-4]0,/.test(line))).toEqual([]);
});
