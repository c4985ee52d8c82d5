import { useState } from 'react';
import { Link } from 'wouter';
import { KEEL_URL } from '../../api/address.js';
import { Select } from '../../ui/fields.js';
import { Card, Segments } from '../../ui/page.js';
import { Code } from '../../ui/values.js';
import { shellWord } from '../start/snippets.js';
import type { Server } from './catalogue.js';

const CLIENTS = { command: 'Claude Code', file: 'Config file', stdio: 'stdio' };
const KEY = '<your Keel API key>';

function snippet(client: keyof typeof CLIENTS, path: string): string {
  const url = KEEL_URL + path;
  if (client === 'command')
    return `claude mcp add --transport http keel ${shellWord(url)} \\\n  --header "Authorization: Bearer $KEEL_API_KEY"`;
  const [, , endpoint, slug] = path.split('/');
  const args = slug ? ['mcp', '--server', slug] : endpoint ? ['mcp', '--search'] : ['mcp'];
  const keel =
    client === 'file'
      ? { type: 'http', url, headers: { Authorization: `Bearer ${KEY}` } }
      : { command: 'keel', args, env: { KEEL_BASE_URL: KEEL_URL, KEEL_API_KEY: KEY } };
  return JSON.stringify({ mcpServers: { keel } }, null, 2);
}

export function Connect({ servers }: { servers: Server[] }) {
  const [client, setClient] = useState<keyof typeof CLIENTS>('command');
  const [path, setPath] = useState('/mcp');
  const paths = {
    '/mcp': 'Every tool, named server__tool',
    '/mcp/search': 'Two tools, to search for a tool and to run it',
    ...Object.fromEntries(
      servers.map(({ slug }) => [`/mcp/servers/${slug}`, `Only ${slug}, with its own names`]),
    ),
  };
  return (
    <Card
      title="Connect a client"
      note={
        <>
          Any MCP client works: give it Keel's address and an <Link href="/settings">API key</Link>.
        </>
      }
      actions={<Segments label="Client" options={CLIENTS} value={client} onChange={setClient} />}
    >
      <div className="padded stack">
        <Select
          label="What the client sees"
          options={paths}
          value={path}
          onChange={({ target }) => setPath(target.value)}
        />
        <Code label="snippet">{snippet(client, path)}</Code>
      </div>
    </Card>
  );
}
