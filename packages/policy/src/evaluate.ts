import { worstCaseCost, type Micros } from './demand.js';
import { visibleFields, type DecisionInput } from './facts.js';
import type { CompiledRule, RuleSource } from './snapshot.js';

export interface Constraints {
  schema_version: 1;
  max_output_tokens?: number;
}

export interface Verdict {
  decision: 'allow' | 'deny' | 'challenge';
  reason_code: string;
  message: string;
  /** The rule that decided; null when a request is allowed because no rule spoke. */
  source: RuleSource | null;
  constraints: Constraints | null;
  /** The worst case under the constraints; null for a model with no price. */
  estimated_cost_micros: Micros | null;
}

/** The smallest cap among the rules that match the request as it was made. */
function outputCap(rules: readonly CompiledRule[], input: DecisionInput): number | undefined {
  const fields = visibleFields(input, worstCaseCost(input.demand, undefined));
  const caps = rules.flatMap((each) =>
    each.rule.action === 'constrain_max_output_tokens' && each.matches(fields)
      ? [each.rule.params.cap_tokens]
      : [],
  );
  return caps.length > 0 ? Math.min(...caps) : undefined;
}

/**
 * Decides a request. Caps are gathered first, so that every other rule sees the cost of the call that
 * would really be made. Then rules run in order, and the first denial decides.
 *
 * @example
 * const verdict = evaluate(compileSnapshot(snapshot), permit.resource_attributes_json);
 */
export function evaluate(rules: readonly CompiledRule[], input: DecisionInput): Verdict {
  const cap = outputCap(rules, input);
  const cost = worstCaseCost(input.demand, cap);
  const fields = visibleFields(input, cost);
  const deny = (source: RuleSource, reason_code: string, message: string): Verdict => {
    return { decision: 'deny', reason_code, message, source, constraints: null, estimated_cost_micros: cost };
  };

  let allowedBy: RuleSource | null = null;
  for (const { rule, source } of rules.filter((each) => each.matches(fields))) {
    if (rule.action === 'allow') allowedBy ??= source;
    if (rule.action === 'deny')
      return deny(source, 'policy.rule_denied', 'A policy rule denies this request.');
    if (rule.action === 'deny_if_model_not_in' && !rule.params.allowed.includes(input.facts.model)) {
      const message = `Model "${input.facts.model}" is not allowed. Allowed: ${rule.params.allowed.join(', ')}.`;
      return deny(source, 'policy.model_not_allowed', message);
    }
  }
  return {
    decision: 'allow',
    reason_code: 'policy.allow',
    message: 'The request is allowed.',
    source: allowedBy,
    constraints: cap === undefined ? null : { schema_version: 1, max_output_tokens: cap },
    estimated_cost_micros: cost,
  };
}
