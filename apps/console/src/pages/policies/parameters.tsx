import { useState } from 'react';
import { dollars } from '../../text/money.js';
import { Entries } from '../../ui/entries.js';
import { Checkbox, Field, MoneyField, Select } from '../../ui/fields.js';
import { ListField } from './list-field.js';
import { useSeen } from './seen.js';

/** A value that a rule or a template asks for. */
export interface Parameter {
  name: string;
  label: string;
  type: 'money' | 'integer' | 'number' | 'string' | 'string_list' | 'boolean';
  default?: boolean | number | string | string[];
  optional?: boolean;
  hint?: string;
  options?: string[];
  suggestions?: string[];
  /** The field whose values are offered. `arguments` offers the names of tools' arguments. */
  seenAs?: string;
}

const asText = (value: unknown): string =>
  Array.isArray(value)
    ? value.map(asText).join(', ')
    : typeof value === 'string'
      ? value
      : (JSON.stringify(value) ?? '');

export const parameterText = ({ type }: Parameter, value: unknown) =>
  type === 'money' && typeof value === 'number' ? dollars(value) : asText(value);

export function ParameterFields({
  parameters,
  values,
}: {
  parameters: Parameter[];
  values?: Record<string, unknown>;
}) {
  const [typed, setTyped] = useState<Entries>();
  const textsAs = (field: string) =>
    parameters
      .filter(({ seenAs }) => seenAs === field)
      .flatMap(
        ({ name, default: initial = [] }) => typed?.list(`param.${name}`) ?? [initial].flat().map(String),
      );
  const isAboutTools = parameters.some(({ seenAs }) => seenAs === 'tools' || seenAs === 'attrs.server');
  const seen = useSeen(
    isAboutTools ? { servers: textsAs('attrs.server'), tools: textsAs('attrs.tool') } : undefined,
  );
  if (parameters.length === 0) return null;
  return (
    <div
      className="fields pairs"
      onChange={({ currentTarget }) =>
        setTyped(new Entries(new FormData(currentTarget.closest('form') ?? undefined)))
      }
    >
      {parameters.map(({ name, label, hint, type, optional, options, seenAs, default: initial, ...own }) => {
        const suggestions =
          seenAs === 'arguments' ? seen.argumentFields : seenAs ? seen.textsOf(seenAs) : own.suggestions;
        const value = values ? values[name] : initial;
        const field = { name: `param.${name}`, label, hint, required: !optional };
        if (type === 'boolean')
          return <Checkbox key={name} name={field.name} label={label} defaultChecked={value === true} />;
        if (type === 'string_list')
          return <ListField key={name} {...field} suggestions={suggestions} defaultValue={asText(value)} />;
        if (options) return <Select key={name} {...field} options={options} defaultValue={asText(value)} />;
        if (type === 'money')
          return <MoneyField key={name} {...field} micros={typeof value === 'number' ? value : undefined} />;
        const numeric = type === 'string' ? {} : { type: 'number', step: type === 'integer' ? 1 : 'any' };
        return (
          <Field key={name} {...field} {...numeric} suggestions={suggestions} defaultValue={asText(value)} />
        );
      })}
    </div>
  );
}

function valueOf(entries: Entries, { name, type }: Parameter): unknown {
  const field = `param.${name}`;
  if (type === 'boolean') return entries.checked(field) || undefined;
  if (entries.text(field) === '') return undefined;
  if (type === 'money') return entries.micros(field);
  if (type === 'string_list') return entries.list(field);
  return type === 'string' ? entries.text(field) : entries.number(field);
}

export const readParameters = (entries: Entries, parameters: Parameter[]): Record<string, unknown> =>
  Object.fromEntries(parameters.map((parameter) => [parameter.name, valueOf(entries, parameter)]));
