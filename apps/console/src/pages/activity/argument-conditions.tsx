import { leavesOf, recordedIn, resultKey, type ArgumentResult } from '#policy';
import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { counted, revealed } from '../../text/words.js';
import { Card } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Badge, type Tone } from '../../ui/values.js';
import { conditionText } from '../policies/rule-text.js';
import { factsOf } from './tool-call.js';

type Results = Record<string, boolean>;

const RESULTS: Record<`${ArgumentResult}`, [Tone, string]> = {
  true: ['info', 'True'],
  false: ['plain', 'False'],
  mixed: ['warn', 'True of some'],
  unreadable: ['warn', 'Could not be read'],
};

/** A permit names each comparison by a digest of what it says, so any policy that says the same explains it. */
function explained(results: Results, policies: { policy_json: Schemas['PolicyDocument'] }[]) {
  const leaves = policies
    .flatMap(({ policy_json }) => policy_json.rules)
    .flatMap((rule) => leavesOf(rule.if));
  const rows = new Map<string, { key: string; text: string; result: ArgumentResult }>();
  for (const [path, leaf] of leaves) {
    if (!('field' in leaf)) continue;
    const key = resultKey(leaf);
    const result = recordedIn(results, key);
    if (result === undefined || rows.has(key)) continue;
    // As its rule words it.
    const isOutside = path.endsWith('.not') && leaf.op === 'within_folder';
    const text = conditionText(isOutside ? { not: leaf } : leaf);
    rows.set(key, { key, text, result: isOutside && typeof result === 'boolean' ? !result : result });
  }
  return [...rows.values()];
}

function Conditions({ permit, results }: { permit: Schemas['Permit']; results: Results }) {
  const policies = useGet('/v1/policies');
  const id = permit.rule?.policy_id ?? '';
  const isPolicy = permit.decision_source === 'policy' && id !== 'key_limits';
  const versions = useGet('/v1/policies/{id}/versions', { params: { id } }, { enabled: isPolicy });
  return (
    <Loaded query={policies}>
      {({ items }) => {
        const rows = explained(results, [...(versions.data?.items ?? []), ...items]);
        const others = Object.keys(results).length - rows.length;
        return (
          <>
            <Table
              label="Conditions on arguments"
              rows={rows}
              rowKey={({ key }) => key}
              columns={[
                { head: 'Condition', cell: ({ text }) => <code>{revealed(text)}</code> },
                {
                  head: 'Result',
                  cell({ result }) {
                    const [tone, word] = RESULTS[`${result}`];
                    return <Badge tone={tone}>{word}</Badge>;
                  },
                },
              ]}
            />
            {others > 0 && (
              <p className="padded muted">
                Not shown: {counted(others, 'condition')} of rules that have since changed.
              </p>
            )}
          </>
        );
      }}
    </Loaded>
  );
}

export function ArgumentConditions({ permit }: { permit: Schemas['Permit'] }) {
  const results = factsOf(permit).argument_results;
  if (!results) return null;
  return (
    <Card title="Conditions on arguments" note="The permit keeps each result, and never the value.">
      <Conditions permit={permit} results={results} />
    </Card>
  );
}
