// Keel as browsers meet it in a company: under a path of a reverse proxy, and called by the pages of other apps.
import { join } from 'node:path';
import { build } from 'rolldown';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { fill, follow, press, shown, useBrowser } from '../support/browser.js';
import { rule } from '../support/calls.js';
import { Client, succeeded } from '../support/client.js';
import { newInstallation } from '../support/database.js';
import { eventually } from '../support/evidence.js';
import { KEEL, OWNER, ROOT, run, startKeel, temporaryFolder } from '../support/processes.js';
import { createProject, signIn } from '../support/project.js';
import { openReverseProxy } from '../support/reverse-proxy.js';
import { chatRequest, openUpstream, sendJson, startUpstream } from '../support/upstream.js';

const open = useBrowser();
let proxy, server, owner, app, stranger;

/** Another app's site: an empty page, and the official SDKs as a bundler gives them to it. */
async function openSite(bundle) {
  return openUpstream(({ url }, response) =>
    url === '/sdks.js'
      ? response.writeHead(200, { 'content-type': 'text/javascript' }).end(bundle)
      : response
          .writeHead(200, { 'content-type': 'text/html' })
          .end('<script type="module" src="/sdks.js"></script>'),
  );
}

beforeAll(async () => {
  const { output } = await build({
    input: join(ROOT, 'test/support/browser-sdks.js'),
    platform: 'browser',
    write: false,
    logLevel: 'silent',
    output: { codeSplitting: false },
  });
  [proxy, app, stranger] = await Promise.all([
    openReverseProxy(),
    openSite(output[0].code),
    openSite(output[0].code),
  ]);
  server = await startKeel({
    ...(await newInstallation()),
    KEEL_PUBLIC_URL: `${proxy.url}/`,
    KEEL_CORS_ORIGINS: app.url,
  });
  proxy.replicas.push(server.url);
  owner = await signIn(proxy.url);
});
afterAll(async () => {
  for (const each of [proxy, app, stranger]) each.close();
  await server.stop();
});

async function projectWithProviders() {
  const [project, upstream] = await Promise.all([createProject(owner), startUpstream()]);
  await project.useProvider('openai', `${upstream.url}/v1`);
  for (const provider of ['anthropic', 'google']) await project.useProvider(provider, upstream.url);
  return { project, upstream };
}

describe('under /keel', () => {
  test("the first start's commands work as printed", async () => {
    const { stdout } = server.output;
    const [, url, key, body] = /curl -s (\S+) -H 'Authorization: Bearer (\S+)' .* -d '(.*)'/.exec(stdout);
    expect(url).toBe(`${proxy.url}/v1/permits`);
    expect((await new Client(url, key).post('', body)).body.decision).toBe('allow');

    const env = { HOME: temporaryFolder(), KEEL_EMAIL: OWNER.email, KEEL_PASSWORD: OWNER.password };
    const login = await run(KEEL, /`keel (login .*)`/.exec(stdout)[1].split(' '), { env });
    expect(login.stdout).toBe(`Logged in to ${proxy.url} as ${OWNER.email}.\n`);
  });

  test('the console, its lazy pages, its worker and the API reference ask for nothing outside it', async () => {
    const page = await open(new Client(proxy.url), { path: '/keel' });
    const failed = [];
    page.context().on('response', (reply) => reply.status() >= 400 && failed.push(reply.url()));
    await fill(page, { 'E-mail': OWNER.email, Password: OWNER.password });
    await press(page, 'Sign in');
    await follow(page, 'Policies');
    expect(page.url()).toBe(`${proxy.url}/console/policies`);

    await page.goto('/keel/console/policies/new');
    await page.locator('.cm-editor, form').first().waitFor();
    await page.goto('/keel/console/evidence/verify');
    const file = { name: 'bundle.json', mimeType: 'application/json', buffer: Buffer.from('{}') };
    const [worker] = await Promise.all([
      page.waitForEvent('worker'),
      page.locator('input[type=file]').first().setInputFiles(file),
    ]);
    expect(worker.url()).toContain(`${proxy.url}/assets/`);

    const [reference] = await Promise.all([
      page.context().waitForEvent('page'),
      follow(page, 'API reference'),
    ]);
    expect(await reference.locator('.servers select').inputValue()).toBe(proxy.url);
    expect([failed, proxy.strays]).toEqual([[], []]);
  });

  test("the console also works at the server's own address", async () => {
    const page = await open(owner.at(server.url), { path: '/console/settings/account' });
    expect(await shown(page, OWNER.email)).toContain(OWNER.email);
  });

  test('links in replies and alerts lead to what they name', async () => {
    const { project } = await projectWithProviders();
    const receiver = await startUpstream((_call, response) => sendJson(response, {}));
    for (const format of ['standard', 'slack']) {
      const alert = {
        name: format,
        url: `${receiver.url}/${format}`,
        format,
        events: ['approval.requested'],
      };
      await succeeded(project.owner.post(`/v1/projects/${project.id}/alerts`, alert));
    }
    await project.addPolicy(rule('require_human_review'));
    const follower = project.admin.at('');

    const { details } = (await project.client.post('/v1/proxy/openai', chatRequest())).body.error;
    expect((await follower.get(details.poll_url)).text).toContain(details.permit_id);

    const made = await succeeded(project.admin.post('/v1/compliance/exports', { export_type: 'full_audit' }));
    for (const link of [made.download_url, made.manifest_url])
      await eventually(async () => expect((await follower.get(link)).status).toBe(200));

    await eventually(() => expect(receiver.calls).toHaveLength(2));
    const sent = Object.fromEntries(receiver.calls.map(({ url, json }) => [url, json]));
    const link = sent['/standard'].data.console_url;
    expect(sent['/slack'].blocks.at(-1).text.text).toBe(`<${link}|Open in Keel>`);
    const page = await open(owner, { path: link });
    await page.getByRole('link', { name: 'Review' }).waitFor();
    expect(await page.getByLabel('Project', { exact: true }).inputValue()).toBe(project.id);
  });
});

