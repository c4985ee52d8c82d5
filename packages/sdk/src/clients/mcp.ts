import type { Subject } from '../api.js';
import { contextHeader, misconfigured, subjectHeader } from '../connection.js';
import type { Transport } from '../transport.js';

export interface McpConnectionOptions {
  /** Only this server, with its tools under their own names. */
  server?: string;
  /** Only the tools `search` and `execute`, which find and call the others. */
  search?: boolean;
  /** Whom the calls are for. Defaults to the key's own subject. */
  subject?: Subject;
  /** Labels for rules to read, such as `{ tier: 'free' }`. */
  context?: Record<string, unknown>;
}

/** What an MCP client needs for streamable HTTP. The headers hold the key. */
export interface McpConnection {
  url: string;
  headers: Record<string, string>;
}

/** The project's MCP servers, and calls to their tools. */
export class Mcp {
  constructor(private readonly transport: Transport) {}

  /**
   * @example
   * const { url, headers } = keel.mcp.connection();
   * await client.connect(new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } }));
   */
  connection({ server, search, subject, context }: McpConnectionOptions = {}): McpConnection {
    if (search && server !== undefined) throw misconfigured('Give server or search, not both.');
    const path = server === undefined ? `/mcp${search ? '/search' : ''}` : '/mcp/servers/{server}';
    const call = { params: { server }, headers: { ...subjectHeader(subject), ...contextHeader(context) } };
    const headers: Record<string, string> = {};
    this.transport.headersOf(call).forEach((value, name) => (headers[name] = value));
    return { url: this.transport.urlOf(path, call), headers };
  }
}
