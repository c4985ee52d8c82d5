import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { succeeded } from '../support/client.js';
import { reconcileCounters } from '../support/counters.js';
import { newInstallation } from '../support/database.js';
import { exportEvidence, underLoad } from '../support/evidence.js';
import { loggedErrors, preloading, startServer } from '../support/faults.js';
import { furnishedProject } from '../support/furnished-project.js';
import { Fuzzer, METRICS_TOKEN, STAND_IN_REFUSAL } from '../support/fuzz/fuzzer.js';
import { always } from '../support/limits.js';
import { startMcpUpstream } from '../support/mcp/upstream.js';
import { Contract } from '../support/openapi.js';
import { signIn } from '../support/project.js';
import { answerChat, sendJson, startUpstream } from '../support/upstream.js';

function answerAnything(call, response) {
  try {
    answerChat(call, response);
  } catch {
    if (response.headersSent) response.destroy();
    else sendJson(response, { error: { message: STAND_IN_REFUSAL } }, 400);
  }
}

/** Traffic needs a project in working order. Signing in comes last, since wrong passwords lock the door. */
function phaseOf({ path, 'x-keel-access': { scopes } }) {
  if (path === '/v1/auth/login') return 'signIn';
  if (path === '/v1/permits/export') return 'settings'; // the other project's is long
  if (path.startsWith('/v1/permits') || scopes?.includes('agent')) return 'traffic';
  return path.startsWith('/v1/projects') ? 'project' : 'settings';
}

test('no request made from the OpenAPI document gets a 500, hangs, or spoils the batch of another', async () => {
  const { url: standIn } = await startUpstream(answerAnything);
  const mcp = await startMcpUpstream();
  const env = await newInstallation();
  const REACHABLE = [standIn, mcp.url, env.DATABASE_URL].map((url) => new URL(url).host).join();
  const server = await startServer({
    ...env,
    ...preloading('confined'),
    REACHABLE,
    KEEL_METRICS_TOKEN: METRICS_TOKEN,
  });
  const user = await signIn(server.url);
  const contract = new Contract(await succeeded(user.get('/openapi.json')));
  const fuzzer = new Fuzzer(contract, user, standIn);
  const projects = await Promise.all([1, 2, 3].map(() => furnishedProject(user, standIn, mcp)));
  const [sound, ...altered] = projects;
  await sound.addPolicy(
    always('deny_if_cost_exceeds', { window: 'monthly', cap_micros: 1e15, per: 'subject' }),
  );

  const deletesLast = (a, b) => (a.method === 'delete') - (b.method === 'delete');
  const inPhase = (phase) => contract.operations.filter((each) => phaseOf(each) === phase).sort(deletesLast);
  const fuzz = async (project, operations) => {
    while (operations.length > 0) await fuzzer.fuzz(project, operations.shift());
  };
  const bystanders = new Set();
  const bystander = async () => {
    const { status, body } = await sound.client.post('/v1/permits', sound.permitRequest());
    bystanders.add(status === 200 ? body.decision : status);
    await sleep(50);
  };
  // Several at once, so that spoiled requests share batches with each other and with the bystander.
  const traffic = inPhase('traffic');
  await Promise.all([
    underLoad(bystander, () => Promise.all([1, 2, 3, 4].map(() => fuzz(sound, traffic))), 1),
    fuzz(altered[0], inPhase('settings')),
    fuzz(altered[1], inPhase('project')),
  ]);
  await fuzz(sound, inPhase('signIn'));

  expect(fuzzer.failures).toEqual([]);
  expect([...bystanders]).toEqual(['allow']);
  // Or it would be testing nothing but the validation.
  const refused = contract.operations.filter((each) => !fuzzer.accepting.has(each));
  // No MCP session can be ended. The others need an issuer, which the tests of signing in have.
  expect(refused.map(({ method, path }) => `${method} ${path}`)).toEqual([
    ...['', '/mcp', '/mcp/search', '/mcp/servers/{slug}'].map(
      (path) => `get /.well-known/oauth-protected-resource${path}`,
    ),
    'delete /mcp',
    'delete /mcp/search',
    'delete /mcp/servers/{slug}',
    'post /v1/auth/oidc/finish',
    'post /v1/auth/oidc/start',
    'put /v1/mcp/sign-in',
  ]);
  expect(fuzzer.spoiled.accepted).toBeGreaterThan(fuzzer.spoiled.sent / 8);
  for (const { id, admin } of projects) {
    const { code, stdout, stderr } = await (await exportEvidence(admin)).verify();
    expect(code, stdout + stderr).toBe(0);
    expect((await reconcileCounters(id, env.DATABASE_URL)).differences).toEqual([]);
  }
  expect(loggedErrors(server)).toEqual([]);
});
