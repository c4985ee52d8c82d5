/** `[*]`: every item of a list. */
export const EACH = Symbol('each');

/** A member's name, an item's index, or every item. */
export type Step = string | number | typeof EACH;

const STEP = /(?:^|(?!^)\.)([^\s.[\]*"]+)|\[(\*|\d{1,6})\]|\[("(?:[^"\\\p{Cc}]|\\["\\])*")\]/uy;

/** Reads a path such as `tools[*].function.strict` or `metadata["a.b"]`. Undefined if it is not one. */
export function parseField(field: string): [string, ...Step[]] | undefined {
  const steps: Step[] = [];
  for (STEP.lastIndex = 0; STEP.lastIndex < field.length;) {
    const match = STEP.exec(field);
    if (!match) return undefined;
    const [, name, index, quoted] = match;
    if (quoted) steps.push(JSON.parse(quoted) as string);
    else steps.push(name ?? (index === '*' ? EACH : Number(index)));
  }
  const [first, ...rest] = steps;
  return typeof first === 'string' ? [first, ...rest] : undefined;
}
