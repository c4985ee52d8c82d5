import { RE2JS } from 're2js';
import { z } from 'zod';

const MAX_PATTERN_LENGTH = 512;
/** RE2's time is the text's length times the size of the compiled pattern. */
const MAX_PROGRAM_SIZE = 1000;

/** Whether a repeated group itself holds a repetition, as `(a+)+` does. */
function nestsQuantifiers(pattern: string): boolean {
  const skeleton = pattern.replace(/\\[pPx]\{[^}]*\}|\\./gs, 'x').replace(/\[[^\]]*\]/g, 'x');
  const repeats = [false];
  for (const [token] of skeleton.matchAll(/\(|\)?(?:[*+]|\{\d+,\d*\})|\)/g)) {
    if (token === '(') {
      repeats.push(false);
      continue;
    }
    const inside = token.startsWith(')') && repeats.pop() === true;
    if (inside && token !== ')') return true;
    if (inside || token !== ')') repeats[repeats.length - 1] = true;
  }
  return false;
}

export function patternProblem(pattern: string): string | undefined {
  if (pattern.length > MAX_PATTERN_LENGTH) return `is longer than ${MAX_PATTERN_LENGTH} characters`;
  try {
    if (RE2JS.compile(pattern).programSize() > MAX_PROGRAM_SIZE)
      return 'is too complex. Use smaller counts in {…}.';
  } catch (error) {
    return `is not an RE2 pattern, which has no backreferences or lookarounds: ${(error as Error).message}`;
  }
  return nestsQuantifiers(pattern) ? 'repeats a group that holds a repetition, as (a+)+ does' : undefined;
}

export const patternSchema = z
  .string()
  .min(1)
  .superRefine((pattern, context) => {
    const problem = patternProblem(pattern);
    if (problem) context.addIssue(problem);
  })
  .describe('An RE2 pattern, searched for anywhere in the text.');

/** Whether `name` is listed. An entry that ends in `*` stands for every name that begins with the rest. */
export function isListed(name: string, list: readonly string[]): boolean {
  return list.some((entry) => (entry.endsWith('*') ? name.startsWith(entry.slice(0, -1)) : name === entry));
}
