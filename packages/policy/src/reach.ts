import { holdsFor, type Condition } from './conditions.js';
import type { Meter } from './meters.js';

/** Some fields, by their paths. */
type Known = ReadonlyMap<string, unknown>;

/** What a scope's name gives away, in each way that it can be read: `5` may be text or a number. */
function readingsOf({ per, unit }: Meter, scope: string): Known[] {
  if (unit === 'repeats') return [new Map()];
  if (per === 'kind') return [new Map([['kind', scope || 'model']])];
  if (per === 'key') return [new Map([['key_id', scope]])];
  if (per === 'tool') {
    const [server, ...tool] = scope.split(':');
    const fields = { kind: server ? 'tool' : 'model', 'attrs.server': server, 'attrs.tool': tool.join(':') };
    return [new Map(Object.entries(fields))];
  }
  if (per === 'subject') {
    const [type = '', ...id] = scope.split(':');
    return [
      new Map([
        ['subject.type', decodeURIComponent(type)],
        ['subject.id', id.join(':')],
      ]),
    ];
  }
  const values: unknown[] = [scope === '' ? null : scope];
  if (String(Number(scope)) === scope) values.push(Number(scope));
  if (scope === 'true' || scope === 'false') values.push(scope === 'true');
  return values.map((value) => new Map([[per, value]]));
}

/** Whether a condition holds, or undefined if that depends on a field which is not known. */
function holds(condition: Condition, known: Known): boolean | undefined {
  if ('logic' in condition) return undefined;
  if ('field' in condition) {
    const { field, op, value } = condition;
    const readsProvider = op === 'matches_model' && String(value).includes('/');
    return known.has(field) && !readsProvider ? holdsFor(condition)(known.get(field)) : undefined;
  }
  if ('not' in condition) {
    const inner = holds(condition.not, known);
    return inner === undefined ? undefined : !inner;
  }
  const [parts, decisive] = 'all' in condition ? [condition.all, false] : [condition.any, true];
  const results = parts.map((part) => holds(part, known));
  if (results.includes(decisive)) return decisive;
  return results.includes(undefined) ? undefined : !decisive;
}

/** False if a rule's condition leaves a scope out altogether, as a cap for one team does every other team. */
export function canReach(condition: Condition, meter: Meter, scope: string): boolean {
  return readingsOf(meter, scope).some((known) => holds(condition, known) !== false);
}
