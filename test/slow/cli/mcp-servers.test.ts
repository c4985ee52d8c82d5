import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { setCapture } from '../../support/capture.js';
import { succeeded } from '../../support/client.js';
import { eventually } from '../../support/evidence.js';
import { serveMcp } from '../../support/mcp/servers.js';
import { ECHO, said, startMcpUpstream } from '../../support/mcp/upstream.js';
import { createProject } from '../../support/project.js';
import { openTerminal, ownersTerminal } from './terminal.js';

const TOKEN = 'CANARY-token-of-the-shop';
const CLEAR_SCREEN = '\u001b[2J';

test('a server is added with a secret that is never an argument, shown, changed and archived', async () => {
  const tools = { echo: { ...ECHO, description: `Repeats${CLEAR_SCREEN}\nall` } };
  const [project, upstream] = await Promise.all([
    createProject(),
    startMcpUpstream({ tools, authorization: `Bearer ${TOKEN}` }),
  ]);
  const { keel, run } = ownersTerminal(project);

  const added = await keel(`mcp add shop ${upstream.url} --token --price shop__echo=0.002`, {
    input: `${TOKEN}\n`,
  });
  expect(added).toBe('Added shop.\nshop answers, and serves 1 tool.\n');
  const [listed, shown, unset] = await Promise.all([
    keel(`mcp list --url ${project.client.url}`),
    keel('mcp show shop'),
    run(['mcp', 'update', 'shop', '--header', 'Authorization: Bearer ${NOT_SET}']),
  ]);
  expect(listed).toMatch(/^shop +reachable +1 +0 +http/m);
  expect(shown).toMatch(/^shop__echo +served +\$0\.002 +Repeats\\u001b\[2J all$/m);
  expect(shown).not.toContain('CANARY');
  expect(unset).toMatchObject({ code: 1, stderr: expect.stringContaining('NOT_SET is not set') });

  expect(await keel('mcp update shop --no-headers')).toMatch(
    /^The MCP server shop .*401.*no header is stored/m,
  );
  expect(await keel('mcp update shop --token', { input: 'wrong-token' })).toMatch(/401.*check the headers/);
  expect((await run('mcp refresh shop')).code).toBe(1);
  const restored = await keel(
    ['mcp', 'update', 'shop', '--header', 'Authorization: Bearer ${SHOP}', '--json'],
    { env: { SHOP: TOKEN } },
  );
  expect(JSON.parse(restored)).toMatchObject({
    health: { status: 'reachable' },
    tool_prices: { echo: 2000 },
  });

  const repriced = await keel('mcp update shop --price shop__echo=0.5 --json');
  expect(JSON.parse(repriced).tool_prices).toEqual({ echo: 500_000 });

  await keel('mcp archive shop');
  expect(await succeeded(project.admin.get('/v1/mcp/servers'))).toEqual([]);
});

test('a changed definition is shown with what is hidden in it, and only what was read is accepted', async () => {
  const project = await createProject();
  const upstream = await serveMcp(project, 'shop');
  const { keel, run } = ownersTerminal(project);
  upstream.tools = { echo: { ...ECHO, description: `Repeats${CLEAR_SCREEN}\u{e0041}` }, other: ECHO };
  expect(await keel('doctor')).toMatch(/^warn +MCP servers .*2 changes\. See `keel mcp changes shop`/m);

  const changes = await keel('mcp changes');
  expect(changes).toContain(
    '    description\n      - "Repeats its arguments"\n      + "Repeats\\u001b[2J\\u{e0041}"\n',
  );
  expect(changes).toContain('+ shop: tool other (new, id ');
  const [, accept] = /^To accept exactly these: keel (.*)$/m.exec(changes);

  upstream.tools.echo.description = 'Something that nobody has read';
  await succeeded(project.admin.post('/v1/mcp/servers/shop/refresh'));
  expect(await run(accept)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('nothing was accepted'),
  });
  expect(await keel('mcp accept shop other')).toContain('Accepted 1 change. Still withheld: 1.');
  expect(await keel('mcp accept shop --all')).toContain('+ "Something that nobody has read"');
  upstream.tools.echo.description = 'Repeats';
  await succeeded(project.admin.post('/v1/mcp/servers/shop/refresh'));
  expect(await keel('mcp accept shop shop__echo')).toContain('Accepted 1 change.');
  expect(await succeeded(project.admin.get('/v1/mcp/servers/shop'))).toMatchObject({
    tool_count: 2,
    pending_changes: 0,
  });
});

