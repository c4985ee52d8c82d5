// Rules coerce nothing, so what is typed as a value must become what its field holds.
import { isTextField } from '#policy';
import type { Comparison } from './rule-text.js';

interface Test extends Pick<Comparison, 'field' | 'op'> {
  /** The field is an argument that its tool takes as text. */
  isText?: boolean;
}
type Value = Comparison['value'];

const ON_TEXT: Comparison['op'][] = [
  'starts_with',
  'ends_with',
  'matches_regex',
  'matches_model',
  'within_folder',
];
const ON_VALUE: Comparison['op'][] = ['eq', 'neq', 'in', 'not_in', 'contains'];
const ONE_OR_MANY: Comparison['op'][] = ['matches_model', 'within_folder'];

export const takesList = ({ op }: Test) => op === 'in' || op === 'not_in' || ONE_OR_MANY.includes(op);

function parsed(text: string): Value {
  try {
    return JSON.parse(text) as Value;
  } catch {
    return text;
  }
}

/** `5` is a number and `"5"` is text, except where only text can match. */
function readOne({ field, op, isText }: Test, text: string): Value {
  const value = parsed(text);
  const wantsText =
    ON_TEXT.includes(op) ||
    (isTextField(field) && op !== 'exists' && !op.startsWith('len_')) ||
    (isText && ON_VALUE.includes(op));
  return wantsText && typeof value !== 'string' ? text : value;
}

export function readValue(test: Test, text: string): Value {
  if (text === '') return undefined;
  if (!takesList(test)) return readOne(test, text);
  const whole = parsed(text);
  if (Array.isArray(whole) || (ONE_OR_MANY.includes(test.op) && typeof whole === 'string' && whole !== text))
    return whole;
  const items = text.split(',').flatMap((each) => (each.trim() === '' ? [] : readOne(test, each.trim())));
  return (ONE_OR_MANY.includes(test.op) && items.length === 1 ? items[0] : items) as Value;
}

/** The plainest text that `readValue` reads as the value. */
export function valueText(test: Test, value: Value): string {
  if (value === undefined) return '';
  const plain = [value].flat().map(String).join(', ');
  const readsBack =
    plain === plain.trim() && JSON.stringify(readValue(test, plain)) === JSON.stringify(value);
  return readsBack ? plain : JSON.stringify(value);
}
