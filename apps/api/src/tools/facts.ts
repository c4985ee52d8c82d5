import type { Facts } from '#policy';
import type { CallOrigin } from '../calls/origin.js';
import { keyFacts } from '../identity/key.js';
import type { ProjectConfig } from '../ledger/config.js';
import { prefixed } from './names.js';
import { ACTIONS, type ToolRequest } from './request.js';

const PROVIDER = 'mcp';

export type FactsOf = (request: Omit<ToolRequest, 'arguments'>) => Facts;

/** Makes the function that gives what rules know of a caller's request before they see its arguments. */
export async function factsFor(config: ProjectConfig, origin: CallOrigin): Promise<FactsOf> {
  const { key, subject, requestId, budgetEnvelopeId } = origin;
  const { key_id, derived_keys, context } = await keyFacts(config, key, origin.context);
  return ({ server, method, name }) => {
    const operation = ACTIONS[method];
    const model = method === 'tools/call' ? prefixed(server, name) : server;
    const facts: Facts = {
      kind: 'tool',
      project_id: key.project_id,
      key_id,
      provider: PROVIDER,
      model,
      budget_envelope_id: budgetEnvelopeId ?? null,
      subject,
      action: { name: operation },
      resource: { type: 'request', id: requestId },
      attrs: { operation, server, estimated_input_tokens: 0, estimated_output_tokens: 0 },
      context,
    };
    if (derived_keys) facts.derived_keys = derived_keys;
    if (method === 'tools/call') [facts.attrs.tool, facts.tools] = [name, [model]];
    if (method === 'prompts/get') facts.attrs.prompt = name;
    return facts;
  };
}
