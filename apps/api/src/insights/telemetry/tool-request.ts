import type { Permit } from '../../permits/permit.js';
import { ACTIONS } from '../../tools/request.js';

const METHODS = new Map<string, string>(Object.entries(ACTIONS).map(([method, action]) => [action, method]));

/** What was asked of an MCP server. */
export interface Asked {
  method: string;
  server: string;
  /** Of the tool or the prompt. A resource's URI is an argument, so it has none. */
  name: string | undefined;
  /** False for a name that the caller made up. */
  exists: boolean;
}

/** Undefined for a permit of any other kind. */
export function askedOfServer({ signed }: Permit): Asked | undefined {
  const { kind, action, attrs, withheld } = signed.resource_attributes_json.facts;
  if (kind !== 'tool') return undefined;
  return {
    method: METHODS.get(action.name) ?? action.name,
    server: String(attrs.server),
    name: (attrs.tool ?? attrs.prompt) as string | undefined,
    exists: withheld !== 'unknown',
  };
}
