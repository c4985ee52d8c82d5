import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { openProvider } from '../models/billing/provider/server.js';
import { follow, press, shown, useBrowser } from '../support/browser.js';
import { PROVIDERS, rule } from '../support/calls.js';
import { sessionsOf, setCapture } from '../support/capture.js';
import { succeeded } from '../support/client.js';
import { exportEvidence } from '../support/evidence.js';
import { onTool } from '../support/mcp/governed.js';
import { permitsOf } from '../support/mcp/permits.js';
import { serveMcp } from '../support/mcp/servers.js';
import { said } from '../support/mcp/upstream.js';
import { ROOT } from '../support/processes.js';
import { createProject } from '../support/project.js';
import { useKeel } from './keel.js';
import { runAgent } from './launch.js';
import { AGENTS, CLAUDE_CODE, rating } from './programs.js';

const FILESYSTEM_SERVER = join(ROOT, 'node_modules/@modelcontextprotocol/server-filesystem/dist/index.js');

const open = useBrowser();
const keel = useKeel((folder) => {
  const KEEL_MCP_SERVERS_FILE = join(folder, 'servers.json');
  const files = { command: process.execPath, args: [FILESYSTEM_SERVER, folder] };
  writeFileSync(KEEL_MCP_SERVERS_FILE, JSON.stringify({ mcpServers: { files } }));
  // However slow the browser is.
  return { KEEL_MCP_SERVERS_FILE, KEEL_APPROVAL_WAIT_SECONDS: '300' };
});

/** A project whose model does as `plan` says. */
async function projectFor(agent, plan) {
  const provider = await openProvider((call) => rating(call) ?? plan(call));
  onTestFinished(provider.close);
  const project = await createProject(keel.owner);
  await project.useProvider(agent.provider, provider.url + PROVIDERS[agent.provider].root);
  return { project, provider };
}

it.each(AGENTS)('$name reads why a call was denied, and makes one that is allowed', async (agent) => {
  let turns = 0;
  const { project } = await projectFor(agent, ({ text }) => {
    if (text.includes('Refunded 90') || ++turns > 2) return { text: `Done in ${turns} calls.` };
    const amount = text.includes('Refund at most 100.') ? 90 : 900;
    return { answer: 0, toolCall: agent.use('shop__refund', { amount }) };
  });
  const inputSchema = { type: 'object', properties: { amount: { type: 'number' } } };
  const refund = {
    description: 'Refunds an order',
    inputSchema,
    run: ({ amount }) => said(`Refunded ${amount}`),
  };
  const upstream = await serveMcp(project, 'shop', { tools: { refund } });
  await project.addPolicy(
    rule('deny', { message: 'Refund at most 100.' }, { field: 'arguments.amount', op: 'gt', value: 100 }),
  );
  const { code, stdout, stderr } = await runAgent(agent, {
    ...keel.newPlace(),
    key: project.client.token,
    withTools: true,
  });
  expect([code, stdout], stderr).toEqual([0, expect.stringContaining('Done in 2 calls.')]);
  expect(upstream.calls().map((params) => params.arguments)).toEqual([{ amount: 90 }]);
});

it("Claude Code's write outside its folder is denied, and one inside runs once a person approves it", async () => {
  const place = keel.newPlace();
  const outside = { path: `${place.cwd}/../escaped.txt`, content: 'CANARY outside' };
  const inside = { path: place.file, content: 'CANARY inside' };
  const writing = (input) => ({ answer: 0, toolCall: CLAUDE_CODE.use('files__write_file', input) });
  // The model goes by what it has been told, so each step shows that the last one's result reached it.
  const { project, provider } = await projectFor(CLAUDE_CODE, ({ text }) => {
    if (text.includes('Successfully wrote')) return { text: 'The notes are saved.' };
    return writing(text.includes('Write only inside the project folder.') ? inside : outside);
  });
  await succeeded(project.admin.post('/v1/mcp/servers', { slug: 'files', local: 'files' }));
  const elsewhere = { not: { field: 'arguments.path', op: 'within_folder', value: place.cwd } };
  await project.addPolicy(
    rule(
      'deny',
      { message: 'Write only inside the project folder.' },
      { all: [onTool('write_file'), elsewhere] },
    ),
    rule('require_human_review', undefined, onTool('write_file')),
  );
  await setCapture(project, { mode: 'all' });

  const running = runAgent(CLAUDE_CODE, {
    ...place,
    key: project.client.token,
    prompt: 'Save the notes.',
    withTools: true,
  });
  const page = await open(project.owner, { project, path: '/console/approvals' });
  await follow(page, 'Review');
  const drawer = page.getByRole('dialog');
  await shown(drawer, inside.content);
  expect(existsSync(place.file)).toBe(false);
  await press(drawer, 'Approve');

  const { code, stdout, stderr } = await running;
  expect([code, stdout.trim().split('\n').at(-1)], stderr).toEqual([0, 'The notes are saved.']);
  expect(readFileSync(place.file, 'utf8')).toBe(inside.content);
  expect(existsSync(join(dirname(place.cwd), 'escaped.txt'))).toBe(false);
  const calls = (await permitsOf(project)).filter(({ action_name }) => action_name === 'mcp.tool.call');
  expect(calls.map(({ reason, closure_status }) => [reason, closure_status])).toEqual([
    ['policy.rule_denied', null],
    ['policy.review_required', 'closed'],
  ]);
  const sessions = await sessionsOf(project, provider.generations.length + calls.length);
  expect(sessions.find(({ models }) => models.includes(CLAUDE_CODE.model)).models).toContain(
    'files__write_file',
  );

  const evidence = await exportEvidence(project.admin);
  expect(evidence.bytes.toString()).not.toMatch(/CANARY|escaped/);
  expect(await evidence.verify('--replay-decisions')).toMatchObject({ code: 0 });
});
