import { z } from 'zod';

/** How deep the JSON of a policy may nest, which leaves room for 16 levels of conditions. */
export const MAX_NESTING = 36;
/** How many values (objects, lists, strings and numbers) a policy may hold. */
export const MAX_VALUES = 10_000;

type Issue = z.core.$ZodIssue;
type Problem = Pick<Issue, 'path' | 'message'>;

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (const [index, letter] of a.split('').entries()) {
    const row = [index + 1];
    for (let column = 0; column < b.length; column++) {
      const replaced = (above[column] ?? 0) + (letter === b[column] ? 0 : 1);
      row.push(Math.min(replaced, (above[column + 1] ?? 0) + 1, (row[column] ?? 0) + 1));
    }
    above = row;
  }
  return above[b.length] ?? 0;
}

/** The known name that a misspelt one is likely to stand for. */
export function nearest(given: string, known: readonly string[]): string | undefined {
  const typed = given.slice(0, 64).toLowerCase();
  const [closest] = known
    .map((name) => ({ name, distance: editDistance(typed, name) }))
    .filter(({ name, distance }) => distance <= Math.max(2, name.length / 3))
    .sort((a, b) => a.distance - b.distance);
  return closest?.name;
}

/** A sentence that offers the known name nearest to a misspelt one, or else all of them. */
export function suggest(given: string, known: readonly string[]): string {
  const meant = nearest(given, known);
  if (meant) return `Did you mean "${meant}"?`;
  return known.length > 0 ? `Expected one of: ${known.join(', ')}.` : 'Leave it out.';
}

export function unknownName(what: string, given: unknown, known: readonly string[]): string {
  if (typeof given !== 'string') return `is required, and is one of: ${known.join(', ')}`;
  return `"${given.slice(0, 64)}" is not a known ${what}. ${suggest(given, known)}`;
}

/** An object that refuses unknown keys, and suggests the one that was meant. */
export function closedObject<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `is not a known field. ${suggest(issue.keys[0] ?? '', Object.keys(shape))}`
        : undefined,
  });
}

export function oneOf<const Names extends readonly string[]>(what: string, names: Names) {
  return z.enum(names, { error: ({ input }) => unknownName(what, input, names) });
}

export const microsSchema = z
  .int({
    error: ({ input }) =>
      typeof input === 'number' && !Number.isInteger(input)
        ? `expected a whole number of micro-dollars, got ${input}. For $${input} write ${Math.round(input * 1e6)}.`
        : undefined,
  })
  .min(0)
  .max(1e15)
  .describe('Micro-dollars: 1,000,000 to the dollar.');

/** How badly an object's own keys miss one branch of a union. */
function misfit(issues: Issue[]): number {
  return issues.reduce((sum, issue) => {
    if (issue.code === 'unrecognized_keys' && issue.path.length === 0) return sum + 2 * issue.keys.length;
    return sum + (issue.path.length === 1 && issue.message.startsWith('is required') ? 1 : 0);
  }, 0);
}

/** The issue most worth telling. A misspelt key also makes the right one missing, so it comes first. */
export function likeliest(issues: Issue[]): Problem {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  if (!issue) return { path: [], message: 'is not valid' };
  if (issue.code === 'unrecognized_keys')
    return { path: [...issue.path, ...issue.keys.slice(0, 1)], message: issue.message };
  const [branch] =
    issue.code === 'invalid_union' ? issue.errors.toSorted((a, b) => misfit(a) - misfit(b)) : [];
  if (!branch || branch.every(({ path, code }) => path.length === 0 && code === 'invalid_type')) return issue;
  const inner = likeliest(branch);
  return { path: [...issue.path, ...inner.path], message: inner.message };
}

/** Walks level by level, so that input past a limit is refused before anything recurses into it. */
function sizeProblem(root: unknown): Problem | undefined {
  let level = [root];
  for (let depth = 0, values = 0; level.length > 0; depth++) {
    if (depth > MAX_NESTING) return { path: [], message: `is nested more than ${MAX_NESTING} levels deep` };
    if ((values += level.length) > MAX_VALUES)
      return { path: [], message: `holds more than ${MAX_VALUES} values. Split it up.` };
    level = level.flatMap((value): unknown[] =>
      typeof value === 'object' && value ? Object.values(value) : [],
    );
  }
  return undefined;
}

/** `schema`, failing with one issue that an author can act on: the exact path, the reason and a suggestion. */
export function explained<Schema extends z.ZodType>(schema: Schema) {
  const missing: z.core.$ZodErrorMap = ({ input }) => (input === undefined ? 'is required' : undefined);
  return z.preprocess((input, context) => {
    const tooLarge = sizeProblem(input);
    const issues = tooLarge ? undefined : schema.safeParse(input, { error: missing }).error?.issues;
    const problem = tooLarge ?? (issues && likeliest(issues));
    if (problem) context.addIssue({ code: 'custom', path: problem.path, message: problem.message });
    return input;
  }, schema);
}
