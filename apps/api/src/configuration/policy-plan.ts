import type { PolicyDocument } from '#policy';
import { ApiError, conflict, invalidRequest } from '../platform/errors.js';
import { compileDraft, type Draft } from '../policies/drafts.js';
import {
  archivePolicy,
  createPolicy,
  listPolicies,
  reorderPolicies,
  updatePolicy,
} from '../policies/policies.js';
import { LIMITS_POLICY } from './configuration.js';
import { declaredPolicies } from './declared.js';
import { reconcile, type Plan, type Planning } from './plan.js';
import { inWantedOrder, movesBetween } from './running-order.js';

interface Policy {
  name: string;
  description: string | null;
  is_active: boolean;
  policy_json: PolicyDocument;
}

export interface PolicyPlan extends Plan {
  /** The policies that will be in force. One that is new goes by its name. */
  draft: Draft;
}

const comparable = ({ name, description, is_active, policy_json }: Policy) => ({
  name,
  value: { description: description ?? undefined, enabled: is_active, rules: policy_json.rules },
});

/** A project's limits on rules are checked now, so that a dry run refuses whatever the real one would. */
async function assertWithinLimits({ db, projectId }: Planning, draft: Draft): Promise<void> {
  await compileDraft(db, projectId, draft).catch((error: unknown) => {
    if (!(error instanceof ApiError)) throw error;
    throw invalidRequest('config.policies', error.message.replace(/^policy_json: /, ''));
  });
}

export async function planPolicies(planning: Planning): Promise<PolicyPlan> {
  const { db, projectId, config, prune } = planning;
  const { items: stored } = await listPolicies(db, projectId);
  const wanted = declaredPolicies(config).map(({ name, description = null, enabled, rules }): Policy => ({
    name,
    description,
    is_active: enabled,
    policy_json: { rules },
  }));
  const wantedAs = (name: string) => wanted.find((each) => each.name === name);
  const storedAs = (name: string) => {
    const [policy, other] = stored.filter((each) => each.name === name);
    if (other) throw conflict(`Several policies are named "${name}". Rename or archive all but one.`);
    return policy;
  };
  // The limits are one list: deleting the last of them takes effect as deleting any other does.
  const prunable = (name: string) =>
    name === LIMITS_POLICY ? Boolean(config.limits) : prune && Boolean(config.policies);

  const plan = reconcile(
    'policy',
    stored.map((policy) => ({
      ...comparable(policy),
      prunable: prunable(policy.name),
      remove: (chain, author) => archivePolicy(db, chain, author, policy.id),
    })),
    wanted.map((policy) => {
      const id = storedAs(policy.name)?.id;
      return {
        ...comparable(policy),
        set: (chain, author) =>
          id ? updatePolicy(db, chain, author, id, policy) : createPolicy(db, chain, author, policy),
      };
    }),
  );

  const afterEdits = [
    ...stored.filter(({ name }) => wantedAs(name) ?? !prunable(name)),
    ...wanted.filter(({ name }) => !storedAs(name)).map((policy) => ({ ...policy, id: policy.name })),
  ].map((policy) => ({ ...policy, ...wantedAs(policy.name) }));
  const orderOf = <Item extends Policy>(all: Item[]) => inWantedOrder(all, wanted, stored);
  const ordered = orderOf(afterEdits);
  if (ordered.some((policy, index) => policy !== afterEdits[index])) {
    for (const { name, before, after } of movesBetween(stored, ordered)) {
      const differences = [{ path: 'place', before, after }];
      if (before) plan.changes.push({ kind: 'policy', name, action: 'move', differences });
      else plan.changes.find((each) => each.name === name)?.differences.push(...differences);
    }
    plan.edits.push(async (chain, author) => {
      const ids = orderOf((await listPolicies(db, projectId)).items).map(({ id }) => id);
      await reorderPolicies(db, chain, author, ids);
    });
  }

  const draft = { policies: ordered.filter(({ is_active }) => is_active) };
  await assertWithinLimits(planning, draft);
  return { ...plan, draft };
}
