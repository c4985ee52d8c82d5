import type { Permit } from '../../permits/permit.js';

const METHODS: Record<string, string> = {
  'mcp.tool.call': 'tools/call',
  'mcp.prompt.get': 'prompts/get',
  'mcp.resource.read': 'resources/read',
};

/** What was asked of an MCP server. */
export interface ToolRequest {
  method: string;
  server: string;
  /** Of the tool or the prompt. A resource's URI is an argument, so it has none. */
  name: string | undefined;
}

/** Undefined for a permit of any other kind. */
export function toolRequestOf({ signed }: Permit): ToolRequest | undefined {
  const { kind, action, attrs } = signed.resource_attributes_json.facts;
  if (kind !== 'tool') return undefined;
  const method = METHODS[action.name] ?? action.name;
  const name = method !== 'resources/read' && typeof attrs.tool === 'string' ? attrs.tool : undefined;
  return { method, server: String(attrs.server), name };
}
