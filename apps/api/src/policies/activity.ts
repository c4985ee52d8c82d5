// How a project's rules fare against its recent requests. It is worked out when someone asks, and stored nowhere.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { z } from 'zod';
import {
  OVERRIDES_ID,
  compileSnapshot,
  matchRules,
  overrideWarnings,
  type CompiledRule,
  type PolicyDocument,
  type PolicySnapshot,
  type RuleSource,
} from '#policy';
import type { TenantDb } from '../platform/database/database.js';
import type { RuleActivity, activityRecord, checkRecord } from './activity.schemas.js';
import { listPolicies } from './policies.js';
import type { RecentRequest } from './recent-requests.js';
import { readSnapshot } from './rules-in-force.js';
import { readSurroundings } from './surroundings.js';
import { documentWarnings } from './warnings.js';

/** Live calls share the event loop, so they get a turn this often. */
const TURN_MS = 5;

const isoTime = ({ input }: RecentRequest) => new Date(input.time).toISOString();

function sampleOf(recent: RecentRequest[]) {
  const oldest = recent.at(-1);
  return { requests: recent.length, since: oldest ? isoTime(oldest) : null };
}

const isSame = (a: RuleSource, b: RuleSource | null) =>
  a.policy_id === b?.policy_id && a.policy_version === b.policy_version && a.rule_index === b.rule_index;

/** Holds a snapshot's rules against each request, and gives a function from a policy's id to its rules' activity. */
async function tally(snapshot: PolicySnapshot, recent: RecentRequest[]) {
  const policy = compileSnapshot(snapshot);
  const tallies = new Map<CompiledRule, RuleActivity>(
    policy.rules.map((rule) => [rule, { matched: 0, last_matched_at: null, stopped: 0 }]),
  );
  let turnEnds = performance.now() + TURN_MS;
  for (const request of recent) {
    const { matched, unjudged } = matchRules(policy, request.input);
    for (const rule of matched) {
      const activity = tallies.get(rule);
      if (!activity || unjudged.includes(rule)) continue;
      activity.matched++;
      activity.last_matched_at ??= isoTime(request);
      if (isSame(rule.source, request.stoppedBy)) activity.stopped++;
    }
    if (performance.now() < turnEnds) continue;
    await nextTurn();
    turnEnds = performance.now() + TURN_MS;
  }
  return (policyId: string) =>
    [...tallies].flatMap(([{ source }, activity]) => (source.policy_id === policyId ? activity : []));
}

export async function readActivity(db: TenantDb, projectId: string) {
  return {
    known: await readSurroundings(db, projectId),
    inForce: await readSnapshot(db, projectId),
    policies: (await listPolicies(db, projectId)).items,
  };
}
type Read = Awaited<ReturnType<typeof readActivity>>;

/** For the overrides, and each policy that is not archived. */
export async function activityOf({
  known,
  inForce,
  policies,
}: Read): Promise<z.infer<typeof activityRecord>> {
  const { overrides } = inForce;
  const ofInForce = await tally(inForce, known.recent);
  const items: z.infer<typeof activityRecord>['items'] = [];
  if (overrides) {
    const warnings = overrideWarnings(overrides.values, known);
    items.push({
      policy_id: OVERRIDES_ID,
      version: overrides.version,
      warnings,
      rules: ofInForce(OVERRIDES_ID),
    });
  }
  for (const { id, version, is_active, policy_json: document } of policies) {
    const rulesOf = is_active ? ofInForce : await tally(alone({ id, version, document }), known.recent);
    items.push({ policy_id: id, version, warnings: documentWarnings(document, known), rules: rulesOf(id) });
  }
  return { ...sampleOf(known.recent), items };
}

const alone = (policy: PolicySnapshot['policies'][number]): PolicySnapshot => ({
  schema_version: 1,
  policies: [policy],
});

/** The same for a document that has not been saved. */
export async function checkOf(
  known: Read['known'],
  document: PolicyDocument,
): Promise<z.infer<typeof checkRecord>> {
  const rulesOf = await tally(alone({ id: 'draft', version: 0, document }), known.recent);
  return { ...sampleOf(known.recent), warnings: documentWarnings(document, known), rules: rulesOf('draft') };
}
