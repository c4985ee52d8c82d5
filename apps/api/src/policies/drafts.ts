import { z } from 'zod';
import { explained, type CompiledPolicy, type PolicySnapshot } from '#policy';
import type { TenantDb } from '../platform/database/database.js';
import { uuid } from '../platform/http/validation.js';
import { authoredDocument, overridesSchema } from './policies.schemas.js';
import { compileWithinLimits, readSnapshot } from './rules-in-force.js';

export const draftSchema = z
  .strictObject({
    policy_json: authoredDocument.optional().describe('One policy, to run after those in force.'),
    policy_id: uuid.optional().describe('The policy whose place `policy_json` takes.'),
    policies: z
      .array(z.strictObject({ id: z.string().min(1).max(256).optional(), policy_json: authoredDocument }))
      .max(100)
      .optional()
      .describe('A whole set of policies, in place of all those in force. `id` names one in the results.'),
    overrides: explained(overridesSchema).optional().describe('In place of all the overrides in force.'),
  })
  .meta({ id: 'PolicyDraft' });
export type Draft = z.infer<typeof draftSchema>;

/** The rules that would be in force if a draft were saved. What comes from the draft has version 0. */
export async function compileDraft(db: TenantDb, projectId: string, draft: Draft): Promise<CompiledPolicy> {
  const inForce = await readSnapshot(db, projectId);
  const policies: PolicySnapshot['policies'] =
    draft.policies?.map(({ id, policy_json }, index) => ({
      id: id ?? `draft_${index}`,
      version: 0,
      document: policy_json,
    })) ?? inForce.policies;
  if (draft.policy_json) {
    const replaced = policies.findIndex(({ id }) => id === draft.policy_id);
    policies[replaced === -1 ? policies.length : replaced] = {
      id: draft.policy_id ?? 'draft',
      version: 0,
      document: draft.policy_json,
    };
  }
  const overrides = draft.overrides ? { version: 0, values: draft.overrides } : inForce.overrides;
  return compileWithinLimits({ ...inForce, overrides, policies });
}
