// The places that a policy template leaves for its parameters. The server and the console both fill them.
import type { Attributes } from './facts.js';

/** Leaves room for the words around a list, in a message of at most 500 characters. */
const MAX_LIST_LENGTH = 350;

const isObject = (value: unknown): value is Attributes => typeof value === 'object' && value !== null;

function inWords(value: unknown): string {
  const items = [value].flat().map((each) => (typeof each === 'string' ? each : JSON.stringify(each)));
  const whole = items.join(' or ');
  if (whole.length <= MAX_LIST_LENGTH) return whole;
  // A name that is cut short would be another name.
  const end = whole.lastIndexOf(' or ', MAX_LIST_LENGTH);
  return end > 0 ? `${whole.slice(0, end)} or the others that are allowed` : 'those that are allowed';
}

/**
 * A template's document with its parameters' values in place.
 *
 * - `{"$param": name}` is the value.
 * - `{"$each": name, "as": part}` is a list with one `part` for each item, in which the parameter is that item.
 * - `{"$text": parts}` is the parts as one text, with "or" between a list's items.
 *
 * @example
 * fillTemplate({ $text: ['Stay in ', { $param: 'folders' }, '.'] }, { folders: ['/a', '/b'] }); // 'Stay in /a or /b.'
 */
export function fillTemplate(part: unknown, values: Attributes): unknown {
  if (Array.isArray(part)) return part.map((each) => fillTemplate(each, values));
  if (!isObject(part)) return part;
  const { $param, $each, $text } = part;
  if (typeof $param === 'string') return values[$param];
  if (typeof $each === 'string')
    return [values[$each]].flat().map((item) => fillTemplate(part.as, { ...values, [$each]: item }));
  if (Array.isArray($text)) return $text.map((each) => inWords(fillTemplate(each, values))).join('');
  return Object.fromEntries(Object.entries(part).map(([key, member]) => [key, fillTemplate(member, values)]));
}

/** The name of the parameter that fills the place at `path` of the filled document, or a place around it. */
export function parameterAt(part: unknown, [key, ...rest]: PropertyKey[]): string | undefined {
  if (!isObject(part)) return undefined;
  if (typeof part.$param === 'string') return part.$param;
  if (typeof part.$each === 'string') return parameterAt(part.as, rest) ?? part.$each;
  return key === undefined ? undefined : parameterAt(Reflect.get(part, key), rest);
}
