import type { Schemas } from '#sdk';
import { useNamed } from '../../api/names.js';
import { counted, revealed } from '../../text/words.js';
import { Badge } from '../../ui/values.js';
import { ACTIONS, type Rule } from './actions.js';
import { parameterText } from './parameters.js';

type Condition = Schemas['Condition'];
export type Comparison = Extract<Condition, { field: string }>;

export const OPERATORS: Record<Comparison['op'], string> = {
  eq: 'is',
  neq: 'is not',
  matches_model: 'is, or is a snapshot of',
  in: 'is one of',
  not_in: 'is none of',
  gt: 'is above',
  gte: 'is at least',
  lt: 'is below',
  lte: 'is at most',
  contains: 'contains',
  starts_with: 'starts with',
  ends_with: 'ends with',
  matches_regex: 'matches',
  within_folder: 'is within the folder',
  len_gt: 'is longer than',
  len_gte: 'has a length of at least',
  len_lt: 'is shorter than',
  len_lte: 'has a length of at most',
  exists: 'exists',
};

export const OUTSIDE = 'is outside the folder';

/** The comparison that a condition negates, if that is one with a folder. It has no operator for its opposite. */
export function folderLeftBy(condition: Condition): Comparison | undefined {
  return 'not' in condition && 'field' in condition.not && condition.not.op === 'within_folder'
    ? condition.not
    : undefined;
}

export function conditionText(condition: Condition, nested = false): string {
  if ('field' in condition) {
    const { field, op, value } = condition;
    if (op === 'exists') return `${field} ${value === false ? 'is missing' : 'exists'}`;
    return `${field} ${OPERATORS[op]} ${JSON.stringify(value)}`;
  }
  const outside = folderLeftBy(condition);
  if (outside) return `${outside.field} ${OUTSIDE} ${JSON.stringify(outside.value)}`;
  if ('not' in condition) return `not (${conditionText(condition.not)})`;
  if ('logic' in condition) return JSON.stringify(condition.logic);
  const [parts, joint, none] =
    'all' in condition ? [condition.all, ' and ', 'always'] : [condition.any, ' or ', 'never'];
  const text = parts.map((part) => conditionText(part, true)).join(joint) || none;
  return nested && parts.length > 1 ? `(${text})` : text;
}

export function requirementText(requirement: Schemas['ApprovalRequirement']): string {
  const who =
    requirement.type === 'org_role'
      ? `the role ${requirement.role} or above`
      : requirement.type === 'user'
        ? `the user ${requirement.user_id}`
        : `the key ${requirement.service_principal_id}`;
  return `${counted(requirement.min_approvals ?? 1, 'approval')} from ${who}${requirement.separation_of_duties ? ', other than whoever asked' : ''}`;
}

export function RuleText({ rule }: { rule: Rule }) {
  const { title, parameters } = ACTIONS[rule.action];
  const terms = Object.entries(rule.params ?? {}).flatMap(([name, value]) => {
    const parameter = parameters.find((each) => each.name === name) ?? { name, label: name, type: 'string' };
    if (typeof value === 'boolean') return value ? parameter.label : [];
    return `${parameter.label}: ${parameterText(parameter, value)}`;
  });
  if ('approval_requirement' in rule && rule.approval_requirement)
    terms.push(`Needs ${requirementText(rule.approval_requirement)}`);
  const termsText = useNamed(terms.join(' · '));
  const when = useNamed(conditionText(rule.if));
  return (
    <div className="rule">
      <strong>{title}</strong> {rule.preview && <Badge tone="info">Preview only</Badge>}
      {terms.length > 0 && <p className="muted">{revealed(termsText)}</p>}
      {when !== 'always' && (
        <p className="muted">
          When <code>{revealed(when)}</code>
        </p>
      )}
    </div>
  );
}
