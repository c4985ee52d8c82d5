import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Client, succeeded } from '../support/client.js';
import { reconcileCounters } from '../support/counters.js';
import { newInstallation } from '../support/database.js';
import { exportEvidence, saveExport } from '../support/evidence.js';
import { ECHO, startMcpUpstream } from '../support/mcp/upstream.js';
import { KEEL, ROOT, run, startKeel } from '../support/processes.js';
import { chatRequest, startUpstream } from '../support/upstream.js';
import { exportArgs, keelVerify } from '../support/verifier.js';

// scripts/upgrade-fixture.js adds a folder for each release. Those of released versions never change.
const FIXTURES = join(ROOT, 'test', 'fixtures', 'upgrade');
const versions = readdirSync(FIXTURES);

test.each(versions)('an export made by %s still verifies', async (version) => {
  const [bundle, manifest, keys] = ['bundle', 'manifest', 'keys'].map((name) =>
    join(FIXTURES, version, `${name}.json`),
  );
  const { code, stdout } = await keelVerify([
    ...exportArgs({ bundle, manifest, keys }),
    '--walk-events',
    '--verify-closure',
    '--replay-decisions',
  ]);
  expect(code, stdout).toBe(0);
});

// Its calls are those that later versions decide otherwise: with no cap, with a large one, and while others hold the room.
test('decisions made under version 1 of the rules replay as they were made', async () => {
  const [bundle, manifest, keys] = ['bundle', 'manifest', 'keys'].map((name) =>
    join(ROOT, 'test', 'fixtures', 'rules-version-1', `${name}.json`),
  );
  const { code, stdout } = await keelVerify([
    ...exportArgs({ bundle, manifest, keys }),
    '--replay-decisions',
  ]);
  expect([code, stdout]).toEqual([0, expect.stringContaining('9 decisions made again with the same result')]);
});

test.each(versions)(
  'a database of %s opens, keeps its keys and policy, and continues its chain',
  async (version) => {
    const file = (name) => join(FIXTURES, version, name);
    const stored = JSON.parse(readFileSync(file('installation.json'), 'utf8'));
    const env = { ...(await newInstallation()), KEEL_MASTER_KEY: stored.masterKey };
    expect(await run(KEEL, ['restore', file('keel.backup')], { env })).toMatchObject({ code: 0, stderr: '' });
    const { url, stop } = await startKeel(env);
    onTestFinished(() => stop('SIGKILL'));
    const [client, admin] = [new Client(url, stored.clientKey), new Client(url, stored.adminKey)];
    const owner = new Client(
      url,
      (await succeeded(new Client(url).post('/v1/auth/login', stored.owner))).access_token,
    );

    expect((await saveExport(admin, stored.exportId)).bytes).toEqual(readFileSync(file('bundle.json')));
    expect((await succeeded(admin.get('/v1/permits'))).items).toHaveLength(version === '0.1.0' ? 4 : 8);

    if (version !== '0.1.0') {
      const sourceOf = async (query) =>
        (await succeeded(owner.get(`/v1/projects/${stored.projectId}/models/lookup?${query}`))).source;
      expect(await sourceOf('provider=openai&model=stored-1')).toBe('loaded_list');
      expect(await sourceOf('provider=xai&model=mystery-1')).toBe('project');

      // The pins outlast the upgrade, so a server that now offers another definition is not believed.
      const shop = await startMcpUpstream({ tools: { refund_order: ECHO } });
      const moved = await succeeded(admin.patch('/v1/mcp/servers/shop', { upstream_url: shop.url }));
      expect(moved.tool_prices).toEqual({ refund_order: 250 });
      const { body } = await client.post('/v1/mcp/servers/shop/tools/refund_order:call', { arguments: {} });
      expect(body.error.details.reason_code).toBe('mcp.definition_changed');
    }

    const upstream = await startUpstream();
    const provider = { raw_key: 'stand-in-key', base_url: upstream.url };
    await succeeded(owner.put(`/v1/projects/${stored.projectId}/providers/openai/key`, provider));
    expect((await client.post('/v1/proxy/openai', chatRequest())).status).toBe(200);
    expect((await client.post('/v1/proxy/openai', chatRequest({ model: 'gpt-4o' }))).status).toBe(403);
    if (stored.replyId) {
      const next = { model: 'gpt-4o-mini', previous_response_id: stored.replyId, input: 'Go on.' };
      await succeeded(client.post('/v1/responses', next));
      expect(upstream.calls.at(-1).json.input).toMatchObject([
        { content: 'Remember me.' },
        { role: 'assistant' },
        { content: 'Go on.' },
      ]);
    }
    if (stored.derivedKey) {
      const derived = new Client(url, stored.derivedKey);
      const [{ id }] = (await succeeded(derived.get('/v1/permits'))).items;
      expect((await owner.get(`/v1/captures/${id}?project_id=${stored.projectId}`)).text).toContain(
        'Capture me.',
      );
      expect((await derived.post('/v1/proxy/openai', chatRequest())).status).toBe(200);
      expect((await derived.post('/v1/proxy/openai', chatRequest({ model: 'gpt-4.1' }))).status).toBe(403);
    }

    const { code, stdout } = await (await exportEvidence(admin)).verify('--replay-decisions');
    expect(code, stdout).toBe(0);
    expect(await reconcileCounters(stored.projectId, env.DATABASE_URL)).toMatchObject({
      differences: [],
      openHolds: 0,
    });
  },
);
