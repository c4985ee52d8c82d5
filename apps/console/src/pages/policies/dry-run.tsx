import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { revealed } from '../../text/words.js';
import { Table } from '../../ui/table.js';
import { Badge } from '../../ui/values.js';
import { Verdict } from '../activity/verdict.js';
import { ACTIONS, type Rule } from './actions.js';
import { conditionText } from './rule-text.js';
import { CallFields, requestFrom } from './trial-call.js';
import { Trial, type TrialDraft } from './trial.js';

const UNDECIDED = {
  other_kind: 'which is about another kind of call',
  mixed: 'and that was true of only some',
  unreadable: 'and the argument could not be read',
  not_judged: 'and no argument was read',
};

function Finding({
  of: { condition, actual, matched, undecided },
}: {
  of: Schemas['RuleTrace']['conditions'][number];
}) {
  if (undecided) return UNDECIDED[undecided];
  if ('field' in condition && condition.field.startsWith('arguments.')) return `and that was ${matched}`;
  return (
    <>
      and it was <code>{revealed(JSON.stringify(actual ?? null))}</code>
    </>
  );
}

function Outcome({ result, draftId }: { result: Schemas['DryRun']; draftId?: string }) {
  const policies = useGet('/v1/policies').data?.items;
  const nameOf = (id: string) =>
    id === 'project_overrides'
      ? 'Project-wide limits'
      : (id !== draftId && policies?.find((each) => each.id === id)?.name) || 'This policy';
  const decided = (rule: Schemas['RuleTrace']) =>
    rule.policy_id === result.rule?.policy_id && rule.rule_index === result.rule.rule_index;
  return (
    <>
      <div className="padded">
        <Verdict of={result} />
      </div>
      <Table
        label="Trace"
        rows={result.trace}
        rowKey={(_, index) => index}
        columns={[
          {
            head: 'Rule',
            cell: (rule) => (
              <>
                {nameOf(rule.policy_id)}, {rule.rule_index + 1}:{' '}
                {ACTIONS[rule.action as Rule['action']].title}
                {rule.conditions.map((each) => (
                  <small key={each.path} className="muted">
                    <code>{revealed(conditionText(each.condition))}</code>, <Finding of={each} />
                  </small>
                ))}
              </>
            ),
          },
          {
            head: 'Condition',
            cell: (rule) =>
              decided(rule) ? (
                <Badge tone="warn">Decided</Badge>
              ) : rule.matched ? (
                <Badge tone="info">Met</Badge>
              ) : (
                <Badge>Not met</Badge>
              ),
          },
        ]}
      />
    </>
  );
}

export function DryRun({ draft }: { draft: TrialDraft }) {
  const { keel, project } = useWorkspace();
  return (
    <Trial
      title="Dry run"
      note="Decides one request under these rules and the others in force."
      submit="Try this request"
      draft={draft}
      run={(entries) =>
        keel.request('post', '/v1/permits/dry-run', {
          body: { project_id: project.id, ...requestFrom(entries), draft },
        })
      }
      outcome={(result) => <Outcome result={result} draftId={draft?.policy_id} />}
    >
      <CallFields document={draft?.policy_json} />
    </Trial>
  );
}
