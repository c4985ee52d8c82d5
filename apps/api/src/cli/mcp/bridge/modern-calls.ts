import { randomUUID } from 'node:crypto';
import type { JSONRPCRequest, JSONRPCResponse, ListToolsResult, Tool } from '@modelcontextprotocol/client';
import { modernHeaders } from '../../../tools/upstreams/modern-headers.js';
import type { Endpoint, Hear } from './endpoint.js';

const HEADER_MISMATCH = -32_020;

/**
 * Over HTTP, a modern call repeats in headers the arguments that its tool's definition marks, and on stdio it does
 * not. Few tools mark any, so the definitions are read only when Keel misses a header, which it does before it acts.
 */
export class ModernCalls {
  private readonly definitions = new Map<unknown, Tool>();

  constructor(
    private readonly endpoint: Endpoint,
    private readonly hear: Hear,
  ) {}

  async send(
    call: JSONRPCRequest,
    version: string,
    signal: AbortSignal,
  ): Promise<JSONRPCResponse | undefined> {
    const { method, params = {} } = call;
    const sending = async () => {
      const headers = modernHeaders(version, method, params, this.definitions.get(params.name));
      return (await this.endpoint.send(call, { headers }, this.hear, signal)).response;
    };
    const response = await sending();
    if (!(response && 'error' in response && response.error.code === HEADER_MISMATCH)) return response;
    await this.readDefinitions(params._meta, signal);
    return sending();
  }

  private async readDefinitions(
    _meta: Record<string, unknown> | undefined,
    signal: AbortSignal,
  ): Promise<void> {
    let cursor: string | undefined;
    do {
      const request = {
        jsonrpc: '2.0' as const,
        id: randomUUID(),
        method: 'tools/list',
        params: { _meta, cursor },
      };
      const { response } = await this.endpoint.send(request, {}, () => undefined, signal);
      if (!response || 'error' in response) return;
      const { tools, nextCursor } = response.result as ListToolsResult;
      for (const tool of tools) this.definitions.set(tool.name, tool);
      cursor = nextCursor;
    } while (cursor);
  }
}
