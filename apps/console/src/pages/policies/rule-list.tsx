import { ArrowUp, X } from 'lucide-react';
import { FormButton } from '../../ui/form.js';
import { Empty } from '../../ui/states.js';
import type { Rule } from './actions.js';
import { RuleFindings, type Findings } from './findings.js';
import { RuleFields, readRule } from './rule-form.js';
import { RuleText } from './rule-text.js';

interface RuleListProps {
  rules: Rule[];
  findings?: Findings;
  onChange?: (rules: Rule[]) => void;
}

/** A policy's rules in words, with a form for each. */
export function RuleList({ rules, findings, onChange }: RuleListProps) {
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
            <RuleFindings findings={findings} index={index} />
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
