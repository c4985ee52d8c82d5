// A request for a permit, read as the MCP call that it describes. Only trials do this: they hold and sign nothing.
import { canonicalHash, type JsonObject } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { MCP_OPERATIONS, mcpFacts, splitPrefixed, type Facts, type McpTarget } from '#policy';
import { invalidRequest } from '../platform/errors.js';
import type { NewPermit } from './permits.schemas.js';

export function targetOf({ resource }: NewPermit): McpTarget {
  const { provider, model, operation: given, prompt } = resource.attributes;
  const refuse = (name: string, expected: string) =>
    invalidRequest(`resource.attributes.${name}`, `expected ${expected}, since the request has arguments`);
  if (provider !== 'mcp') throw refuse('provider', '"mcp"');
  const operation = MCP_OPERATIONS.find((each) => each === given);
  if (!operation) throw refuse('operation', `one of ${MCP_OPERATIONS.join(', ')}`);
  if (operation === 'mcp.tool.call') {
    const { slug, name } = splitPrefixed(model) ?? {};
    if (!slug || !name) throw refuse('model', 'the tool as <server>__<tool>');
    return { operation, server: slug, name };
  }
  if (operation === 'mcp.resource.read') return { operation, server: model, name: '' };
  if (typeof prompt !== 'string') throw refuse('prompt', "the prompt's name");
  return { operation, server: model, name: prompt };
}

/** The facts that the gateway would have, less the firewall's and the results of comparisons on the arguments. */
export function asToolCall(
  stated: Facts,
  { target, args, digest }: { target: McpTarget; args: JsonObject; digest?: string },
): Facts {
  const facts = { ...stated, ...mcpFacts(target) };
  facts.attrs.arguments_digest = canonicalHash(nodePrimitives, args);
  facts.attrs.definition_digest = digest;
  return facts;
}
