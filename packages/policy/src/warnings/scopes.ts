// A condition chooses the requests that a limit checks. It has no say in what the limit counts: only `per` has.
import { leavesOf, type Condition, type Operator } from '../conditions.js';
import type { Rule } from '../document.js';
import { isStoredField, mainName } from '../fields.js';
import { fieldsOf } from '../kinds.js';
import { limitOf } from '../limits.js';
import { canPickMcp, canPickModel, isMcpField, toolsOf, toolsPicked } from './audience.js';
import { absenceOf } from './field-types.js';
import { quoted, type Surroundings } from './surroundings.js';

const CHOOSING: Operator[] = [
  'eq',
  'in',
  'matches_model',
  'starts_with',
  'ends_with',
  'contains',
  'matches_regex',
];

/** From who calls to what is called. A limit is likeliest to be meant for the first of these that its condition names. */
const NARROWEST_FIRST = [
  /^subject\.id$/,
  /^key_id$/,
  /^(context|subject\.attributes)\./,
  /^subject\./,
  /^model$/,
  /^attrs\.(tool|prompt)$/,
  /^attrs\.server$/,
  /./,
];

const SCOPE_NAMES = new Map([
  ['subject.id', 'subject'],
  ['key_id', 'key'],
  ['attrs.tool', 'tool'],
]);

/** The fields by which a condition picks some requests out. An exemption, such as `neq`, picks none. */
function choosingFields(condition: Condition): string[] {
  if ('all' in condition) return condition.all.flatMap(choosingFields);
  if ('any' in condition) return condition.any.flatMap(choosingFields);
  if (!('field' in condition)) return [];
  const { op, value } = condition;
  const field = mainName(condition.field);
  const chooses = CHOOSING.includes(op) || (op === 'exists' && value !== false);
  return chooses && isStoredField(field) && field !== 'project_id' ? [field] : [];
}

/** The `per` that counts what a condition picks out, or undefined if it picks out no one. */
export function perFor(condition: Condition): string | undefined {
  const fields = choosingFields(condition);
  const [field] = NARROWEST_FIRST.flatMap((kind) => fields.filter((each) => kind.test(each)));
  return field && (SCOPE_NAMES.get(field) ?? field);
}

/** For a limit on MCP calls alone: each `per` that counts no call which its condition leaves out, the likeliest first. */
function fittingMcp(condition: Condition): string[] {
  const fields = leavesOf(condition).flatMap(([, leaf]) => fieldsOf(leaf).map(mainName));
  const ofTool = ['tool', 'attrs.tool', 'model'];
  if (fields.includes('attrs.prompt')) return ['attrs.prompt'];
  if (fields.some((field) => /^(tools$|attrs\.tool$|arguments\.)/.test(field))) return ofTool;
  if (fields.includes('attrs.server')) return ['attrs.server', ...ofTool];
  return ['kind', 'attrs.operation', 'action.name', 'provider', 'attrs.server', ...ofTool];
}

function mcpPerProblem(rule: Rule, per: string | undefined, known: Surroundings): string | undefined {
  if (per === 'attrs.tool') {
    const tools = toolsOf(known);
    const picked = new Map(toolsPicked(rule.if, tools).map((tool) => [tool.name, tool]));
    const twin = tools.find((tool) => (picked.get(tool.name) ?? tool) !== tool);
    return (
      twin &&
      `Two servers have a tool called ${quoted(twin.name)}, and would share one count. Set per to "tool".`
    );
  }
  const fitting = fittingMcp(rule.if);
  if (per === 'project' || fitting.includes(per ?? '')) return undefined;
  const others = per === 'attrs.server' || per === 'kind' ? 'other tools' : 'model calls and other tools';
  return `This limit counts all use of ${per ? `each ${per}` : 'the project'}, so ${others} use it up. Set per to ${quoted(fitting[0])}.`;
}

/** Whether a condition names its tools by their prefixed names, which no model call is likely to offer. */
const namesMcpTools = (condition: Condition) =>
  leavesOf(condition).some(
    ([, leaf]) => 'op' in leaf && leaf.field === 'tools' && /^(?!mcp__).+__/.test(String(leaf.value)),
  );

/** Whether a count for each `per` is sure to mix the requests that `fitting` tells apart with others. */
function mixes(per: string, fitting: string): boolean {
  const isTarget = (field: string) => field === 'model' || field === 'provider';
  if (per === 'project' || per === fitting) return false;
  if (fitting === 'subject') return per !== 'subject.id';
  return isTarget(per) && (fitting === 'key' || /^(context|subject)\./.test(fitting));
}

/** What is wrong with a limit's `per`, if anything. Writing `project` out says that the whole project is meant. */
export function perProblem(rule: Rule, known: Surroundings): string | undefined {
  const limit = limitOf(rule);
  if (!limit) return undefined;
  const per = rule.params && 'per' in rule.params ? rule.params.per : undefined;
  if (!limit.meter)
    return per && per !== 'project'
      ? 'A cap with the window "request" counts nothing, so per has no effect. For a budget, choose a window such as "daily".'
      : undefined;
  const main = per && mainName(per);
  const picksModels = canPickModel(rule.if, known) && !namesMcpTools(rule.if);
  // Repeats are counted for each request, so no other call can use them up.
  if (!picksModels)
    return limit.unit === 'repeats' || !canPickMcp(rule.if) ? undefined : mcpPerProblem(rule, main, known);
  if (main && limit.unit !== 'repeats' && (main === 'tool' || isMcpField(main, known)))
    return `Model calls have no ${per}, so this limit also holds them all to one count. For MCP calls alone, test kind for "tool".`;
  const fitting = perFor(rule.if);
  if (fitting && !per && limit.meter.per === 'project')
    return `With no per, this limit counts the whole project's use, and not only that of the requests which meet its condition. Set per to ${quoted(fitting)}, or to "project" if that is meant.`;
  if (fitting && per && mixes(mainName(per), fitting))
    return `This limit counts all use of each ${per}, and not only that of the requests which meet its condition. Did you mean per ${quoted(fitting)}?`;
  const isTested = per !== undefined && choosingFields(rule.if).includes(per);
  return per?.includes('.') && !isTested
    ? absenceOf(mainName(per), known, ', and requests without it all share one count')
    : undefined;
}
