import { mcpFacts, type Facts } from '#policy';
import type { CallOrigin } from '../calls/origin.js';
import { keyFacts } from '../identity/key.js';
import type { ProjectConfig } from '../ledger/config.js';
import { ACTIONS, type ToolRequest } from './request.js';

export type FactsOf = (request: Omit<ToolRequest, 'arguments'>) => Facts;

/** Makes the function that gives what rules know of a caller's request before they see its arguments. */
export async function factsFor(config: ProjectConfig, origin: CallOrigin): Promise<FactsOf> {
  const { key, subject, requestId, budgetEnvelopeId } = origin;
  const caller = {
    project_id: key.project_id,
    ...(await keyFacts(config, key, origin.context)),
    budget_envelope_id: budgetEnvelopeId ?? null,
    subject,
    resource: { type: 'request', id: requestId },
  };
  return ({ server, method, name }) =>
    Object.assign(mcpFacts({ operation: ACTIONS[method], server, name }), caller);
}
