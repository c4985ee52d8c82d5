import { X } from 'lucide-react';
import { useState } from 'react';
import type { Schemas } from '#sdk';
import type { Entries } from '../../ui/entries.js';
import { Field, Select } from '../../ui/fields.js';
import { readValue, takesList, valueText } from './comparison-value.js';
import { ListField } from './list-field.js';
import { OPERATORS, conditionText, type Comparison } from './rule-text.js';
import { useSeen } from './seen.js';

type Condition = Schemas['Condition'];
type Row = Comparison & { key: number };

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

function readComparison(entries: Entries, key: string): Comparison {
  const test = { field: entries.text(`field${key}`), op: entries.choice<Comparison['op']>(`op${key}`) };
  return { ...test, value: readValue(test, entries.text(`value${key}`)) };
}

export function readCondition(entries: Entries, before: Condition): Condition {
  if (!comparisonsOf(before)) return before;
  const parts = entries.all('comparison').map((key) => readComparison(entries, key));
  if (parts.length === 1 && parts[0]) return parts[0];
  return entries.text('joint') === 'any' ? { any: parts } : { all: parts };
}

const USUAL_TESTS = new Map<string, Comparison['op']>([
  ['model', 'matches_model'],
  ['tools', 'contains'],
]);

/** A row whose test is the usual one for its field gets the usual one for its new field. */
function withField(row: Row, field: string): Row {
  const usualFor = (name: string) => USUAL_TESTS.get(name) ?? 'eq';
  return { ...row, field, op: row.op === usualFor(row.field) ? usualFor(field) : row.op };
}

function ValueField({ row }: { row: Row }) {
  const seen = useSeen();
  const [defaultValue] = useState(valueText(row, row.value));
  const field = { label: 'Value', name: `value${row.key}`, defaultValue };
  const hasKeys = Object.keys(seen.keys).length > 0;
  if (row.field === 'key_id' && (row.op === 'eq' || row.op === 'neq') && hasKeys)
    return (
      <Select {...field} options={{ ...(defaultValue && { [defaultValue]: defaultValue }), ...seen.keys }} />
    );
  const suggestions = seen.valuesOf(row.field).map((value) => valueText({ ...row, op: 'eq' }, value));
  return <ListField {...field} single={!takesList(row)} suggestions={suggestions} />;
}

/** @param onChange told of the fields and tests as they are chosen, though not of the values */
export function ConditionFields({
  condition,
  onChange,
}: {
  condition: Condition;
  onChange: (tests: Condition) => void;
}) {
  const { fields } = useSeen();
  const [rows, setRows] = useState(comparisonsOf(condition)?.map((row, key): Row => ({ ...row, key })));
  if (!rows)
    return (
      <p className="muted">
        When <code>{conditionText(condition)}</code>. Change this condition in the JSON.
      </p>
    );
  function change(next: Row[]) {
    setRows(next);
    onChange({ all: next });
  }
  const add = () => change([...rows, { field: '', op: 'eq', key: (rows.at(-1)?.key ?? -1) + 1 }]);
  return (
    <>
      {rows.length > 1 && (
        <Select
          label="Applies when"
          name="joint"
          options={{ all: 'All of these are true', any: 'Any of these is true' }}
          defaultValue={'any' in condition ? 'any' : 'all'}
        />
      )}
      {rows.map((row, index) => (
        <fieldset key={row.key} className="field-row" aria-label={`Condition ${index + 1}`}>
          <input type="hidden" name="comparison" value={row.key} />
          <Field
            label="Field"
            name={`field${row.key}`}
            required
            suggestions={fields}
            value={row.field}
            onChange={({ target }) => change(rows.with(index, withField(row, target.value)))}
          />
          <Select
            label="Test"
            name={`op${row.key}`}
            options={OPERATORS}
            value={row.op}
            onChange={({ target }) =>
              change(rows.with(index, { ...row, op: target.value as Comparison['op'] }))
            }
          />
          <ValueField row={row} />
          <button
            type="button"
            className="icon"
            aria-label="Remove condition"
            onClick={() => change(rows.toSpliced(index, 1))}
          >
            <X />
          </button>
        </fieldset>
      ))}
      <div className="row">
        <button type="button" className="small" onClick={add}>
          Add a condition
        </button>
        <small className="muted">
          {rows.length === 0
            ? 'With none, it applies to every request.'
            : 'Each box offers what recent requests had.'}
        </small>
      </div>
    </>
  );
}