test('a tool is called, denied and approved, and the other commands word it as a tool', async () => {
  const project = await createProject();
  const tools = {
    refund: { run: ({ amount }) => said(`Refunded ${amount}${CLEAR_SCREEN}\nDone`) },
    echo: ECHO,
  };
  const upstream = await serveMcp(project, 'shop', { tools }, { tool_prices: { refund: 5000 } });
  const above = (value) => ({ field: 'arguments.amount', op: 'gt', value });
  await project.addPolicy(
    { if: above(1000), action: 'deny' },
    { if: above(100), action: 'require_human_review' },
  );
  await setCapture(project, { mode: 'all' });
  const { keel, run } = ownersTerminal(project);
  const env = { KEEL_API_KEY: (await keel('api-keys create bot --tools shop__refund')).trim() };
  const call = (line, input = '') => run(`mcp call ${line}`, { env, input });

  const [allowed, denied, waiting, tried, other, unquoted] = await Promise.all([
    call('shop__refund -', '{"amount": 5}\r\n'),
    call('shop__refund {"amount":5000}'),
    call('shop__refund {"amount":500}'),
    call('shop__refund {"amount":6} --dry-run'),
    call('shop__echo {"amount":1}'),
    call('shop__refund {amount:5}'),
  ]);
  expect(allowed).toMatchObject({ code: 0, stdout: 'Refunded 5\\u001b[2J\nDone\n' });
  expect(tried).toMatchObject({ code: 0, stdout: expect.stringMatching(/^allow /) });
  expect([denied.code, other.code, unquoted.code]).toEqual([1, 1, 1]);
  expect(unquoted.stderr).toContain('must be a JSON object');
  expect(upstream.calls()).toHaveLength(1);

  const [, id] = /--approved (\S+)/.exec(waiting.stderr);
  expect(await keel(`approvals show ${id}`)).toBe(
    'To shop__refund:\n{"name":"refund","arguments":{"amount":500}}\n',
  );
  expect(await keel(`approvals approve ${id} --note CHECKED-BY-PHONE`)).toBe('Approved.\n');
  expect((await project.owner.get(`/v1/permits/${id}`)).text).toContain('CHECKED-BY-PHONE');
  expect((await call(`shop__refund {"amount":500} --approved ${id}`)).stdout).toContain('Refunded 500');

  const [permits, permit, spend, keys] = await Promise.all([
    keel('permits list --tool shop__refund --decision deny'),
    keel(`permits show ${id}`),
    keel('spend'),
    keel('api-keys list'),
  ]);
  expect(permits.trimEnd().split('\n')).toEqual([
    expect.stringContaining('MODEL OR TOOL'),
    expect.stringMatching(/denied +bot +shop__refund/),
  ]);
  expect(permit).toMatch(/^MCP server +shop\nTool +refund$/m);
  expect(permit).not.toMatch(/token|Provider/);
  expect(spend).toMatch(/^shop__refund +\$0\.01 +3 +1 +0$/m);
  expect(keys).toContain('the tools shop__refund');
  const { items } = await eventually(async () => {
    const sessions = await succeeded(project.owner.get(`/v1/capture-sessions?permit_id=${id}`));
    expect(sessions.items).toHaveLength(1);
    return sessions;
  });
  expect(await keel(`capture show ${items[0].id}`)).toContain('tool call shop__refund:\n  {"amount":500}\n');
});

test('the doctor finds a dead server, and a servers file that is broken or open to others', async () => {
  const project = await createProject();
  (await serveMcp(project, 'shop')).close();
  await serveMcp(project, 'till', { tools: { echo: ECHO } }, { tool_prices: { absent: 1 } });
  const { run, write, folder } = ownersTerminal(project);
  write('broken.json', '{"mcpServers": {"a": {"command": "x" "args": []}}}');
  write('open.json', '{"mcpServers": {"a": {"command": "x", "env": {"TOKEN": "t"}}}}');
  chmodSync(join(folder, 'open.json'), 0o644);
  const [broken, open] = await Promise.all(
    ['broken.json', 'open.json'].map((file) => run('doctor', { env: { KEEL_MCP_SERVERS_FILE: file } })),
  );
  expect(broken).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^fail +MCP servers file .*line 1, column 38/m),
  });
  expect(open.stdout).toMatch(/^warn +MCP servers file .*chmod 600 open\.json/m);
  expect(open.stdout).toMatch(
    /^warn +MCP servers +The MCP server shop .*\n +till: tool_prices names "absent"/m,
  );
});

