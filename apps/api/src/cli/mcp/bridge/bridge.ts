import { PassThrough } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { isJSONRPCRequest, type JSONRPCMessage } from '@modelcontextprotocol/client';
import { StdioServerTransport } from '@modelcontextprotocol/server/stdio';
import { printable } from '#evidence';
import { KeelError, type McpConnection, type McpConnectionOptions } from '#sdk';
import { StartupError } from '../../../platform/errors.js';
import { MAX_ARGUMENT_BYTES } from '../../../tools/limits.js';
import { Session } from '../../session.js';
import { ownError } from './failures.js';
import { Relay } from './relay.js';

/** Well past Keel's own limit, so that a call which is too large gets Keel's answer and the bridge lives on. */
const MAX_MESSAGE_BYTES = 16 * MAX_ARGUMENT_BYTES;
/** For the responses that are still due when the input ends. Clients wait two seconds before they kill a server. */
const GRACE_MS = 1500;
/** What other clients are given, and so what people put in the place of Keel's own address. */
const ENDPOINT_URL = /^(.+\/\/.+?)\/mcp(?:\/(search)|\/servers\/([^/]+))?$/;

export type BridgeOptions = Pick<McpConnectionOptions, 'server' | 'search'> & { url?: string };

const complain = (problem: string) => console.error(`keel mcp: ${printable(problem)}`);

/** The endpoint, or what is wrong with the settings. A person's login is never lent to an agent. */
function connectionFor({ url, ...endpoint }: BridgeOptions): McpConnection | string {
  const key = process.env.KEEL_API_KEY?.trim();
  if (!key)
    return 'KEEL_API_KEY is not set. Put a project key in the "env" of this entry of your MCP client. `keel api-keys create` makes one.';
  try {
    const given = new Session({ url }).url;
    const [, base = given, search, server] = ENDPOINT_URL.exec(given) ?? [];
    const chosen =
      endpoint.search || endpoint.server !== undefined ? endpoint : { search: Boolean(search), server };
    return new Session({ url: base }).client(key).mcp.connection(chosen);
  } catch (error) {
    if (error instanceof KeelError || error instanceof StartupError) return error.message;
    throw error;
  }
}

/** Many clients hide a server's standard error, so the problem is also the response to every request. */
function refuser(problem: string, tell: (message: JSONRPCMessage) => void): Pick<Relay, 'take' | 'finish'> {
  complain(problem);
  process.exitCode = 1;
  return {
    take(message) {
      if (isJSONRPCRequest(message)) tell({ jsonrpc: '2.0', id: message.id, error: ownError(problem) });
    },
    finish: () => Promise.resolve(),
  };
}

/** Serves an MCP client on standard input and output from Keel's endpoint, until the input ends. */
export async function bridge(options: BridgeOptions): Promise<never> {
  // The transport would close at the end of its input, and drop the responses that are on their way.
  const input = process.stdin.pipe(new PassThrough(), { end: false });
  const client = new StdioServerTransport(input, process.stdout, { maxBufferSize: MAX_MESSAGE_BYTES });
  // A write fails only once the client has gone, which closes the transport.
  const tell = (message: JSONRPCMessage) => void client.send(message).catch(() => undefined);
  process.stdout.setMaxListeners(0);

  const connection = connectionFor(options);
  const relay =
    typeof connection === 'string' ? refuser(connection, tell) : new Relay(connection, tell, complain);
  if (process.stdin.isTTY)
    complain('this is for an MCP client to run. Ctrl-D ends it; see `keel mcp --help`.');
  client.onmessage = (message) => relay.take(message);
  client.onerror = ({ name, message }) =>
    complain(name === 'ZodError' ? 'a line of input is not a JSON-RPC message, and was ignored.' : message);
  const closed = new Promise<void>((resolve) => (client.onclose = resolve));
  await client.start();

  await Promise.race([closed, finished(process.stdin).catch(() => undefined)]);
  await Promise.race([relay.finish(), sleep(GRACE_MS)]);
  await new Promise((flushed) => process.stdout.write('', flushed));
  process.exit();
}
