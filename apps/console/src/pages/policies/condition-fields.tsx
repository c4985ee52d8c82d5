import { X } from 'lucide-react';
import { FIELDS } from '#policy';
import type { Schemas } from '#sdk';
import type { Entries } from '../../ui/entries.js';
import { Field, Select } from '../../ui/fields.js';
import { useRows } from '../../ui/form.js';
import { OPERATORS, conditionText, type Comparison } from './rule-text.js';

type Condition = Schemas['Condition'];
type Value = Comparison['value'];

/** The comparisons of a condition that is simple enough for the form. */
function comparisonsOf(condition: Condition): Comparison[] | undefined {
  const parts =
    'all' in condition
      ? condition.all
      : 'any' in condition && condition.any.length > 0
        ? condition.any
        : [condition];
  return parts.every((part) => 'field' in part) ? parts : undefined;
}

/** Rules coerce nothing, so `5` must become a number, and `"5"` must stay text. */
function parseValue(text: string): Value {
  try {
    return JSON.parse(text) as Value;
  } catch {
    return text;
  }
}

function valueText(value: Value): string {
  if (value === undefined) return '';
  return typeof value === 'string' && value !== '' && value === value.trim() && parseValue(value) === value
    ? value
    : JSON.stringify(value);
}

function readComparison(entries: Entries, key: string): Comparison {
  const op = entries.choice<Comparison['op']>(`op${key}`);
  const text = entries.text(`value${key}`);
  let value = text === '' ? undefined : parseValue(text);
  if ((op === 'in' || op === 'not_in') && !Array.isArray(value))
    value = entries.list(`value${key}`).map(parseValue) as Value;
  return { field: entries.text(`field${key}`), op, value };
}

export function readCondition(entries: Entries, before: Condition): Condition {
  if (!comparisonsOf(before)) return before;
  const parts = entries.all('comparison').map((key) => readComparison(entries, key));
  if (parts.length === 1 && parts[0]) return parts[0];
  return entries.text('joint') === 'any' ? { any: parts } : { all: parts };
}

export function ConditionFields({ condition }: { condition: Condition }) {
  const comparisons = comparisonsOf(condition);
  const { rows, add, remove } = useRows(comparisons ?? []);
  if (!comparisons)
    return (
      <p className="muted">
        When <code>{conditionText(condition)}</code>. Change this condition in the JSON.
      </p>
    );
  return (
    <>
      {rows.length > 1 && (
        <Select
          label="Applies when"
          name="joint"
          options={{ all: 'All of these hold', any: 'Any of these holds' }}
          defaultValue={'any' in condition ? 'any' : 'all'}
        />
      )}
      {rows.map(({ row, key }, index) => (
        <fieldset key={key} className="field-row" aria-label={`Condition ${index + 1}`}>
          <input type="hidden" name="comparison" value={key} />
          <Field label="Field" name={`field${key}`} required suggestions={FIELDS} defaultValue={row.field} />
          <Select label="Test" name={`op${key}`} options={OPERATORS} defaultValue={row.op} />
          <Field label="Value" name={`value${key}`} defaultValue={valueText(row.value)} />
          <button type="button" className="icon" aria-label="Remove condition" onClick={() => remove(key)}>
            <X />
          </button>
        </fieldset>
      ))}
      <div className="row">
        <button type="button" className="small" onClick={() => add({ field: '', op: 'eq' })}>
          Add a condition
        </button>
        <small className="muted">
          {rows.length === 0
            ? 'With none, it applies to every request.'
            : 'Put quotes around a number that is text.'}
        </small>
      </div>
    </>
  );
}
