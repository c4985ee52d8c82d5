import { traceCondition, type Condition } from './conditions.js';
import { readField } from './fields.js';
import type { Attributes } from './facts.js';
import type { Meter } from './meters.js';

/** The fields that a scope's name gives away. Other scopes may stand for a number or a missing field, so they give none. */
function fieldsOf({ per, unit }: Meter, scope: string): Attributes {
  if (unit === 'repeats') return {};
  if (per === 'key') return { key_id: scope };
  if (per === 'model' || per === 'provider') return { [per]: scope };
  if (per !== 'subject') return {};
  const [type = '', ...id] = scope.split(':');
  return { subject: { type: decodeURIComponent(type), id: id.join(':') } };
}

/** Whether a condition holds, or undefined if that depends on a field which is not known. */
function holds(condition: Condition, known: Attributes): boolean | undefined {
  if ('logic' in condition) return undefined;
  // A scope gives the model or the provider, and this operator reads both.
  if (
    'field' in condition &&
    condition.op === 'matches_model' &&
    JSON.stringify(condition.value).includes('/')
  )
    return undefined;
  if ('field' in condition)
    return typeof readField(known, condition.field) === 'string'
      ? traceCondition(condition, known)[0]?.matched
      : undefined;
  if ('not' in condition) {
    const inner = holds(condition.not, known);
    return inner === undefined ? undefined : !inner;
  }
  const [parts, decisive] = 'all' in condition ? [condition.all, false] : [condition.any, true];
  const results = parts.map((part) => holds(part, known));
  if (results.includes(decisive)) return decisive;
  return results.includes(undefined) ? undefined : !decisive;
}

/** False if a rule's condition leaves a scope out altogether, as a cap for one subject does every other subject. */
export function canReach(condition: Condition, meter: Meter, scope: string): boolean {
  return holds(condition, fieldsOf(meter, scope)) !== false;
}
