// A request for a permit, read as the MCP call that it describes. Only trials do this: they hold and sign nothing.
import { canonicalHash, type JsonObject } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { MCP_OPERATIONS, splitToolName, type Facts } from '#policy';
import { invalidRequest } from '../platform/errors.js';
import type { NewPermit } from './permits.schemas.js';

const [CALL, GET_PROMPT] = MCP_OPERATIONS;

interface Target {
  server: string;
  tool?: string;
  prompt?: string;
}

export function targetOf({ resource }: NewPermit): Target {
  const { provider, model, operation, prompt } = resource.attributes;
  const refuse = (name: string, expected: string) =>
    invalidRequest(`resource.attributes.${name}`, `expected ${expected}, since the request has arguments`);
  if (provider !== 'mcp') throw refuse('provider', '"mcp"');
  if (!MCP_OPERATIONS.some((each) => each === operation))
    throw refuse('operation', `one of ${MCP_OPERATIONS.join(', ')}`);
  if (operation === CALL) {
    const [server, tool] = splitToolName(model);
    if (!server || !tool) throw refuse('model', 'the tool as <server>__<tool>');
    return { server, tool };
  }
  if (operation !== GET_PROMPT) return { server: model };
  if (typeof prompt !== 'string') throw refuse('prompt', "the prompt's name");
  return { server: model, prompt };
}

/** The facts that the gateway would have, less the firewall's and the results of comparisons on the arguments. */
export function asToolCall(
  { tools, ...stated }: Facts,
  { target, args, digest }: { target: Target; args: JsonObject; digest?: string },
): Facts {
  const { operation } = stated.attrs;
  return {
    ...stated,
    kind: 'tool',
    action: { name: operation },
    attrs: {
      operation,
      ...target,
      estimated_input_tokens: 0,
      estimated_output_tokens: 0,
      arguments_digest: canonicalHash(nodePrimitives, args),
      definition_digest: digest,
    },
    ...(target.tool && { tools: [stated.model] }),
  };
}
