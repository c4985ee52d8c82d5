import { useId, type ComponentProps, type ReactNode } from 'react';
import { dollarsText } from '../text/money.js';

interface Labelled {
  label: string;
  hint?: string;
}

function Labelling({
  label,
  hint,
  children,
}: Labelled & { children: (ids: { id: string; 'aria-describedby'?: string }) => ReactNode }) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': hint && `${id}-hint` })}
      {hint && (
        <small id={`${id}-hint`} className="muted">
          {hint}
        </small>
      )}
    </div>
  );
}

type FieldProps = Labelled & ComponentProps<'input'> & { suggestions?: readonly string[] };

export function Field({ label, hint, suggestions, ...input }: FieldProps) {
  return (
    <Labelling label={label} hint={hint}>
      {(ids) => (
        <>
          <input
            autoComplete="off"
            spellCheck={false}
            list={suggestions && `${ids.id}-list`}
            {...ids}
            {...input}
          />
          {suggestions && (
            <datalist id={`${ids.id}-list`}>
              {suggestions.map((value) => (
                <option key={value} value={value} />
              ))}
            </datalist>
          )}
        </>
      )}
    </Labelling>
  );
}

export function MoneyField({ label, micros, ...field }: FieldProps & { micros?: number }) {
  return (
    <Field
      label={`${label} (USD)`}
      inputMode="decimal"
      defaultValue={micros === undefined ? '' : dollarsText(micros)}
      {...field}
    />
  );
}

export function TextArea({ label, hint, ...area }: Labelled & ComponentProps<'textarea'>) {
  return (
    <Labelling label={label} hint={hint}>
      {(ids) => <textarea rows={2} {...ids} {...area} />}
    </Labelling>
  );
}

/** Values, or values with their labels. */
export type Options = readonly string[] | Record<string, string>;

const pairsOf = (options: Options): [string, string][] =>
  Array.isArray(options)
    ? options.map((value: string) => [value, value])
    : Object.entries(options as Record<string, string>);

export function Select({
  label,
  hint,
  options,
  ...select
}: Labelled & ComponentProps<'select'> & { options: Options }) {
  return (
    <Labelling label={label} hint={hint}>
      {(ids) => (
        <select {...ids} {...select}>
          {pairsOf(options).map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Labelling>
  );
}

export function Checkbox({ label, ...input }: { label: string } & ComponentProps<'input'>) {
  return (
    <label className="check">
      <input type="checkbox" {...input} />
      {label}
    </label>
  );
}

export function Checkboxes({
  label,
  name,
  options,
  chosen,
}: {
  label: string;
  name: string;
  options: Options;
  chosen: readonly string[];
}) {
  return (
    <fieldset>
      <legend>{label}</legend>
      <div className="row">
        {pairsOf(options).map(([value, text]) => (
          <Checkbox
            key={value}
            label={text}
            name={name}
            value={value}
            defaultChecked={chosen.includes(value)}
          />
        ))}
      </div>
    </fieldset>
  );
}
