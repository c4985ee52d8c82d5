// Rules that miss the tool calls that they are meant for, or that catch more than those.
import { holdsFor, leavesOf, type Comparison, type Condition } from '../conditions.js';
import type { Rule } from '../document.js';
import { mainName } from '../fields.js';
import {
  MCP_OPERATIONS,
  fieldsOf,
  isModelAction,
  isModelField,
  readsArguments,
  splitPrefixed,
} from '../kinds.js';
import { limitOf } from '../limits.js';
import { isListed } from '../patterns.js';
import { countsWhenMissing, schemaProblem } from './argument-paths.js';
import {
  canPickMcp,
  canPickModel,
  inside,
  isMcpField,
  toolsOf,
  toolsPicked,
  type NamedTool,
} from './audience.js';
import { comparisonsInLogic } from './logic-comparisons.js';
import { at, below, quoted, type Surroundings, type Warning } from './surroundings.js';
import { unlistedServers } from './unlisted-servers.js';

const [, , READ_RESOURCE] = MCP_OPERATIONS;
const ADD_KIND = 'For MCP calls alone, add {"field": "kind", "op": "eq", "value": "tool"}.';

/** One part of a condition, and the calls that are left by the parts around it. */
interface Place {
  negated: boolean;
  reachesModels: boolean;
  /** Of those that are known. */
  tools: NamedTool[];
}

const fieldsIn = (condition: Condition) =>
  leavesOf(condition).flatMap(([, leaf]) => fieldsOf(leaf).map(mainName));

function argumentProblem(rule: Rule, comparison: Comparison, place: Place, known: Surroundings) {
  const { field } = comparison;
  const others = leavesOf(rule.if).flatMap(([, leaf]) => ('op' in leaf && leaf !== comparison ? leaf : []));
  const isGuarded = others.some((leaf) => leaf.op === 'exists' && `${field}.`.startsWith(`${leaf.field}.`));
  const catchesMissing = !isGuarded && countsWhenMissing(comparison, place.negated);
  const fields = fieldsIn(rule.if);
  const namesTool = fields.includes('tools') || fields.includes('attrs.tool');
  // The read of a resource has this one argument, and no schema.
  if (field === 'arguments.uri' && !namesTool && !catchesMissing) return undefined;
  const ofSchema = schemaProblem(comparison, place.tools, catchesMissing, known);
  if (ofSchema || (place.tools.length > 0 && unlistedServers(known).length === 0)) return ofSchema;
  const isAimed =
    namesTool ||
    fields.some((each) => isMcpField(each, known)) ||
    others.some(({ value }) => value === READ_RESOURCE);
  return catchesMissing && !isAimed
    ? `A call with no ${field} meets this, whatever its tool. Name the tool with attrs.server and attrs.tool, or add a test that ${field} exists.`
    : undefined;
}

function comparisonProblem(rule: Rule, comparison: Comparison, place: Place, known: Surroundings) {
  if (readsArguments(comparison)) return argumentProblem(rule, comparison, place, known);
  const { field, op } = comparison;
  const catchesModels =
    place.reachesModels &&
    isMcpField(field, known) &&
    op !== 'exists' &&
    holdsFor(comparison)(null) !== place.negated &&
    !fieldsIn(rule.if).includes('kind');
  return catchesModels
    ? `A model call has no ${field}, so every model call meets this too. ${ADD_KIND}`
    : undefined;
}

function mixtureProblem(part: Condition, known: Surroundings): string | undefined {
  if (canPickModel(part, known) || canPickMcp(part)) return undefined;
  const fields = fieldsIn(part);
  const ofModel = fields.find(isModelField);
  const ofTool = fields.find((field) => field.startsWith('arguments.') || isMcpField(field, known));
  if (!ofModel && !ofTool) return undefined;
  const why = ofModel ? `${ofModel} applies only to model calls` : `${ofTool} is only in MCP calls`;
  return `This never holds: ${why}, and the rest asks for the other kind of call. Write one rule for each kind.`;
}