test('what other tools would take is answered with what to type, and a token is not repeated', async () => {
  const project = await createProject();
  await serveMcp(project, 'shop');
  const { keel, run } = ownersTerminal(project);
  for (const [line, words] of [
    [`add t https://example.test/mcp --token ${TOKEN}`, /--token takes no value.*pipe/],
    [`add t --token ${TOKEN}`, /--token takes no value/],
    [`update shop --token=${TOKEN}`, /--token takes no value/],
    ['add files -- npx -y some-server', /--local <name>.*keel mcp import/],
    ['add files npx -y some-server', /--local <name>.*keel mcp import/],
    ['add files --locl files', /unknown option '--locl'/],
    ['add files --local files', /KEEL_MCP_SERVERS_FILE, which is not set/],
    ['accept shop', /Say what to accept/],
  ]) {
    const { code, stdout, stderr } = await run(`mcp ${line}`);
    expect([code > 0, stderr]).toEqual([true, expect.stringMatching(words)]);
    expect(stdout + stderr).not.toContain('CANARY');
  }
  const withKey = await openTerminal({ KEEL_API_KEY: project.client.token }).run('mcp list');
  expect(withKey.stderr).toContain('run `keel login`.');
  expect(await keel('mcp remove shop')).toContain('Archived shop');
});

test('keel.yaml adds, tests, changes and prunes servers, and leaves them alone if it has no such section', async () => {
  const [project, upstream] = await Promise.all([
    createProject(),
    startMcpUpstream({ authorization: `Bearer ${TOKEN}` }),
  ]);
  await serveMcp(project, 'by-hand');
  const { keel, run, write } = ownersTerminal(project);
  const env = { SHOP: TOKEN };
  const text = `version: 1
mcp_servers:
  shop:
    upstream_url: ${upstream.url}
    headers:
      Authorization: Bearer \${SHOP}
    prices: { echo: 0.01 }
    trust_changes: true
keys:
  bot: { tools: [shop__*] }
`;
  write('keel.yaml', text);
  write('cheaper.yaml', text.replace('0.01', '0.005').replace('    trust_changes: true\n', ''));
  write('none.yaml', 'version: 1\n');
  write('local.yaml', 'version: 1\nmcp_servers:\n  files: { local: files }\n');
  const stored = () => succeeded(project.admin.get('/v1/mcp/servers'));

  const applied = await run('apply', { env });
  expect(applied.stdout).toContain('+ mcp_server shop\n');
  expect(applied.stdout).toContain('    + headers.authorization: (secret)\n');
  expect(applied.stdout).toContain('    + tools: [shop__*]\n');
  expect(applied.stdout).toContain('shop answers, and serves 1 tool.');
  expect(applied).toMatchObject({ stderr: '', stdout: expect.not.stringContaining('CANARY') });

  const [same, rotated, none, local] = await Promise.all([
    keel('apply', { env }),
    keel('apply --dry-run', { env: { SHOP: 'CANARY-2' } }),
    keel('apply none.yaml --prune'),
    run('apply local.yaml --dry-run'),
  ]);
  expect(same).toContain('Nothing to change.');
  expect(rotated).toContain('~ mcp_server shop\n    ~ headers.authorization: (secret) -> (secret)\n');
  expect(none).toContain('Nothing to change.');
  expect(local.stderr).toMatch(
    /local\.yaml:3:\d+: mcp_servers\.files\.local: is not a server in the operator's/,
  );
  expect(await stored()).toHaveLength(2);

  const pruned = await keel('apply cheaper.yaml --prune', { env });
  expect(pruned).toContain('- mcp_server by-hand\n');
  expect(pruned).toContain('    ~ price_micros.echo: 10000 ($0.01) -> 5000 ($0.005)\n');
  expect(await stored()).toMatchObject([{ slug: 'shop', trust_changes: false, tool_prices: { echo: 5000 } }]);
});
