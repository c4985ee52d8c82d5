import { useState, type ComponentProps } from 'react';
import { Field } from '../../ui/fields.js';

type ListFieldProps = Omit<ComponentProps<typeof Field>, 'defaultValue'> & {
  defaultValue?: string;
  /** For now it takes one value. What was typed stays when that changes. */
  single?: boolean;
  onText?: (text: string) => void;
};

/** A field for several values with commas between them, whose suggestions are for the one being typed. */
export function ListField({ suggestions = [], defaultValue = '', single, onText, ...field }: ListFieldProps) {
  const [text, setText] = useState(defaultValue);
  const done = single ? '' : (/^.*,\s*/.exec(text)?.[0] ?? '');
  const chosen = done.split(',').map((each) => each.trim());
  return (
    <Field
      {...field}
      value={text}
      onChange={({ target }) => {
        setText(target.value);
        onText?.(target.value);
      }}
      suggestions={suggestions.filter((each) => !chosen.includes(each)).map((each) => done + each)}
    />
  );
}
