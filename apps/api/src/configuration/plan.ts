import type { Author, Chain } from '../budgets/administration.js';
import type { TenantDb } from '../platform/database/database.js';
import type { ApplyRequest, Change, Entry } from './apply.schemas.js';
import { differences, type Difference } from './differences.js';

/** Runs in the transaction in which it was planned. */
export type Edit = (chain: Chain, author: Author) => Promise<unknown>;

/** What it takes to bring one kind of thing into line with a configuration. */
export interface Plan {
  changes: Change[];
  kept: Entry[];
  edits: Edit[];
}

export interface Planning extends Pick<ApplyRequest, 'config' | 'prune'> {
  db: TenantDb;
  projectId: string;
}

/** Something that the project has. `value` is what gets compared. */
export interface Existing {
  name: string;
  value: object;
  /** Whether it goes, should the configuration not name it. */
  prunable?: boolean;
  remove?: Edit;
}

/** Something that the configuration names. */
export interface Wanted {
  name: string;
  value: object;
  set: Edit;
}

/** Matches the two by name. Removals come first, since they may make room under a project's limits. */
export function reconcile(kind: Entry['kind'], existing: Existing[], wanted: Wanted[]): Plan {
  const plan: Plan = { changes: [], kept: [], edits: [] };
  for (const { name, prunable, remove } of existing) {
    if (wanted.some((each) => each.name === name)) continue;
    if (prunable && remove) {
      plan.changes.push({ kind, name, action: 'remove', differences: [] });
      plan.edits.push(remove);
    } else {
      plan.kept.push({ kind, name });
    }
  }
  for (const { name, value, set } of wanted) {
    const before = existing.find((each) => each.name === name);
    const found = differences(before?.value, value);
    if (found.length === 0) continue;
    plan.changes.push({ kind, name, action: before ? 'update' : 'create', differences: found });
    plan.edits.push(set);
  }
  return plan;
}

/** The plan with each difference as it may be shown. */
export function masking(plan: Plan, mask: (difference: Difference) => Difference): Plan {
  const changes = plan.changes.map((change) => ({ ...change, differences: change.differences.map(mask) }));
  return { ...plan, changes };
}
