import { hash } from 'node:crypto';
import { canonicalJson, type JsonObject } from '#evidence';
import { ApiError, describeError, invalidRequest } from '../platform/errors.js';
import { parseInput, shortText } from '../platform/http/validation.js';
import { MAX_ARGUMENT_BYTES } from './limits.js';

/** The requests that take a permit, and the action of each. */
export const ACTIONS = {
  'tools/call': 'mcp.tool.call',
  'prompts/get': 'mcp.prompt.get',
  'resources/read': 'mcp.resource.read',
} as const;

export interface ToolRequest {
  /** The server's slug. */
  server: string;
  method: keyof typeof ACTIONS;
  /** As the server knows the tool or the prompt. Of a resource, its URI. */
  name: string;
  arguments?: JsonObject;
}

export const inOrder = (given: JsonObject) =>
  Object.fromEntries(Object.entries(given).sort(([one], [other]) => (one < other ? -1 : 1)));

/** What rules and the firewall read as `arguments`. A URI can hold a secret, so it is one, and is never recorded. */
export const argumentsOf = (request: ToolRequest): JsonObject =>
  request.method === 'resources/read' ? { uri: request.name } : (request.arguments ?? {});

/**
 * The `params` that a server is sent.
 *
 * @param sorted a model that repeats a call may name its arguments in another order, and an approval is of exact bytes
 */
export function paramsOf({ method, name }: ToolRequest, given: JsonObject, sorted: boolean): JsonObject {
  return method === 'resources/read' ? given : { name, arguments: sorted ? inOrder(given) : given };
}

/** SHA-256 of the arguments as RFC 8785 writes them. It throws the 4xx for a request that cannot be recorded or is too large. */
export function checkedDigest(request: ToolRequest): string {
  if (request.method !== 'resources/read') parseInput(shortText, request.name, ['name']);
  let text;
  try {
    text = canonicalJson(argumentsOf(request));
  } catch (error) {
    throw invalidRequest('arguments', `cannot be signed: ${describeError(error)}`);
  }
  if (Buffer.byteLength(text) > MAX_ARGUMENT_BYTES) {
    const message = `arguments: come to more than ${MAX_ARGUMENT_BYTES} bytes. Send less at a time.`;
    throw new ApiError(413, 'request_too_large', message, { field: 'arguments' });
  }
  return hash('sha256', text);
}
