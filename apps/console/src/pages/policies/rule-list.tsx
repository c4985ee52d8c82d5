import { ArrowUp, X } from 'lucide-react';
import { useState } from 'react';
import type { Entries } from '../../ui/entries.js';
import { Checkbox, Select } from '../../ui/fields.js';
import { FormButton } from '../../ui/form.js';
import { Empty } from '../../ui/states.js';
import { ACTIONS, type Rule } from './actions.js';
import { checkDocument } from './check-document.js';
import { ConditionFields, readCondition } from './condition-fields.js';
import { documentText } from './draft.js';
import { ParameterFields, readParameters } from './parameters.js';
import { RuleText } from './rule-text.js';

const ALWAYS = { all: [] };
const TITLES = Object.fromEntries(Object.entries(ACTIONS).map(([action, { title }]) => [action, title]));

function readRule(entries: Entries, before?: Rule): Rule {
  const action = entries.choice<Rule['action']>('action');
  const kept = before?.action === action ? before : undefined;
  const { parameters } = ACTIONS[action];
  const rule = {
    ...kept,
    if: readCondition(entries, before?.if ?? ALWAYS),
    action,
    params: parameters.length > 0 ? { ...kept?.params, ...readParameters(entries, parameters) } : undefined,
    preview: entries.checked('preview') || undefined,
  };
  const { document, mistake } = checkDocument(documentText({ rules: [rule] }));
  if (!document?.rules[0]) throw new Error(mistake?.message.replace(/^rules\[0\]\.?/, ''));
  return document.rules[0];
}

function RuleFields({ rule }: { rule?: Rule }) {
  const [action, setAction] = useState(rule?.action ?? 'deny_if_model_not_in');
  return (
    <>
      <Select
        label="Action"
        name="action"
        options={TITLES}
        value={action}
        onChange={({ target }) => setAction(target.value as Rule['action'])}
      />
      <ParameterFields
        key={action}
        parameters={ACTIONS[action].parameters}
        values={rule?.action === action ? { ...rule.params } : undefined}
      />
      <ConditionFields condition={rule?.if ?? ALWAYS} />
      <Checkbox
        label="Preview only: record what it would do, and enforce nothing"
        name="preview"
        defaultChecked={rule?.preview}
      />
    </>
  );
}

/** A policy's rules in words, with a form for each. */
export function RuleList({ rules, onChange }: { rules: Rule[]; onChange?: (rules: Rule[]) => void }) {
  return (
    <>
      {rules.length === 0 && (
        <Empty title="No rules yet">A rule is an action, and the condition under which it applies.</Empty>
      )}
      <ol className="rules">
        {rules.map((rule, index) => (
          <li key={index}>
            <RuleText rule={rule} />
            {onChange && (
              <div className="row">
                <FormButton
                  label="Edit"
                  title={`Rule ${index + 1}`}
                  submit="Apply"
                  className="small"
                  run={(entries) => onChange(rules.with(index, readRule(entries, rule)))}
                >
                  <RuleFields rule={rule} />
                </FormButton>
                <button
                  type="button"
                  className="icon"
                  aria-label={`Move rule ${index + 1} up`}
                  disabled={index === 0}
                  onClick={() => onChange(rules.toSpliced(index, 1).toSpliced(index - 1, 0, rule))}
                >
                  <ArrowUp />
                </button>
                <button
                  type="button"
                  className="icon"
                  aria-label={`Remove rule ${index + 1}`}
                  onClick={() => onChange(rules.toSpliced(index, 1))}
                >
                  <X />
                </button>
              </div>
            )}
          </li>
        ))}
      </ol>
      {onChange && (
        <FormButton
          label="Add a rule"
          submit="Add"
          className="more"
          run={(entries) => onChange([...rules, readRule(entries)])}
        >
          <RuleFields />
        </FormButton>
      )}
    </>
  );
}
