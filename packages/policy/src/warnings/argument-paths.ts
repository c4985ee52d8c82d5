// A comparison on an argument, against the schemas of the tools that its rule can apply to.
import { compileArgumentTest } from '../arguments.js';
import { nearest } from '../authoring.js';
import type { Comparison } from '../conditions.js';
import type { NamedTool } from './audience.js';
import { lookUp } from './input-schemas.js';
import { quoted, type Surroundings } from './surroundings.js';
import { despiteUnlisted, nearMiss } from './unlisted-servers.js';

const SAMPLES = new Map<string, unknown>([
  ['string', '/'],
  ['number', 1],
  ['integer', 1],
  ['boolean', true],
  ['array', []],
  ['object', {}],
]);
const NAMES_A_PATH = /(?:path|file|filename|dir|directory|folder|source|destination)s?(?:\.(?:\*|\d+))?$/i;

const some = (tools: NamedTool[]) =>
  quoted(tools[0]?.prefixed) + (tools.length > 1 ? ` and ${tools.length - 1} more` : '');

const resultOn = (comparison: Comparison, value: unknown) =>
  compileArgumentTest({ ...comparison, field: 'arguments.value' })({ value });

/** Whether a call that lacks the argument meets the comparison. */
export const countsWhenMissing = (comparison: Comparison, negated: boolean) =>
  resultOn(comparison, null) !== negated;

function typeProblem(comparison: Comparison, types: string[], tools: NamedTool[]): string | undefined {
  const { field, op } = comparison;
  const isUnreadable = (type: string) =>
    SAMPLES.has(type) &&
    !(op === 'within_folder' && type === 'string') &&
    resultOn(comparison, SAMPLES.get(type)) === 'unreadable';
  if (types.length === 0 || !types.every(isUnreadable)) return undefined;
  const advice = types.includes('array') ? `For each element, write ${field}.*` : 'Compare it as that type';
  return `${field} has the type ${types[0]} in ${some(tools)}, which this ${op} cannot read, so every call meets it. ${advice}.`;
}

/**
 * @param tools those that the comparison can bear on
 * @param catchesMissing nothing else in the rule spares a call that lacks the argument
 */
export function schemaProblem(
  comparison: Comparison,
  tools: NamedTool[],
  catchesMissing: boolean,
  known: Surroundings,
): string | undefined {
  const { field } = comparison;
  const found = tools.map((tool) => ({ tool, ...lookUp(tool.inputSchema, field.split('.').slice(1)) }));
  const lacking = found.filter((each) => 'lacks' in each);
  const [first] = lacking;
  const without = lacking.map(({ tool }) => tool);
  if (first && lacking.length === tools.length) {
    const names = [...new Set(lacking.flatMap(({ has }) => has))];
    const meant = nearest(first.lacks, names);
    const there =
      names.length > 0 ? ` In place of ${quoted(first.lacks)} it has: ${names.slice(0, 12).join(', ')}.` : '';
    const problem = `The input schema of ${some(without)} has no ${field}.${meant ? ` Did you mean ${quoted(meant)}?` : there}`;
    const isNearMiss = nearMiss(first.lacks, names) !== undefined;
    return despiteUnlisted(problem, { what: 'tool', isNearMiss }, known);
  }
  if (first && catchesMissing)
    return `A call with no ${field} meets this, and so does every call to ${some(without)}. Name the tools that are meant, or add a test that ${field} exists.`;
  const having = found.filter((each) => 'types' in each);
  if (having.some(({ types }) => types.length === 0)) return undefined;
  return typeProblem(
    comparison,
    having.flatMap(({ types }) => types),
    having.map(({ tool }) => tool),
  );
}

/** What is wrong with the text that an argument is compared with. */
export function argumentTextProblem({ field, op }: Comparison, text: string): string | undefined {
  if (
    op === 'starts_with' &&
    /^(?:file:)?\//.test(text) &&
    (NAMES_A_PATH.test(field) || text.startsWith('file:'))
  )
    return 'starts_with reads a path as text, so ".." gets round it. Use the operator within_folder.';
  return op !== 'contains' && op !== 'matches_regex' && /[\w/]\*+$/.test(text)
    ? `${op} reads * as a plain character. For any ending, use starts_with, and for a folder, within_folder.`
    : undefined;
}
