// Stores a small installation and its evidence in test/fixtures/upgrade/<version>, for every later version to open.
// Run it after `npm run build`, when a version is released. Its keys are made here and protect nothing.
import { randomBytes } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { NO_LARGE_REFUNDS, startShop } from '../dist/apps/api/src/cli/demo/shop.js';
import { startStandIn } from '../dist/apps/api/src/cli/demo/stand-in.js';
import { withPostgres } from '../dist/apps/api/src/cli/installation.js';
import { saveExport } from '../dist/apps/api/src/cli/saved-export.js';
import { backUp } from '../dist/apps/api/src/platform/backup/backup.js';
import { VERSION } from '../dist/apps/api/src/platform/version.js';
import { startServer } from '../dist/apps/api/src/server/server.js';
import { KeelClient } from '../dist/packages/sdk/src/index.js';

const folder = join(import.meta.dirname, '..', 'test', 'fixtures', 'upgrade', VERSION);
const owner = { email: 'owner@example.test', password: 'a long test password' };
const masterKey = randomBytes(32).toString('base64');
const dataDir = mkdtempSync(join(tmpdir(), 'keel-fixture-'));

const standIn = await startStandIn();
const shop = await startShop();
const server = await startServer({
  KEEL_PORT: '0',
  KEEL_DATA_DIR: dataDir,
  KEEL_MASTER_KEY: masterKey,
  KEEL_OWNER_EMAIL: owner.email,
  KEEL_OWNER_PASSWORD: owner.password,
  KEEL_ALLOW_PRIVATE_HOSTS: '127.0.0.1',
});
const { projectId, clientKey, adminKey } = server.installation;

async function send(token, method, path, body, status = undefined) {
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const response = await fetch(server.url + path, { method, headers, body: JSON.stringify(body ?? {}) });
  if (status ? response.status !== status : !response.ok)
    throw new Error(`${path}: ${await response.text()}`);
  return response.json();
}

/**
 * One call that is closed and one that is denied, one permit that is reported and one that is rejected, and a stored
 * reply, whose id it gives.
 */
async function makeHistory() {
  const { access_token: user } = await send('', 'POST', '/v1/auth/login', owner);
  const provider = { raw_key: 'stand-in-key', base_url: standIn.baseUrl };
  await send(user, 'PUT', `/v1/projects/${projectId}/providers/openai/key`, provider);
  const rules = [
    { if: { field: 'model', op: 'eq', value: 'gpt-4o' }, action: 'deny' },
    { if: { field: 'subject.id', op: 'eq', value: 'reviewed' }, action: 'require_human_review' },
    { if: { all: [] }, action: 'deny_if_cost_exceeds', params: { window: 'monthly', cap_micros: 1e9 } },
  ];
  await send(user, 'POST', '/v1/policies', { project_id: projectId, name: 'Stored', policy_json: { rules } });

  const list = {
    format: 'keel.catalogue.v1',
    prices: { 'openai/stored-1': { input_mtok: 1, output_mtok: 2 } },
  };
  await send(user, 'POST', `/v1/projects/${projectId}/price-lists`, {
    text: JSON.stringify(list),
    source: 'stored.json',
  });
  const usd_micros = { per_million_tokens: { input: 1e6, output: 2e6 } };
  await send(user, 'PUT', `/v1/projects/${projectId}/prices`, {
    provider: 'xai',
    model: '*unlisted',
    usd_micros,
    max_output_tokens: 9000,
  });

  // With no cap and an assumed price, so that its replay needs all that the rules do for a call.
  const chat = { messages: [{ role: 'user', content: 'Say hello.' }] };
  await send(clientKey, 'POST', '/v1/proxy/openai', { ...chat, model: 'gpt-9-mini' });
  await send(clientKey, 'POST', '/v1/proxy/openai', { ...chat, model: 'gpt-4o' }, 403);

  const attributes = {
    provider: 'openai',
    model: 'gpt-4o-mini',
    operation: 'generate.text',
    max_output_tokens_requested: 50,
  };
  const permit = (id) =>
    send(clientKey, 'POST', '/v1/permits', {
      project_id: projectId,
      subject: { type: 'user', id },
      action: { name: 'ai.generate' },
      resource: { type: 'request', id: 'r1', attributes },
    });
  const verification = { method: 'provider_receipt', provider_request_id: 'c1', receipt_json: { id: 'c1' } };
  const usage = { actual_input_tokens: 10, actual_output_tokens: 5, verification };
  await send(adminKey, 'POST', `/v1/permits/${(await permit('u1')).id}/usage`, usage);
  await send(user, 'POST', `/v1/permits/${(await permit('reviewed')).id}/attest`, {
    attestation_type: 'reject',
  });
  const local = { ...provider, protocols: ['openai.chat'], kind: 'openai' };
  await send(user, 'PUT', `/v1/projects/${projectId}/providers/local/key`, local);
  const reply = await send(clientKey, 'POST', '/v1/responses', {
    model: 'local/gpt-4o-mini',
    input: 'Remember me.',
  });
  return reply.id;
}

