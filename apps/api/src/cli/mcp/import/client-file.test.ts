import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { serverSlug } from '../../../tools/servers/server.schemas.js';
import { readClientFile } from './client-file.js';
import { slugFor } from './names.js';
import { replacementFor } from './replacement.js';
import { isKeel, wantedFor } from './wanted.js';

const KEEL = 'http://127.0.0.1:4000';
const URL = 'https://tools.example.test/mcp';
const environment = { TOKEN: 't0ken', API_TOKEN: 'input' };

const folder = mkdtempSync(join(tmpdir(), 'keel-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

function save(name, content) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(
    path,
    typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
  );
  return path;
}

/** What each entry comes to: a server, or why there is none. */
async function read(name, content) {
  const { listed, inputs } = await readClientFile(save(name, content));
  const outcomeOf = async ({ entry, workspace }) => {
    if (entry instanceof Error) throw entry;
    if (entry.disabled || isKeel(entry, KEEL)) return entry.disabled ? 'disabled' : 'keel';
    return (await wantedFor(entry, { environment, workspace, inputs })).server;
  };
  return Promise.all(listed.map((each) => outcomeOf(each).catch(({ message }) => message)));
}
const readEntry = async (entry) => (await read('mcp.json', { mcpServers: { a: entry } }))[0];

const remote = (transport = undefined, Authorization = 'Bearer t0ken') => ({
  url: URL,
  headers: { Authorization },
  transport,
});

test("VS Code's file, with comments, inputs, its workspace and an envFile", async () => {
  save('.env', 'A=1\nexport B="two words"\n');
  const text = `// Mine
{
  "inputs": [{ "id": "api-token", "password": true }, { "id": "port", "default": "80" }, { "id": "asked" }],
  "servers": {
    "web": { "type": "sse", "url": "${URL}", "headers": { "Authorization": "Bearer \${input:api-token}" } },
    /* local */ "db": { "command": "db", "args": ["\${workspaceFolder}/a.db", "\${input:port}", 1.10], "envFile": "\${workspaceFolder}/.env", "env": { "A": "\${env:TOKEN}" }, },
    "other": { "url": "${URL}?key=\${input:asked}" },
  },
}`;
  const expected = [
    remote('sse', 'Bearer input'),
    {
      command: 'db',
      args: [join(folder, 'a.db'), '80', '1.10'],
      env: { A: 't0ken', B: 'two words' },
      cwd: folder,
    },
    'It needs ${input:asked}. Set the environment variable ASKED, and run this again.',
  ];
  expect(await read('.vscode/mcp.json', text)).toEqual(expected);
  expect(
    await read('.vscode/mcp.json', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')),
  ).toEqual(expected);
});

test("Claude Code's own file, with the servers of its projects", async () => {
  const web = { type: 'http', url: `\${BASE:-${URL}}`, headers: { Authorization: 'Bearer ${TOKEN}' } };
  const projects = {
    '/a': {
      history: [],
      mcpServers: { db: { type: 'stdio', command: 'node', args: ['db.js'] }, off: web },
      disabledMcpServers: ['off'],
    },
    '/b': { mcpServers: {} },
  };
  const local = { command: 'node', args: ['db.js'], env: {}, cwd: '/a' };
  expect(await read('.claude.json', { mcpServers: { web }, projects })).toEqual([
    remote('streamable-http'),
    local,
    'disabled',
  ]);
  expect(await read('.claude.json', { projects })).toEqual([local, 'disabled']);
});

test("Gemini CLI's settings, and Windsurf's", async () => {
  const web = { httpUrl: URL, headers: { Authorization: 'Bearer $TOKEN' } };
  expect(await read('settings.json', { mcp: { excluded: ['off'] }, mcpServers: { web, off: web } })).toEqual([
    remote('streamable-http'),
    'disabled',
  ]);
  expect(await readEntry({ serverUrl: URL, headers: { Authorization: 'Bearer ${env:TOKEN}' } })).toEqual(
    remote(),
  );
});

test("Codex's config.toml", async () => {
  const text = `model = "any"
[mcp_servers.web]
url = "${URL}"
bearer_token_env_var = "TOKEN"
[mcp_servers."my db"] # local
command = 'C:\\db.exe'
env_vars = ["TOKEN"]
[mcp_servers."my db".env]
PORT = 80
[mcp_servers.off]
command = "off"
enabled = false
`;
  const local = { command: 'C:\\db.exe', args: [], env: { TOKEN: 't0ken', PORT: '80' } };
  expect(await read('config.toml', text)).toEqual([remote(), local, 'disabled']);
  await expect(read('config.toml', 'key = CANARY')).rejects.toThrow(
    /^(?!.*CANARY).*line 1, column 7: this is not valid TOML/s,
  );
});

test.each([
  [
    { command: 'npx', args: ['mcp-remote@latest', URL, '--header', 'Authorization: Bearer ${TOKEN}'] },
    remote(),
  ],
  [
    {
      command: 'cmd',
      args: [
        '/c',
        'npx',
        '-p',
        'mcp-remote',
        'mcp-remote',
        '--header',
        'Authorization:${A}',
        URL,
        '3334',
        '--transport',
        'sse-only',
      ],
      env: { A: 'Bearer t0ken' },
    },
    remote('sse'),
  ],
  [{ command: `npx -y mcp-remote ${URL}` }, { url: URL, headers: {} }],
  [
    { command: 'db', env: { PASSWORD: 'pa$SWORD$1' } },
    { command: 'db', args: [], env: { PASSWORD: 'pa$SWORD$1' } },
  ],
  [
    { command: 'sh', args: ['-c', 'cd $PWD && db'] },
    { command: 'sh', args: ['-c', 'cd $PWD && db'], env: {} },
  ],
  [
    { command: 'files', args: ['/src/mcp-remote'] },
    { command: 'files', args: ['/src/mcp-remote'], env: {} },
  ],
  [{ url: URL, headers: { Authorization: 'Bearer\u00a0$TOKEN' } }, remote()],
  [{ url: 'http://localhost:4000/mcp/search' }, 'keel'],
  [{ url: URL, headers: { Authorization: 'Bearer ${KEEL_API_KEY}' } }, 'keel'],
  [{ command: 'npx', args: ['mcp-remote', `${KEEL}/mcp`] }, 'keel'],
  [{ command: 'npx', args: ['-y', 'keel-control-plane', 'mcp'] }, 'keel'],
  [{ url: 'tools.example.test' }, 'Its address is not an http or https URL.'],
  [{ url: '${config:url}' }, expect.stringContaining('cannot fill in ${config:url}')],
  [{ command: 'db', args: 'one two' }, expect.stringContaining('a.args: expected a list')],
])('the entry %j', async (entry, expected) => expect(await readEntry(entry)).toEqual(expected));

test('two pasted lists are both read, as are servers with no list around them', async () => {
  const entry = `{"url": "${URL}"}`;
  expect(
    await read('mcp.json', `{"mcpServers": {"_note": "x", "a": ${entry}}, "mcpServers": {"b": ${entry}}}`),
  ).toHaveLength(2);
  expect(await read('mcp.json', `{"a": ${entry}}`)).toEqual([{ url: URL, headers: {} }]);
});

test('a file of nothing but brackets is refused', () =>
  expect(read('mcp.json', '['.repeat(200_000))).rejects.toThrow('nested too deeply'));

test.each([
  ['', 'is empty'],
  ['```toml\n[mcp_servers.a]', 'line 1, column 1: this is not valid TOML (remove the lines of backticks)'],
  [
    '[mcp_servers.a]\nurl =\u00a0"x"',
    'line 2, column 6: this is not valid TOML (this is not an ordinary space)',
  ],
  ['{"mcpServers": {}}', 'lists no MCP server'],
  [
    '{\n"mcpServers": {"a": {"command": "C:\\x"}}}',
    'line 2, column 33: this is not valid JSON (write each backslash twice)',
  ],
])('%j is refused', (text, problem) => expect(read('mcp.json', text)).rejects.toThrow(problem));

test.each([
  '.mcp.json',
  '.cursor/mcp.json',
  '.gemini/settings.json',
  'windsurf/mcp_config.json',
  'other.json',
  'config.toml',
])('the entry that is printed for %s reads back as Keel', async (name) => {
  const listName = name.endsWith('.toml') ? 'mcp_servers' : 'mcpServers';
  expect(await read(name, replacementFor(name, { listName }, KEEL))).toEqual(['keel']);
});

test('any name gives a slug', () => {
  expect(['GitHub (work)', 'Café__bar_', '天気'].map(slugFor)).toEqual(['github-work', 'cafe-bar', 'server']);
  const names = fc.oneof(fc.string({ unit: 'binary', maxLength: 200 }), fc.stringMatching(/^[a_ -]{0,90}$/));
  fc.assert(
    fc.property(
      names,
      (name) =>
        serverSlug.safeParse(`${slugFor(name)}-2`).success && serverSlug.safeParse(slugFor(name)).success,
    ),
    { seed: 1 },
  );
});