function partWarnings(rule: Rule, part: Condition, around: Place, known: Surroundings): Warning[] {
  if ('not' in part)
    return below('not', partWarnings(rule, part.not, { ...around, negated: !around.negated }, known));
  if ('field' in part) return at('field', comparisonProblem(rule, part, around, known));
  const signed = around.negated ? { not: part } : part;
  const place = {
    ...around,
    reachesModels: around.reachesModels && canPickModel(signed, known),
    tools: toolsPicked(signed, around.tools),
  };
  const within = inside(signed, known);
  if ('logic' in part) {
    const [comparison, other] = comparisonsInLogic(part.logic);
    const alone = comparison && !other ? comparisonProblem(rule, comparison, place, within) : undefined;
    return at('logic', mixtureProblem(signed, known) ?? alone);
  }
  const [joint, parts] = 'all' in part ? ['all', part.all] : ['any', part.any];
  const inner = parts.flatMap((each, index) =>
    below(`${joint}[${index}]`, partWarnings(rule, each, place, within)),
  );
  return inner.length > 0 ? inner : at(joint, mixtureProblem(signed, known));
}

/** A server and a tool that each exist, but not together. */
function pairProblem(rule: Rule, tools: NamedTool[]): string | undefined {
  const named = (field: string) => {
    const parts = 'all' in rule.if ? rule.if.all : [];
    return parts.flatMap((part) =>
      'op' in part && part.op === 'eq' && mainName(part.field) === field ? part.value : [],
    )[0];
  };
  const [server, name] = [named('attrs.server'), named('attrs.tool')];
  const owners = tools.filter((tool) => tool.name === name).map((tool) => tool.server);
  return owners.length > 0 && tools.some((tool) => tool.server === server) && !owners.includes(String(server))
    ? `The MCP server ${quoted(server)} has no tool called ${quoted(name)}. ${quoted(owners[0])} has.`
    : undefined;
}

function actionProblem(rule: Rule, known: Surroundings): string | undefined {
  if (canPickModel(rule.if, known)) {
    if (rule.action !== 'deny_if_tool_not_in' || !canPickMcp(rule.if)) return undefined;
    const { allowed } = rule.params;
    const isForMcp = allowed.every((entry) => known.servers?.has(splitPrefixed(entry)?.slug ?? ''));
    const offered = [...(known.project?.traffic.ofModels.valuesOf('tools').items ?? [])];
    const other = offered.find((name) => !isListed(String(name), allowed));
    return allowed.length > 0 && isForMcp && other !== undefined
      ? `This also denies a model call that offers any other tool, as a recent one did ${quoted(other)}. ${ADD_KIND}`
      : undefined;
  }
  if (!canPickMcp(rule.if)) return undefined;
  if (isModelAction(rule))
    return `${rule.action} applies only to model calls, and this condition picks only MCP calls.`;
  if (limitOf(rule)?.unit !== 'usd_micros' || unlistedServers(inside(rule.if, known)).length > 0)
    return undefined;
  const tools = toolsPicked(rule.if, toolsOf(known));
  return tools.length > 0 && tools.every(({ priceMicros }) => priceMicros === 0)
    ? 'No tool that this rule picks has a price, so a money limit never stops one. Set a price, or limit the rate.'
    : undefined;
}

/** Paths begin inside the rule. */
export function toolRuleWarnings(rule: Rule, known: Surroundings): Warning[] {
  const tools = leavesOf(rule.if).some(([, leaf]) => readsArguments(leaf)) ? toolsOf(known) : [];
  const ofParts = partWarnings(
    rule,
    rule.if,
    { negated: false, reachesModels: !isModelAction(rule), tools },
    known,
  );
  // A rule often tests that an argument exists and then compares it, and a wrong name is then one mistake.
  const said = new Set<string>();
  return [
    ...below(
      'if',
      ofParts.filter(({ message }) => !said.has(message) && said.add(message)),
    ),
    ...at('if', pairProblem(rule, toolsOf(known))),
    ...at('action', actionProblem(rule, known)),
  ];
}
