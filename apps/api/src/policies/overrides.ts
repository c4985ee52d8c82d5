import { canonicalJson } from '#evidence';
import { OVERRIDES_ID } from '#policy';
import type { Author, Chain } from '../budgets/administration.js';
import { withBaselineKept } from '../firewall/overrides.js';
import type { TenantDb } from '../platform/database/database.js';
import { invalidRequest } from '../platform/errors.js';
import { firewallWarnings } from './firewall-warnings.js';
import type { Overrides, OverridesPatch } from './policies.schemas.js';
import { changeRules } from './rules-in-force.js';

export async function readOverrides(db: TenantDb, project_id: string) {
  const stored = await db.projectOverrides.findUnique({ where: { project_id } });
  return { project_id, version: stored?.version ?? 0, overrides: (stored?.values ?? {}) as Overrides };
}

/** Replaces all of a project's overrides. Setting what is already set changes nothing. */
async function setOverrides(db: TenantDb, chain: Chain, author: Author, values: Overrides) {
  if (
    values.budget_guardrails?.freeze_on_monthly_threshold_pct &&
    values.monthly_cost_usd_micros_cap === undefined
  ) {
    const field = 'budget_guardrails.freeze_on_monthly_threshold_pct';
    throw invalidRequest(field, 'is a share of monthly_cost_usd_micros_cap, which is not set');
  }
  const before = await readOverrides(db, author.projectId);
  const keys = Object.keys({ ...before.overrides, ...values }) as (keyof Overrides)[];
  const changed = keys.filter(
    (key) => canonicalJson([before.overrides[key]]) !== canonicalJson([values[key]]),
  );
  if (changed.length === 0) return before;

  const { project_id } = before;
  const row = { project_id, version: before.version + 1, values };
  const event = {
    type: 'policy.overrides_updated',
    resource: { type: 'policy', id: OVERRIDES_ID },
    payload: { policy_id: OVERRIDES_ID, version: row.version, changed },
  };
  await changeRules(db, chain, author, event, () =>
    db.projectOverrides.upsert({ where: { project_id }, create: row, update: row }),
  );
  return { project_id, version: row.version, overrides: values };
}

export async function patchOverrides(db: TenantDb, chain: Chain, author: Author, patch: OverridesPatch) {
  const { overrides: wrapped, project_id, ...bare } = patch;
  const merged = { ...(await readOverrides(db, author.projectId)).overrides, ...bare, ...wrapped };
  const kept = Object.entries(merged).filter(([, value]) => value !== null);
  const values: Overrides = Object.fromEntries(kept);
  if (values.prompt_firewall) values.prompt_firewall = withBaselineKept(values.prompt_firewall);
  const record = await setOverrides(db, chain, author, values);
  const { prompt_firewall: asked } = { ...bare, ...wrapped };
  const warnings = asked ? await firewallWarnings(db, author.projectId, asked) : [];
  return { ...record, warnings };
}
