// Usage: stdio-server.js legacy|modern|both [slow|strict|silent]. Adds its pid to the file that STARTS names.
import { appendFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { legacyServer, modernServer } from './sdk-servers.js';
import { makeTools } from './tools.js';

const [era, quirk] = process.argv.slice(2);
if (process.env.STARTS) appendFileSync(process.env.STARTS, `${process.pid}\n`);
if (quirk === 'slow') await sleep(3500);

if (era === 'legacy') {
  const { StdioServerTransport } = await import('@modelcontextprotocol/sdk/server/stdio.js');
  const input = new PassThrough();
  await (await legacyServer()).connect(new StdioServerTransport(input));
  createInterface(process.stdin).on('line', (line) => {
    const isUnknown = JSON.parse(line).method === 'server/discover';
    if (isUnknown && quirk === 'strict') process.exit(1);
    if (!isUnknown || quirk !== 'silent') input.write(`${line}\n`);
  });
} else {
  const { serveStdio } = await import('@modelcontextprotocol/server/stdio');
  const tools = makeTools();
  serveStdio(() => modernServer(tools), { legacy: era === 'both' ? 'serve' : 'reject' });
}
