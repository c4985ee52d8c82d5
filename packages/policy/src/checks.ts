import { leavesOf } from './conditions.js';
import type { Rule } from './document.js';
import type { DecisionInput, Facts } from './facts.js';
import { fieldsOf, readsArguments } from './kinds.js';
import { modelMatcher } from './model-names.js';
import { isListed } from './patterns.js';
import { compileSchedule } from './schedule.js';

/** Why a rule refuses a request that it matches, if it does. */
export type Check = (input: Omit<DecisionInput, 'demand'>) => { code: string; message: string } | undefined;

const DO_WITHOUT = 'Do not try again: go on without it, or tell the user.';

function toolCheck(refuses: (name: string) => boolean, { byAliasToo = false } = {}): Check {
  return ({ facts }) => {
    const tool = facts.tools?.find(refuses) ?? (byAliasToo ? facts.tool_aliases?.find(refuses) : undefined);
    if (tool === undefined) return undefined;
    const refusal = facts.kind === 'tool' ? `called. ${DO_WITHOUT}` : 'offered.';
    return { code: 'policy.tool_not_allowed', message: `The tool "${tool}" may not be ${refusal}` };
  };
}

/** A key's list of tools. A prompt or a resource names no tool, and needs the list to cover its whole server. */
export function keyToolCheck(allowed: readonly string[]): Check {
  const forTool = toolCheck((name) => !isListed(name, allowed));
  const starts = allowed.filter((entry) => entry.endsWith('*'));
  return (input) => {
    const { tools, attrs } = input.facts;
    if (tools) return forTool(input);
    const server = String(attrs.server);
    if (isListed(`${server}__`, starts)) return undefined;
    const message = `This key may not read the prompts and resources of "${server}". That takes "${server}__*" in its list of tools.`;
    return { code: 'policy.tool_not_allowed', message };
  };
}

function whyDenied({ if: condition }: Rule, { kind }: Facts): string {
  if (kind !== 'tool') return 'A policy rule denies this request.';
  const read = new Set(
    leavesOf(condition).flatMap(([, leaf]) => (readsArguments(leaf) ? fieldsOf(leaf) : [])),
  );
  return read.size > 0
    ? `A policy rule denies this call. The rule reads ${[...read].join(' and ')}.`
    : `A policy rule denies this call. ${DO_WITHOUT}`;
}

/** The check of a rule that refuses by the request alone, with no counter. */
export function checkOf(rule: Rule): Check | undefined {
  switch (rule.action) {
    case 'deny':
      return ({ facts }) => ({
        code: 'policy.rule_denied',
        message: rule.params?.message ?? whyDenied(rule, facts),
      });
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

function whyWithheld({ withheld, tools, attrs }: Facts) {
  const what = tools ? 'tool' : 'prompt';
  const name = JSON.stringify(attrs[what] ?? '');
  const server = JSON.stringify(attrs.server ?? '');
  if (withheld === 'unknown') {
    const message = `The server ${server} has no ${what} ${name}. List the ${what}s again, and use a name from that list.`;
    return { code: 'mcp.unknown_tool', message };
  }
  const state = withheld === 'new' ? 'is new' : 'has changed';
  const message = `The ${what} ${name} of the server ${server} ${state}, and is withheld until an administrator accepts its definition in Keel. ${DO_WITHOUT}`;
  return { code: 'mcp.definition_changed', message };
}

/** The refusals of a withheld tool, the firewall, a parent permit and the envelope, which no rule has to ask for. */
export const builtInCheck: Check = ({ facts, envelope, lapsed_parent }) => {
  const { firewall, budget_envelope_id } = facts;
  if (facts.withheld) return whyWithheld(facts);
  if (firewall?.blocked) {
    const where = firewall.field ? ` in ${firewall.field}` : '';
    const found = `${firewall.rule_id ?? 'a rule'} matched${where}`;
    const message =
      facts.kind === 'tool'
        ? `The firewall blocked this call: ${found}. Nothing was sent. Take that text out of the arguments, and call again.`
        : `The prompt firewall blocked this request: ${found}. If that is a conversation's newest turn, send another message, and it will be masked.`;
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
