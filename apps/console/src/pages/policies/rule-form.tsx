import { useState } from 'react';
import { perFor } from '#policy';
import type { Entries } from '../../ui/entries.js';
import { Checkbox, Field, Select } from '../../ui/fields.js';
import { ACTIONS, PER, type Rule } from './actions.js';
import { checkDocument } from './check-document.js';
import { ConditionFields, readCondition } from './condition-fields.js';
import { documentText } from './draft.js';
import { ParameterFields, readParameters } from './parameters.js';
import { useSeen } from './seen.js';

const ALWAYS = { all: [] };
const TITLES = Object.fromEntries(Object.entries(ACTIONS).map(([action, { title }]) => [action, title]));

export function readRule(entries: Entries, before?: Rule): Rule {
  const action = entries.choice<Rule['action']>('action');
  const kept = before?.action === action ? before : undefined;
  const { parameters } = ACTIONS[action];
  const params: Record<string, unknown> = { ...kept?.params, ...readParameters(entries, parameters) };
  // A cap on each request alone counts nothing.
  if (params.window === 'request') delete params.per;
  const rule = {
    ...kept,
    if: readCondition(entries, before?.if ?? ALWAYS),
    action,
    params: parameters.length > 0 ? params : undefined,
    preview: entries.checked('preview') || undefined,
  };
  const { document, mistake } = checkDocument(documentText({ rules: [rule] }));
  if (!document?.rules[0]) throw new Error(mistake?.message.replace(/^rules\[0\]\.?/, ''));
  return document.rules[0];
}

export function RuleFields({ rule }: { rule?: Rule }) {
  const { fields } = useSeen();
  const [action, setAction] = useState(rule?.action ?? 'deny_if_model_not_in');
  const { parameters } = ACTIONS[action];
  const values: Record<string, unknown> | undefined =
    rule?.action === action ? { ...rule.params } : undefined;
  // `per` follows the condition until someone chooses it. A stored limit keeps its own until its condition changes.
  const [chosenPer, setChosenPer] = useState(values?.per as string | undefined);
  const [edited, setEdited] = useState<Rule['if']>();
  const followed = edited ?? (values ? ALWAYS : (rule?.if ?? ALWAYS));
  const per = chosenPer ?? (action === 'deny_if_loop_detected' ? undefined : perFor(followed)) ?? '';
  return (
    <>
      <Select
        label="Action"
        name="action"
        options={TITLES}
        value={action}
        onChange={({ target }) => setAction(target.value as Rule['action'])}
      />
      <ParameterFields key={action} parameters={parameters.filter((each) => each !== PER)} values={values} />
      <ConditionFields condition={rule?.if ?? ALWAYS} onChange={setEdited} />
      {parameters.includes(PER) && (
        <Field
          label={PER.label}
          name="param.per"
          hint="Who gets a count of their own: project, subject, key, tool, or a field such as context.team."
          placeholder={action === 'deny_if_loop_detected' ? 'subject' : 'project'}
          suggestions={[
            'project',
            'subject',
            'key',
            'model',
            'tool',
            'attrs.server',
            ...fields.filter((field) => /^context\.(?!_keel)/.test(field)),
          ]}
          value={per}
          onChange={({ target }) => setChosenPer(target.value)}
        />
      )}
      <Checkbox
        label="Preview only: record what it would do, and enforce nothing"
        name="preview"
        defaultChecked={rule?.preview}
      />
    </>
  );
}
