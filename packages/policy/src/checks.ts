import type { Rule } from './document.js';
import type { DecisionInput } from './facts.js';
import { modelMatcher } from './model-names.js';
import { isListed } from './patterns.js';
import { compileSchedule } from './schedule.js';

/** Why a rule refuses a request that it matches, if it does. */
export type Check = (input: DecisionInput) => { code: string; message: string } | undefined;

function toolCheck(refuses: (name: string) => boolean, { byAliasToo = false } = {}): Check {
  return ({ facts }) => {
    const tool = facts.tools?.find(refuses) ?? (byAliasToo ? facts.tool_aliases?.find(refuses) : undefined);
    if (tool === undefined) return undefined;
    return { code: 'policy.tool_not_allowed', message: `The tool "${tool}" may not be offered.` };
  };
}

/** The check of a rule that refuses by the request alone, with no counter. */
export function checkOf(rule: Rule): Check | undefined {
  switch (rule.action) {
    case 'deny': {
      const message = rule.params?.message ?? 'A policy rule denies this request.';
      return () => ({ code: 'policy.rule_denied', message });
    }
    case 'deny_if_model_not_in': {
      const { allowed, with_snapshots } = rule.params;
      const isAllowed = with_snapshots
        ? modelMatcher(allowed)
        : (_: string, model: string) => isListed(model, allowed);
      return ({ facts }) => {
        const model = [facts.model, ...(facts.fallback_models ?? [])].find(
          (each) => !isAllowed(facts.provider, each),
        );
        if (model === undefined) return undefined;
        const listed = allowed.slice(0, 20).join(', ') + (allowed.length > 20 ? ' and others' : '');
        return {
          code: 'policy.model_not_allowed',
          message: `Model "${model}" is not allowed. Allowed: ${listed}.`,
        };
      };
    }
    case 'deny_if_tool_not_in':
      return toolCheck((name) => !isListed(name, rule.params.allowed));
    case 'deny_if_tool_in':
      return toolCheck((name) => isListed(name, rule.params.denied), { byAliasToo: true });
    case 'deny_outside_schedule': {
      const { days, from, to, time_zone } = rule.params;
      const isOpen = compileSchedule(rule.params);
      const message = `Requests are allowed on ${days.join(', ')} from ${from} to ${to}, ${time_zone} time.`;
      return ({ time }) => (isOpen(time) ? undefined : { code: 'policy.outside_schedule', message });
    }
    case 'require_budget_envelope': {
      const refusal = {
        code: 'budget.envelope_required',
        message: 'This request must name a budget envelope.',
      };
      return ({ facts }) => (facts.budget_envelope_id === null ? refusal : undefined);
    }
    default:
      return undefined;
  }
}

/** The refusals of the firewall, a parent permit and the envelope, which no rule has to ask for. */
export const builtInCheck: Check = ({ facts: { firewall, budget_envelope_id }, envelope, lapsed_parent }) => {
  if (firewall?.blocked) {
    const where = firewall.field ? ` in ${firewall.field}` : '';
    const message = `The prompt firewall blocked this request: ${firewall.rule_id ?? 'a rule'} matched${where}. If that is a conversation's newest turn, send another message, and it will be masked.`;
    return { code: 'firewall.blocked', message };
  }
  if (lapsed_parent) {
    const message = `This request descends from the permit ${lapsed_parent.permit_id}, which is ${lapsed_parent.status}. Name a parent that is in force, or none.`;
    return { code: 'policy.parent_not_in_force', message };
  }
  if (budget_envelope_id === null || envelope?.is_active) return undefined;
  return envelope
    ? { code: 'budget.envelope_inactive', message: 'The budget envelope is paused.' }
    : { code: 'budget.envelope_not_found', message: 'This project has no such budget envelope.' };
};
