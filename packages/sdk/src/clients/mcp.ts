import type { CallOptions, JsonObject, Schemas } from '../api.js';
import { contextHeader, misconfigured, subjectHeader } from '../connection.js';
import { failureOf, type Transport } from '../transport.js';
import { governedCall, type GovernedCallOptions } from './governed-call.js';
import { McpChanges, McpServers } from './mcp-servers.js';

type Labels = Pick<GovernedCallOptions, 'subject' | 'context'>;

const headersFor = ({ subject, context }: Labels) => ({
  ...subjectHeader(subject),
  ...contextHeader(context),
});

export interface McpConnectionOptions extends Labels {
  /** Only this server, with its tools under their own names. */
  server?: string;
  /** Only the tools `search` and `execute`, which find and call the others. */
  search?: boolean;
}

/** What an MCP client needs for streamable HTTP. The headers hold the key. */
export interface McpConnection {
  url: string;
  headers: Record<string, string>;
}

export type McpCall = Schemas['McpCallReply'] & { result: JsonObject };

/** The project's MCP servers, and calls to their tools. */
export class Mcp {
  readonly servers: McpServers;
  readonly changes: McpChanges;

  constructor(private readonly transport: Transport) {
    this.servers = new McpServers(transport);
    this.changes = new McpChanges(transport);
  }

  /**
   * Calls a tool, with no MCP client. It throws if Keel refuses the call or the server gives no result. A tool's own
   * failure is a result, with `isError`.
   *
   * @example
   * const { result } = await keel.mcp.call('files', 'read_text_file', { path: 'notes.txt' });
   */
  async call(
    server: string,
    tool: string,
    args: JsonObject = {},
    options?: GovernedCallOptions,
  ): Promise<McpCall> {
    const call = { ...governedCall({ arguments: args }, options), params: { slug: server, tool } };
    const exchange = await this.transport.exchange(
      'post',
      '/v1/mcp/servers/{slug}/tools/{tool}:call',
      call,
      'read',
    );
    if (!exchange.response.ok) throw failureOf(exchange);
    return exchange.body as McpCall;
  }

  /** The decision that a call would get. It runs nothing and uses no limit. */
  decide(
    server: string,
    tool: string,
    args: JsonObject = {},
    { subject, context, ...options }: CallOptions & Labels = {},
  ) {
    return this.transport.json('post', '/v1/mcp/decide', {
      ...options,
      headers: { ...headersFor({ subject, context }), ...options.headers },
      body: { server_ref: server, tool_name: tool, arguments: args },
      repeatable: true,
    });
  }

  /**
   * The address and headers for an MCP client.
   *
   * @example
   * const { url, headers } = keel.mcp.connection();
   * await client.connect(new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } }));
   */
  connection({ server, search, ...labels }: McpConnectionOptions = {}): McpConnection {
    if (search && server !== undefined) throw misconfigured('Give server or search, not both.');
    const path = server === undefined ? `/mcp${search ? '/search' : ''}` : '/mcp/servers/{server}';
    const call = { params: { server }, headers: headersFor(labels) };
    const headers: Record<string, string> = {};
    this.transport.headersOf(call).forEach((value, name) => (headers[name] = value));
    return { url: this.transport.urlOf(path, call), headers };
  }
}
