import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readLocalServers } from './local-servers.js';

const folder = mkdtempSync(join(tmpdir(), 'keel-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(mcpServers) {
  const path = join(folder, 'mcp.json');
  writeFileSync(path, JSON.stringify({ mcpServers }));
  return readLocalServers(path);
}

test("keeps the commands that are in use, to run in the file's folder", async () => {
  const servers = await read({
    plain: { command: 'a' },
    limited: { command: 'b', cwd: 'work', projects: ['one'] },
    off: { command: 'c', disabled: true },
    remote: { url: 'https://example.test/mcp' },
  });
  expect([...servers.values()]).toEqual([
    { name: 'plain', command: 'a', args: [], env: {}, cwd: folder },
    { name: 'limited', command: 'b', args: [], env: {}, cwd: join(folder, 'work'), projects: ['one'] },
  ]);
});

test.each([
  [{ projects: 'one' }, 'write "projects": ['],
  [{ Project: ['one'] }, 'write "projects": ['],
  [{ env: { TOKEN: '${env:TOKEN}' } }, 'a.env.TOKEN: Keel does not fill in'],
  [{ args: ['a\0'] }, 'cannot be given the character'],
  [{ args: ['x'.repeat(2 ** 20)] }, 'larger than 1 MiB'],
])('refuses bad entry %#', async (entry, words) => {
  await expect(read({ a: { command: 'a', ...entry } })).rejects.toThrow(words);
});

test('names a file that is not there', async () => {
  await expect(readLocalServers(join(folder, 'none.json'))).rejects.toThrow(
    /^Cannot read KEEL_MCP_SERVERS_FILE \(.*none\.json\): there is no such file\.$/,
  );
});
