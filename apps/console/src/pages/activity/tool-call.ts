import type { Facts } from '#policy';
import type { Schemas } from '#sdk';

/** What a permit says of a request to an MCP server. */
export interface ToolCall {
  server: string;
  /** Absent for a prompt or a resource. */
  tool?: string;
  prompt?: string;
  definitionDigest?: string;
  argumentsDigest?: string;
}

export const factsOf = ({ permit_decision }: Schemas['Permit']) =>
  (permit_decision.resource_attributes_json as { facts: Facts }).facts;

export function toolCallOf(permit: Schemas['Permit']): ToolCall | undefined {
  const { kind, attrs } = factsOf(permit);
  if (kind !== 'tool') return undefined;
  const text = (name: string) => (typeof attrs[name] === 'string' ? attrs[name] : undefined);
  return {
    server: String(attrs.server),
    tool: text('tool'),
    prompt: text('prompt'),
    definitionDigest: text('definition_digest'),
    argumentsDigest: text('arguments_digest'),
  };
}
