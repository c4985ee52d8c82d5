import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { preloading } from '../support/faults.js';
import { permitsOf } from '../support/mcp/permits.js';
import { addMcpServer } from '../support/mcp/servers.js';
import { ROOT, run, temporaryFolder } from '../support/processes.js';
import { createProject } from '../support/project.js';
import { openReverseProxy } from '../support/reverse-proxy.js';
import { startConformanceFixture } from './fixture.js';

const SUITE = join(ROOT, 'node_modules/@modelcontextprotocol/conformance');

/** By scenario, the checks that failed or warned. The suite cannot send a key, so a proxy adds it. */
async function faultsAt(url, revision, token) {
  const proxy = await openReverseProxy(() => 0, { authorization: `Bearer ${token}` });
  onTestFinished(proxy.close);
  const { origin, pathname } = new URL(url);
  proxy.replicas.push(origin);
  const folder = temporaryFolder();
  const args = ['server', '--url', proxy.url + pathname, '--requirements', revision, '--output-dir', folder];
  await run(join(SUITE, 'dist/index.js'), args, { env: preloading('glob-sync') });
  return Object.fromEntries(
    readdirSync(folder).map((name) => [
      /^server-(.+)-\d{4}-\d\d-\d\dT/.exec(name)[1],
      JSON.parse(readFileSync(join(folder, name, 'checks.json'), 'utf8'))
        .filter(({ status }) => status === 'FAILURE' || status === 'WARNING')
        .map(({ id, errorMessage }) => `${id}: ${errorMessage}`),
    ]),
  );
}

const toolOf = ({ resource_model }) => resource_model.replace('fixture__', '');
const passed = (faults) => Object.keys(faults).filter((scenario) => faults[scenario].length === 0);

test.each([
  ['2025-11-25', 'legacy', 30],
  ['2026-07-28', 'modern', 37],
])('the official suite for %s scores the same through Keel as directly', async (revision, era, count) => {
  const scored = parse(readFileSync(join(SUITE, `requirements/${revision}.yaml`), 'utf8')).server;
  const project = await createProject();
  const [alone, behind] = [await startConformanceFixture(era), await startConformanceFixture(era)];
  await addMcpServer(project, 'fixture', behind, { trust_changes: true });

  const direct = await faultsAt(alone.url, revision, 'unused');
  const through = await faultsAt(`${project.client.url}/mcp/servers/fixture`, revision, project.client.token);

  const ofScored = (faults) => Object.fromEntries(scored.map((scenario) => [scenario, faults[scenario]]));
  expect(ofScored(through)).toEqual(ofScored(direct));
  expect(passed(ofScored(direct))).toHaveLength(count);
  expect(passed(through)).toEqual(expect.arrayContaining(passed(direct)));

  // The suite passes some scenarios whatever comes back, so this shows that its calls were made, each under one permit.
  const begun = (method) => behind.calls(method).filter(({ requestState }) => !requestState);
  const allowed = (await permitsOf(project)).filter(({ decision }) => decision === 'allow');
  const under = (action) => allowed.filter((permit) => permit.action_name === action);
  expect(under('mcp.tool.call').map(toolOf).sort()).toEqual(
    begun('tools/call')
      .map(({ name }) => name)
      .sort(),
  );
  expect(under('mcp.tool.call').map(toolOf)).toContain('test_simple_text');
  expect(under('mcp.prompt.get')).toHaveLength(begun('prompts/get').length);
  expect(under('mcp.resource.read')).toHaveLength(begun('resources/read').length);
});
