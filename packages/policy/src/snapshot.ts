import { compileCondition } from './conditions.js';
import type { PolicyDocument, Rule } from './document.js';
import type { Attributes } from './facts.js';

/** Every rule in force in a project at one time, oldest policy first. Permits name it by its hash. */
export interface PolicySnapshot {
  schema_version: 1;
  policies: { id: string; version: number; document: PolicyDocument }[];
}

/** In force until a project's first policy change. */
export const EMPTY_SNAPSHOT: PolicySnapshot = { schema_version: 1, policies: [] };

export interface RuleSource {
  policy_id: string;
  policy_version: number;
  rule_index: number;
}

export interface CompiledRule {
  rule: Rule;
  source: RuleSource;
  matches(fields: Attributes): boolean;
}

export function compileSnapshot(snapshot: PolicySnapshot): CompiledRule[] {
  return snapshot.policies.flatMap(({ id, version, document }) =>
    document.rules.map((rule, index) => ({
      rule,
      source: { policy_id: id, policy_version: version, rule_index: index },
      matches: compileCondition(rule.if),
    })),
  );
}
