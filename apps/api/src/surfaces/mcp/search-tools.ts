// The two tools of `/mcp/search`, for a client that would be swamped by every definition.
import type { Tool } from '@modelcontextprotocol/server';
import { z } from 'zod';
import type { JsonObject } from '#evidence';
import type { Hit } from '../../tools/search.js';
import { anObject } from './schemas.js';

export const searchArguments = z.object({ keywords: z.array(z.string()) });
export const executeArguments = z.object({ name: z.string(), arguments: anObject });

export const SEARCH_INSTRUCTIONS = 'Find a tool with `search`, then call it with `execute`.';

export const SEARCH_TOOLS: Tool[] = [
  {
    name: 'search',
    description:
      'Finds the tools that you may use, by keywords. Gives up to ten, best first, each with the name and input schema that `execute` needs.',
    inputSchema: {
      type: 'object',
      properties: {
        keywords: {
          type: 'array',
          items: { type: 'string' },
          description: 'Words for the task, such as ["create", "issue"].',
        },
      },
      required: ['keywords'],
    },
    annotations: { readOnlyHint: true },
  },
  {
    name: 'execute',
    description: 'Calls a tool that `search` has found, and gives its result.',
    inputSchema: {
      type: 'object',
      properties: {
        name: { type: 'string', description: 'Exactly as `search` gave it.' },
        arguments: { type: 'object', description: "As the tool's input schema describes them." },
      },
      required: ['name', 'arguments'],
    },
    annotations: { destructiveHint: true, openWorldHint: true },
  },
];

export const searchResult = (results: Hit[]): JsonObject => ({
  content: results.map((hit) => ({ type: 'text', text: JSON.stringify(hit) })),
  structuredContent: { results },
});