/** A key with a budget, and a key derived from it that has made one captured call. */
async function makeKeys() {
  const { access_token: user } = await send('', 'POST', '/v1/auth/login', owner);
  await send(user, 'PATCH', `/v1/projects/${projectId}/capture`, { mode: 'all' });
  const limits = { budgets: [{ window: 'total', cap_micros: 1e6 }], models: ['gpt-4o-mini'] };
  const parent = await send(adminKey, 'POST', '/v1/api-keys', {
    scope: 'client',
    name: 'bot',
    limits,
    context: { team: 'support' },
  });
  const { raw_key } = await send(parent.raw_key, 'POST', '/v1/api-keys/derive', { ttl_seconds: 60, limits });
  const messages = [{ role: 'user', content: 'Capture me.' }];
  await send(raw_key, 'POST', '/v1/chat/completions', { model: 'gpt-4o-mini', messages });
  return raw_key;
}

/** An MCP server with a priced tool, of which one call is made and one is denied by its argument. */
async function makeToolCalls() {
  const { access_token: user } = await send('', 'POST', '/v1/auth/login', owner);
  await shop.addTo(new KeelClient({ baseUrl: server.url, apiKey: adminKey }));
  await send(adminKey, 'PATCH', '/v1/mcp/servers/shop', { tool_prices: { refund_order: 250 } });
  const policy_json = { rules: [NO_LARGE_REFUNDS] };
  await send(user, 'POST', '/v1/policies', { project_id: projectId, name: 'Refunds', policy_json });
  const refund = '/v1/mcp/servers/shop/tools/refund_order:call';
  await send(clientKey, 'POST', refund, { arguments: { order: 1, amount: 20 } });
  await send(clientKey, 'POST', refund, { arguments: { order: 1, amount: 200 } }, 403);
}

async function keepForEver(url) {
  const client = new pg.Client(url);
  await client.connect();
  while ((await client.query('SELECT FROM captures')).rowCount === 0) await sleep(50);
  for (const table of ['stored_turns', 'stored_ids', 'derived_keys'])
    await client.query(`UPDATE ${table} SET expires_at = '9999-01-01'`);
  await client.query("UPDATE captures SET created_at = '9000-01-01'");
  await client.end();
}

try {
  const replyId = await makeHistory();
  await makeToolCalls();
  const derivedKey = await makeKeys();
  await send(adminKey, 'POST', '/v1/integrity/checkpoints');
  // The test that opens it may run in any year.
  await withPostgres(server.settings, keepForEver);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const keel = new KeelClient({ baseUrl: server.url, apiKey: adminKey });
  const { record } = await saveExport(keel, { include_chain_entries: true }, () => folder);
  await withPostgres(server.settings, (url) => backUp(url, join(folder, 'keel.backup')));
  const installation = {
    masterKey,
    owner,
    projectId,
    clientKey,
    adminKey,
    exportId: record.export_id,
    replyId,
    derivedKey,
  };
  writeFileSync(join(folder, 'installation.json'), `${JSON.stringify(installation, null, 2)}\n`);
  console.log(`Saved ${folder}`);
} finally {
  await server.close();
  standIn.close();
  shop.close();
  rmSync(dataDir, { recursive: true });
}
