import { describe, expect, test } from 'vitest';
import { rule } from '../../support/calls.js';
import { succeeded } from '../../support/client.js';
import { LOCAL_MODELS, startLocalServer } from '../../support/local-server.js';
import { PROVIDER_KEY, createProject } from '../../support/project.js';
import { chatRequest, sendJson } from '../../support/upstream.js';
import { ownersTerminal } from '../cli/terminal.js';

const codesOf = ({ problems }) => problems.map(({ code }) => code);

/** Saves a provider in a new project, and gives the reply and a function that tests it. */
async function save(settings, provider = 'local') {
  const project = await createProject();
  const path = `/v1/projects/${project.id}/providers/${provider}`;
  const saved = await succeeded(project.owner.put(`${path}/key`, settings));
  return { project, saved, check: () => succeeded(project.owner.post(`${path}/test`)) };
}

describe('the API', () => {
  test('saves without calling the provider, and names what it can see by itself', async () => {
    const server = await startLocalServer();
    const { project, saved } = await save({ base_url: server.url, models: ['phi4'] });
    expect(saved.problems).toMatchObject([
      { code: 'wrong_path', base_url: `${server.url}/v1` },
      { code: 'unpriced_models', models: ['phi4'] },
    ]);
    const { items } = await succeeded(project.owner.get(`/v1/projects/${project.id}/providers`));
    expect(items.flatMap(codesOf)).toEqual(['unpriced_models']);
    expect(server.calls).toEqual([]);
  });

  test('names an address that is not allowed, with the other problems, and sends it nothing', async () => {
    const server = await startLocalServer({ host: '127.0.0.2' });
    const { saved, check } = await save({ base_url: server.url });
    for (const reply of [saved, await check()]) {
      expect(codesOf(reply)).toEqual(['private_address', 'wrong_path', 'unpriced_models']);
      expect(reply.problems[0]).toMatchObject({
        host: '127.0.0.2',
        message: expect.stringContaining('KEEL_ALLOW_PRIVATE_HOSTS'),
      });
    }
    expect(server.calls).toEqual([]);
  });

  const page = (response) => response.writeHead(200, { 'content-type': 'text/html' }).end('<h1>Chat</h1>');
  const lmStudio = (response) => sendJson(response, { error: 'Unexpected endpoint or method.' });

  test.each([
    ['a missing /v1', '', {}],
    ['a missing /v1 below a path', '/llm', { root: '/llm/v1' }],
    ['a missing /v1 where a web page answers', '', { elsewhere: page }],
    ['a missing /v1 where an error has the status 200', '', { elsewhere: lmStudio }],
    ['a doubled /v1', '/v1/v1', {}],
    ['a /v1 that the server does not have', '/v1', { root: '' }],
    ["an endpoint's own address", '/v1/chat/completions', {}],
  ])('finds the right address for %s, and the models there', async (_, path, options) => {
    const server = await startLocalServer(options);
    const { check } = await save({ base_url: server.url + path });
    expect(await check()).toMatchObject({
      ok: false,
      problems: [
        { code: 'wrong_path', base_url: server.url + (options.root ?? '/v1') },
        { code: 'unpriced_models', models: LOCAL_MODELS },
      ],
    });
  });

  test('suggests no address that it has not seen work', async () => {
    const server = await startLocalServer({ root: '/elsewhere' });
    const [problem] = (await (await save({ base_url: server.url })).check()).problems;
    expect(problem).toEqual({ code: 'wrong_path', message: expect.stringContaining(`${server.url}/models`) });
  });

  test('names a wrong or missing key, and repeats no key that the provider lists', async () => {
    const server = await startLocalServer({ key: PROVIDER_KEY, models: ['phi4', `for-${PROVIDER_KEY}`] });
    const first = async (raw_key) =>
      (await (await save({ base_url: `${server.url}/v1`, raw_key })).check()).problems[0];
    expect((await first('sk-wrong')).message).toContain('refused the key');
    expect((await first(undefined)).message).toContain('wants a key');
    expect((await first(`OPENAI_API_KEY="${PROVIDER_KEY}"`)).models).toEqual(['phi4']);
  });

  test('finds nothing wrong with a priced provider that also lists an odd model, or has no /v1', async () => {
    const server = await startLocalServer({ root: '', models: ['gpt-4o-mini', 'phi4'] });
    const { check } = await save({ base_url: server.url, raw_key: PROVIDER_KEY }, 'openai');
    expect(await check()).toMatchObject({ ok: true, problems: [] });
  });
});

describe('the command line', () => {
  test('`providers set` succeeds, and its advice leads to a call under a budget', async () => {
    const [project, server] = await Promise.all([createProject(), startLocalServer()]);
    await project.addPolicy(rule('deny_if_cost_exceeds', { window: 'daily', cap_micros: 5_000_000 }));
    const { keel } = ownersTerminal(project);

    const first = await keel(`providers set local --no-key --base-url ${server.url}`);
    expect(first).toContain('local failed its test. The provider answered 404.');
    expect(first).toContain('no price for qwen3:8b, phi4');
    const [, address] = /Use (\S+) as the base URL/.exec(first);
    const [, pricing] = /^ +keel (models set .*?) +#/m.exec(first);
    await keel(pricing.replaceAll("'", '').replaceAll('USD', '0'));

    expect(await keel(`providers set local --no-key --base-url ${address}`)).toBe(
      'Stored local, with no key.\nlocal accepts the key.\n',
    );
    await succeeded(project.client.post('/v1/chat/completions', chatRequest({ model: 'local/phi4' })));
  });

  test('--no-test calls nobody, and `doctor` repeats what needs no call', async () => {
    const [project, server] = await Promise.all([createProject(), startLocalServer()]);
    const { keel } = ownersTerminal(project);
    const said = await keel(`providers set anthropic --no-test --base-url ${server.url}/v1`, {
      input: PROVIDER_KEY,
    });
    for (const output of [said, await keel('doctor')])
      expect(output).toContain(`would be doubled. Use ${server.url} as`);
    expect(server.calls).toEqual([]);
  });

  test('`apply` tests a provider that it has changed, with the key from .env, and not in a dry run', async () => {
    const [project, server] = await Promise.all([createProject(), startLocalServer({ key: PROVIDER_KEY })]);
    const { keel, write } = ownersTerminal(project);
    write('.env', `KEY="${PROVIDER_KEY}"\n`);
    write(
      'keel.yaml',
      `version: 1\nproviders:\n  local:\n    base_url: ${server.url}\n    api_key: \${KEY}\n`,
    );

    await keel('apply --dry-run');
    expect(server.calls).toEqual([]);
    const said = await keel('apply');
    expect(said).toContain(`- /v1 is missing. Use ${server.url}/v1 as the base URL.`);
    expect(said).toContain('no price for qwen3:8b, phi4');
  });
});
