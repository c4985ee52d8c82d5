// What belongs to one kind of call, and so says nothing about the other.
import type { Leaf } from './conditions.js';
import type { Rule } from './document.js';
import type { Facts } from './facts.js';
import { isArgumentField, mainName } from './fields.js';
import { pathsIn } from './logic.js';

/** The `action.name` and `attrs.operation` of each request to an MCP server. */
export const MCP_OPERATIONS = ['mcp.tool.call', 'mcp.prompt.get', 'mcp.resource.read'] as const;

export type McpOperation = (typeof MCP_OPERATIONS)[number];

const SEPARATOR = '__';

/** What rules, and clients of more than one server, call a tool or a prompt. */
export const prefixed = (slug: string, name: string) => slug + SEPARATOR + name;

/** A slug never holds the separator or ends in `_`, so the first one ends it. */
export function splitPrefixed(text: string): { slug: string; name: string } | undefined {
  const at = text.indexOf(SEPARATOR);
  return at > 0 ? { slug: text.slice(0, at), name: text.slice(at + SEPARATOR.length) } : undefined;
}

/** What an MCP call is for. A resource's URI is an argument, so its `name` is not read. */
export interface McpTarget {
  operation: McpOperation;
  server: string;
  name: string;
}

/** The facts that follow from an MCP call's target. */
export function mcpFacts({ operation, server, name }: McpTarget) {
  const isTool = operation === 'mcp.tool.call';
  const model = isTool ? prefixed(server, name) : server;
  const attrs: Facts['attrs'] = { operation, server, estimated_input_tokens: 0, estimated_output_tokens: 0 };
  if (operation !== 'mcp.resource.read') attrs[isTool ? 'tool' : 'prompt'] = name;
  const tools = isTool ? [model] : undefined;
  return {
    kind: 'tool',
    provider: 'mcp',
    model,
    action: { name: operation },
    attrs,
    tools,
  } satisfies Partial<Facts>;
}

const MODEL_FIELDS = new Set([
  'model',
  'provider',
  'token_estimate',
  'fallback_models',
  'downgraded_from',
  'cache_hit',
  'attrs.estimated_input_tokens',
  'attrs.estimated_output_tokens',
  'attrs.max_output_tokens_requested',
  'attrs.execution_mode',
  'attrs.betas',
]);

const MODEL_ACTIONS = new Set<Rule['action']>([
  'deny_if_model_not_in',
  'constrain_max_output_tokens',
  'downgrade_if_cost_exceeds',
  'deny_if_tokens_exceed',
  'throttle_if_tokens_exceed',
]);

export const fieldsOf = (leaf: Leaf) => ('field' in leaf ? [leaf.field] : pathsIn(leaf.logic));

export const isModelField = (field: string) => MODEL_FIELDS.has(mainName(field));
export const isModelAction = ({ action }: Rule) => MODEL_ACTIONS.has(action);

export const readsModel = (leaf: Leaf) =>
  fieldsOf(leaf).some(isModelField) || ('op' in leaf && leaf.op === 'matches_model');
export const readsArguments = (leaf: Leaf) => 'field' in leaf && isArgumentField(leaf.field);
