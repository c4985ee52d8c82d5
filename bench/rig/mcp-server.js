// An MCP server on the official SDK, for both eras. `/few` has one tool that answers at once, and `/many` has 2,000.
import { createServer } from 'node:http';
import { toNodeHandler } from '@modelcontextprotocol/node';
import { Server, createMcpHandler } from '@modelcontextprotocol/server';

const VERBS = 'create list get update delete search archive export merge assign'.split(' ');
const THINGS =
  'invoice customer ticket repository branch calendar message document payment shipment contract employee budget dashboard alert cluster database release campaign supplier'.split(
    ' ',
  );
const PARTS = 'comment label attachment owner history status permission schedule template summary'.split(' ');

const inputSchema = { type: 'object', properties: { id: { type: 'string' }, note: { type: 'string' } } };
const MANY = VERBS.flatMap((verb) =>
  THINGS.flatMap((thing) =>
    PARTS.map((part) => ({
      name: `${verb}_${thing}_${part}`,
      description: `Use this to ${verb} the ${part} of a ${thing} in the current workspace. It takes the id of the ${thing}, and returns the ${part} as it then stands.`,
      inputSchema,
    })),
  ),
);

const serving = (tools) =>
  toNodeHandler(
    createMcpHandler(() => {
      const server = new Server({ name: 'bench', version: '1.0.0' }, { capabilities: { tools: {} } });
      server.setRequestHandler('tools/list', () => ({ tools }));
      server.setRequestHandler('tools/call', ({ params }) => ({
        content: [{ type: 'text', text: params.arguments.note }],
      }));
      return server;
    }),
  );

const handlers = { '/few': serving([{ name: 'echo', inputSchema }]), '/many': serving(MANY) };
const server = createServer((request, response) => handlers[request.url](request, response));
server.listen(0, '127.0.0.1', () => console.log(`listening on http://127.0.0.1:${server.address().port}`));
