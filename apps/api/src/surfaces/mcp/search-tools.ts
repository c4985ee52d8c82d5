// The two tools of `/mcp/search`, for a client that would be swamped by every definition.
import type { Tool } from '@modelcontextprotocol/server';
import { z } from 'zod';
import type { JsonObject } from '#evidence';
import type { Hit } from '../../tools/search.js';
import { anObject } from './schemas.js';

export const searchArguments = z.object({
  keywords: z.union([z.array(z.string()), z.string().transform((words) => [words])]),
});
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

/** A result, since clients keep a JSON-RPC error from the model, which could put the call right. */
export const BAD_SEARCH: JsonObject = {
  content: [
    {
      type: 'text',
      text: 'Nothing was searched for. `search` needs the argument "keywords", a list of words, as in {"keywords": ["create", "issue"]}.',
    },
  ],
  isError: true,
};

export const searchResult = (results: Hit[]): JsonObject => ({
  content: results.map((hit) => ({ type: 'text', text: JSON.stringify(hit) })),
  structuredContent: { results },
});
