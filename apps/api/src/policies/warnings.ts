import {
  below,
  overrideWarnings,
  policyWarnings,
  type PolicyDocument,
  type Surroundings,
  type Warning,
} from '#policy';
import type { TenantDb } from '../platform/database/database.js';
import type { Draft } from './drafts.js';
import { readSurroundings } from './surroundings.js';

export const documentWarnings = ({ rules }: PolicyDocument, known: Surroundings) =>
  below('policy_json', policyWarnings(rules, known));

/** Paths begin inside the draft. */
export async function draftWarnings(db: TenantDb, projectId: string, draft: Draft): Promise<Warning[]> {
  const { policy_json, policies = [], overrides } = draft;
  const known = await readSurroundings(db, projectId);
  return [
    ...(policy_json ? documentWarnings(policy_json, known) : []),
    ...policies.flatMap((each, index) =>
      below(`policies[${index}]`, documentWarnings(each.policy_json, known)),
    ),
    ...(overrides ? below('overrides', overrideWarnings(overrides, known)) : []),
  ];
}
