import canonicalize from 'canonicalize';
import { applicabilityOf, type Applicability } from './applicability.js';
import { checkOf, type Check } from './checks.js';
import type { Hasher } from './counters.js';
import type { PolicyDocument, Rule } from './document.js';
import type { Attributes } from './facts.js';
import { limitOf, type Limit } from './limits.js';
import { meterById, type Meter } from './meters.js';
import { OVERRIDES_ID, overrideRules, type RuleOverrides } from './overrides.js';
import type { RuleSource } from './verdict.js';

/** Every rule in force in a project at one time, in running order. Permits name it by its hash. */
export interface PolicySnapshot {
  schema_version: 1;
  /** Absent until they are first set. They also hold the firewall's settings, which the engine does not read. */
  overrides?: { version: number; values: RuleOverrides };
  policies: { id: string; version: number; document: PolicyDocument }[];
  /** The ids of the meters that keys' own limits count on. Absent if there are none. */
  key_meters?: string[];
}

/** In force until a project's first policy change. */
export const EMPTY_SNAPSHOT: PolicySnapshot = { schema_version: 1, policies: [] };

export function snapshotHash(hasher: Hasher, snapshot: PolicySnapshot): string {
  return hasher.sha256(canonicalize(snapshot) ?? '');
}

export interface CompiledRule extends Applicability {
  rule: Rule;
  source: RuleSource;
  /** It applies, or may by a comparison on arguments that has no result. */
  matches: (fields: Attributes) => boolean;
  /** It is enforced, and its condition reads the request's worst-case cost. */
  readsCost: boolean;
  check: Check | undefined;
  limit: Limit | undefined;
}

export interface CompiledPolicy {
  rules: CompiledRule[];
  /** Every meter that a rule or a key's limit names, once. */
  meters: Meter[];
  refusesAssumedPrices: boolean;
}

const IF_NEED_BE = { unjudged: true };

export function compileRule(rule: Rule, source: RuleSource): CompiledRule {
  const applicability = applicabilityOf(rule);
  const { appliesToModel, appliesToTool } = applicability;
  return {
    ...applicability,
    rule,
    source,
    matches: (fields) =>
      fields.kind === 'tool' ? appliesToTool(fields, IF_NEED_BE) : appliesToModel(fields),
    readsCost:
      !rule.preview && rule.action !== 'preview' && JSON.stringify(rule.if).includes('"estimated_cost'),
    check: checkOf(rule),
    limit: limitOf(rule),
  };
}

export function compileSnapshot({ overrides, policies, key_meters = [] }: PolicySnapshot): CompiledPolicy {
  const first = overrides
    ? [
        {
          id: OVERRIDES_ID,
          version: overrides.version,
          document: { rules: [...overrideRules(overrides.values)] },
        },
      ]
    : [];
  const rules = [...first, ...policies].flatMap(({ id, version, document }) =>
    document.rules.map((rule, rule_index) =>
      compileRule(rule, { policy_id: id, policy_version: version, rule_index }),
    ),
  );
  const named = [...rules.flatMap(({ limit }) => limit?.meter ?? []), ...key_meters.map(meterById)];
  const meters = new Map(named.map((each) => [each.id, each]));
  const refusesAssumedPrices = overrides?.values.unlisted_models === 'refuse';
  return { rules, meters: [...meters.values()], refusesAssumedPrices };
}
