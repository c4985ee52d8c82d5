import { X } from 'lucide-react';
import { useState } from 'react';
import type { Schemas } from '#sdk';
import type { Entries } from '../../ui/entries.js';
import { Field, Select } from '../../ui/fields.js';
import type { Named } from '../tools/catalogue.js';
import { readValue, takesList, valueText } from './comparison-value.js';
import { ListField } from './list-field.js';
import { OPERATORS, OUTSIDE, conditionText, folderLeftBy, type Comparison } from './rule-text.js';
import { useSeen, type Seen } from './seen.js';

type Condition = Schemas['Condition'];
/** A comparison, or with `outside` its opposite. */
type Part = Comparison & { outside?: boolean };
type Row = Part & { key: number };

const TESTS = Object.fromEntries(
  Object.entries(OPERATORS).flatMap((test) =>
    test[0] === 'within_folder' ? [test, ['outside', OUTSIDE]] : [test],
  ),
) as Record<string, string>;

const testOf = (choice: string): Pick<Part, 'op' | 'outside'> =>
  choice === 'outside'
    ? { op: 'within_folder', outside: true }
    : { op: choice as Comparison['op'], outside: false };

/** The comparisons of a condition that is simple enough for the form. */
function comparisonsOf(condition: Condition): Part[] | undefined {
  const parts =
    'all' in condition
      ? condition.all
      : 'any' in condition && condition.any.length > 0
        ? condition.any
        : [condition];
  const rows = parts.map((part) => {
    const left = folderLeftBy(part);
    return left ? { ...left, outside: true } : part;
  });
  return rows.every((row) => 'field' in row) ? rows : undefined;
}

function readComparison(entries: Entries, key: string): Condition {
  const { op, outside } = testOf(entries.text(`op${key}`));
  const test = { field: entries.text(`field${key}`), op };
  const value = readValue({ ...test, isText: entries.checked(`text${key}`) }, entries.text(`value${key}`));
  return outside ? { not: { ...test, value } } : { ...test, value };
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

/** The servers and tools that rows choose, which narrow what the other rows offer. */
function namedIn(rows: Row[]): Named {
  const valuesOf = (...fields: string[]) =>
    rows
      .filter(({ field, op }) => fields.includes(field) && ['eq', 'in', 'contains'].includes(op))
      .flatMap(({ value = [] }) => [value].flat().map(String));
  return { servers: valuesOf('attrs.server'), tools: valuesOf('attrs.tool', 'tools') };
}

function ValueField({
  row,
  seen,
  onValue,
}: {
  row: Row;
  seen: Seen;
  onValue: (value: Row['value']) => void;
}) {
  const [defaultValue] = useState(valueText(row, row.value));
  const field = { label: 'Value', name: `value${row.key}`, defaultValue };
  const hasKeys = Object.keys(seen.keys).length > 0;
  if (row.field === 'key_id' && (row.op === 'eq' || row.op === 'neq') && hasKeys)
    return (
      <Select {...field} options={{ ...(defaultValue && { [defaultValue]: defaultValue }), ...seen.keys }} />
    );
  const test = { ...row, isText: seen.takesText(row.field) };
  const suggestions = seen.valuesOf(row.field).map((value) => valueText({ ...test, op: 'eq' }, value));
  return (
    <>
      {test.isText && <input type="hidden" name={`text${row.key}`} />}
      <ListField
        {...field}
        single={!takesList(row)}
        suggestions={suggestions}
        onText={(text) => onValue(readValue(test, text.trim()))}
      />
    </>
  );
}

/** @param onChange told of the fields and tests as they are chosen, though not of the values */
export function ConditionFields({
  condition,
  onChange,
}: {
  condition: Condition;
  onChange: (tests: Condition) => void;
}) {
  const [rows, setRows] = useState(comparisonsOf(condition)?.map((row, key): Row => ({ ...row, key })));
  const seen = useSeen(namedIn(rows ?? []));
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
        <fieldset key={row.key} className="field-row condition" aria-label={`Condition ${index + 1}`}>
          <input type="hidden" name="comparison" value={row.key} />
          <Field
            label="Field"
            name={`field${row.key}`}
            required
            suggestions={seen.fields}
            value={row.field}
            onChange={({ target }) => change(rows.with(index, withField(row, target.value)))}
          />
          <Select
            label="Test"
            name={`op${row.key}`}
            options={TESTS}
            value={row.outside ? 'outside' : row.op}
            onChange={({ target }) => change(rows.with(index, { ...row, ...testOf(target.value) }))}
          />
          <ValueField
            row={row}
            seen={seen}
            onValue={(value) => setRows(rows.with(index, { ...row, value }))}
          />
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
            : 'Each box offers what your tools and recent requests have.'}
        </small>
      </div>
    </>
  );
}
