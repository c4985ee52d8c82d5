// What belongs to one kind of call, and so says nothing about the other.
import type { Leaf } from './conditions.js';
import type { Rule } from './document.js';
import { isArgumentField, mainName } from './fields.js';
import { pathsIn } from './logic.js';

/** The `action.name` and `attrs.operation` of each request to an MCP server. */
export const MCP_OPERATIONS = ['mcp.tool.call', 'mcp.prompt.get', 'mcp.resource.read'] as const;

export const TOOL_SEPARATOR = '__';

/** `<server>__<tool>`. A server's slug never holds the separator or ends in `_`, so the first one ends it. */
export function splitToolName(name: string): [server: string, tool: string] | [] {
  const at = name.indexOf(TOOL_SEPARATOR);
  return at > 0 ? [name.slice(0, at), name.slice(at + TOOL_SEPARATOR.length)] : [];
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
