import { useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { count, counted, revealed } from '../../text/words.js';
import { Notice } from '../../ui/states.js';
import { Badge, Time } from '../../ui/values.js';

type Warning = Schemas['PolicyWarning'];

/** A policy's warnings, and how its rules fare against recent requests. */
export type Findings = Schemas['PolicyCheck'];

const TYPING_PAUSE_MS = 300;

/** Gives the findings on a stored policy, by its id. */
export function useStoredFindings(enabled = true): (policyId?: string) => Findings | undefined {
  const { data } = useGet('/v1/policy-activity', {}, { enabled });
  return (policyId) => {
    const item = data?.items.find(({ policy_id }) => policy_id === policyId);
    return item && data && { requests: data.requests, since: data.since, ...item };
  };
}

/** The findings on the rules on screen. There are none while those are not valid, or are being typed. */
export function useFindings(
  document?: Schemas['PolicyDocument'],
  stored?: Schemas['Policy'],
): Findings | undefined {
  const { keel, project } = useWorkspace();
  const text = JSON.stringify(document);
  const isStored = stored !== undefined && text === JSON.stringify(stored.policy_json);
  const [restingText, setRestingText] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setRestingText(text), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  const ofStored = useStoredFindings(isStored);
  const ofDraft = useQuery({
    queryKey: [project.id, '/v1/policies/check', text],
    queryFn: ({ signal }) =>
      document &&
      keel.request('post', '/v1/policies/check', {
        body: { project_id: project.id, policy_json: document },
        signal,
      }),
    enabled: document !== undefined && !isStored && text === restingText,
  });
  return isStored ? ofStored(stored.id) : ofDraft.data;
}

export function WarningCount({ findings }: { findings?: Findings }) {
  const total = findings?.warnings.length ?? 0;
  return total > 0 && <Badge tone="warn">{counted(total, 'warning')}</Badge>;
}

export function Warnings({
  warnings = [],
  withPaths = false,
}: {
  warnings?: Warning[];
  withPaths?: boolean;
}) {
  return warnings.map(({ path, message }, index) => (
    <Notice key={index} tone="warn">
      {withPaths && <code>{path.replace(/^policy_json\./, '')}: </code>}
      {revealed(message)}
    </Notice>
  ));
}

export function RuleFindings({ findings, index }: { findings?: Findings; index: number }) {
  const activity = findings?.rules[index];
  if (!findings || !activity) return null;
  const { requests, warnings } = findings;
  const { matched, stopped, last_matched_at } = activity;
  return (
    <div className="findings">
      {requests > 0 && (
        <small className="muted">
          Matched {matched === 0 ? 'none' : count(matched)} of the latest {counted(requests, 'request')}
          {stopped > 0 && ` and stopped ${count(stopped)}`}
          {last_matched_at && (
            <>
              . Last match: <Time at={last_matched_at} />
            </>
          )}
        </small>
      )}
      <Warnings warnings={warnings.filter(({ path }) => path.startsWith(`policy_json.rules[${index}].`))} />
    </div>
  );
}
