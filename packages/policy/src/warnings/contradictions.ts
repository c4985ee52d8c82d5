import { holdsFor, type Comparison, type Condition } from '../conditions.js';
import { mainName } from '../fields.js';

const BOUNDS = ['gt', 'gte', 'lt', 'lte'];
/** The search is quadratic, and a longer list of tests on one field is written by a program. */
const MAX_COMPARED = 20;

/** The comparisons that must all hold for a condition to. */
function required(condition: Condition): Comparison[] {
  if ('all' in condition) return condition.all.flatMap(required);
  return 'field' in condition ? [condition] : [];
}

/** Values among which is one that passes all the comparisons, if any does. Undefined if there is no such list. */
function candidatesFor(comparisons: Comparison[]): unknown[] | undefined {
  const valuesOf = (some: Comparison[]) => some.flatMap(({ value }) => value);
  const ofModels = comparisons.filter(({ op }) => op === 'matches_model');
  // What these match depends on the provider, or has no end.
  if (valuesOf(ofModels).some((name) => /[*/]/.test(String(name)))) return undefined;
  const listing = comparisons.find(({ op }) => op === 'eq' || op === 'in');
  if (listing) return valuesOf([listing]);
  if (ofModels.length === comparisons.length) return valuesOf(ofModels);
  if (!comparisons.every(({ op }) => BOUNDS.includes(op))) return undefined;
  const bounds = valuesOf(comparisons).map(Number);
  return [-Infinity, Infinity, ...bounds.flatMap((a) => bounds.map((b) => (a + b) / 2))];
}

/** Says so if the parts of an `all` ask one field for things that exclude each other. */
export function contradictionIn(parts: Condition[]): string | undefined {
  const byField = new Map<string, Comparison[]>();
  for (const each of parts.flatMap(required))
    byField.set(mainName(each.field), [...(byField.get(mainName(each.field)) ?? []), each]);
  for (const [field, comparisons] of byField) {
    // Each test of a list may be met by another of its elements.
    if (field.split('.').includes('*')) continue;
    if (comparisons.length < 2 || comparisons.length > MAX_COMPARED) continue;
    const tests = comparisons.map(holdsFor);
    if (candidatesFor(comparisons)?.some((value) => tests.every((holds) => holds(value))) === false)
      return `No ${field} passes all of these tests at once, so this never holds. For "one or the other", use "any".`;
  }
  return undefined;
}

/** Says so if the parts of an `any` cannot all fail, as "is not A, or is not B" cannot. */
export function tautologyIn(parts: Condition[]): string | undefined {
  const opposites = parts.flatMap((part): Comparison[] =>
    'field' in part && (part.op === 'neq' || part.op === 'not_in')
      ? [{ ...part, op: part.op === 'neq' ? 'eq' : 'in' }]
      : [],
  );
  return (
    contradictionIn(opposites) &&
    'Every value differs from at least one of these, so this always holds. For "none of them", use "all", or not_in.'
  );
}