describe("another app's page", () => {
  async function pageAt(site, keel = proxy.url) {
    const page = await open(new Client(site.url), { mayAsk: [new URL(keel).origin] });
    await page.waitForFunction(() => window.sdks);
    return page;
  }

  test('calls and streams with each official SDK, and reads the permit and a refusal', async () => {
    const { project } = await projectWithProviders();
    await project.addPolicy(rule('deny', undefined, { field: 'model', op: 'eq', value: 'gpt-4o' }));
    const page = await pageAt(app);

    const seen = await page.evaluate(
      async ([url, apiKey, chat]) => {
        const { OpenAI, Anthropic, GoogleGenAI, KeelClient } = window.sdks;
        const options = { apiKey, dangerouslyAllowBrowser: true, maxRetries: 0 };
        const openai = new OpenAI({ ...options, baseURL: `${url}/v1` });
        const whole = await openai.chat.completions.create(chat).withResponse();
        const stream = await openai.chat.completions.create({ ...chat, stream: true }).withResponse();
        let streamed = '';
        for await (const chunk of stream.data) streamed += chunk.choices[0]?.delta.content ?? '';
        const claude = await new Anthropic({ ...options, baseURL: url }).messages
          .stream({ ...chat, model: 'claude-haiku-4-5', max_tokens: 50 })
          .finalText();
        const gemini = await new GoogleGenAI({
          apiKey,
          httpOptions: { baseUrl: url },
        }).models.generateContent({
          model: 'gemini-2.5-flash',
          contents: 'Say hello.',
        });
        const denied = await openai.chat.completions
          .create({ ...chat, model: 'gpt-4o' })
          .catch((error) => error);
        const unknown = await openai
          .withOptions({ apiKey: 'wrong' })
          .models.list()
          .catch((error) => error);
        const { items } = await new KeelClient({ baseUrl: url, apiKey }).permits.list();
        return {
          texts: [whole.data.choices[0].message.content, streamed, claude, gemini.text],
          named: [whole.response, stream.response, denied].map(({ headers }) =>
            headers.get('x-keel-permit-id'),
          ),
          statuses: [denied.status, unknown.status],
          permits: items.map(({ id }) => id),
        };
      },
      [proxy.url, project.client.token, chatRequest()],
    );

    expect(seen.texts).toEqual(Array(4).fill('Hello there'));
    expect(seen.statuses).toEqual([403, 401]);
    expect(seen.permits).toEqual(expect.arrayContaining(seen.named));
  });

  test('follows the event stream', async () => {
    const { admin } = await createProject(owner);
    const first = await (
      await pageAt(app)
    ).evaluate(
      async ([url, key]) => {
        const { body } = await fetch(`${url}/v1/governance/events/stream`, {
          headers: { authorization: `Bearer ${key}` },
        });
        return new TextDecoder().decode((await body.getReader().read()).value);
      },
      [proxy.url, admin.token],
    );
    expect(first).toContain(': connected');
  });

  test('makes no call unless its origin is listed, and none is by default', async () => {
    const { project, upstream } = await projectWithProviders();
    const attempt = async (site, url) =>
      (await pageAt(site, url)).evaluate(
        ([target, key, body]) =>
          fetch(target, { method: 'POST', headers: { authorization: `Bearer ${key}` }, body }).then(
            ({ status }) => status,
            String,
          ),
        [`${url}/v1/chat/completions`, project.client.token, JSON.stringify(chatRequest())],
      );

    expect(await attempt(stranger, proxy.url)).toBe('TypeError: Failed to fetch');
    expect(await attempt(app, inject('keel').url)).toBe('TypeError: Failed to fetch');
    expect(upstream.calls).toEqual([]);
    const preflight = { origin: stranger.url, 'access-control-request-method': 'POST' };
    const { body } = await new Client(proxy.url).send('OPTIONS', '/v1/messages', undefined, preflight);
    expect(body.error.message).toContain(
      `${stranger.url} may not call Keel. List that origin in KEEL_CORS_ORIGINS`,
    );
  });
});
