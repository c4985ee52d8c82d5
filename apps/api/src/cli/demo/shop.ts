import { createServer } from 'node:http';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { toNodeHandler } from '@modelcontextprotocol/node';
import { McpServer, createMcpHandler } from '@modelcontextprotocol/server';
import { z } from 'zod';
import type { KeelClient, McpConnectionOptions, Schemas } from '#sdk';
import { VERSION } from '../../platform/version.js';
import { onLoopback } from './loopback.js';

export const LOOK_UP = 'shop__look_up_order';
export const REFUND = 'shop__refund_order';

export const NO_LARGE_REFUNDS: Schemas['PolicyRule'] = {
  if: {
    all: [
      { field: 'tools', op: 'contains', value: REFUND },
      { field: 'arguments.amount', op: 'gt', value: 100 },
    ],
  },
  action: 'deny',
  params: { message: 'Refund at most $100. Pass a larger refund to a person.' },
};

const said = (text: string) => ({ content: [{ type: 'text' as const, text }] });

/** A local MCP server for a made-up shop. */
export async function startShop() {
  let refunds = 0;
  const handler = createMcpHandler(() => {
    const server = new McpServer({ name: 'shop', version: VERSION });
    server.registerTool(
      'look_up_order',
      { description: 'Says where an order is.', inputSchema: z.object({ order: z.int() }) },
      ({ order }) => said(`Order ${order} was delivered on Monday.`),
    );
    server.registerTool(
      'refund_order',
      {
        description: 'Refunds an amount in dollars.',
        inputSchema: z.object({ order: z.int(), amount: z.number() }),
      },
      ({ order, amount }) => {
        refunds++;
        return said(`Refunded $${amount} of order ${order}.`);
      },
    );
    return server;
  });
  const serve = toNodeHandler(handler);
  const { origin, close } = await onLoopback(
    createServer((request, response) => void serve(request, response)),
  );
  return {
    addTo: (owner: KeelClient) => owner.mcp.servers.create({ slug: 'shop', upstream_url: `${origin}/mcp` }),
    refunds: () => refunds,
    close,
  };
}

/** The official MCP client, connected to Keel as an agent would be. */
export async function connectAgent(application: KeelClient, options?: McpConnectionOptions): Promise<Client> {
  const { url, headers } = application.mcp.connection(options);
  const agent = new Client({ name: 'keel-demo', version: VERSION }, { versionNegotiation: { mode: 'auto' } });
  await agent.connect(new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } }));
  return agent;
}
