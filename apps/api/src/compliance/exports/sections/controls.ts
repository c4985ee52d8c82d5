import type { Section, Source } from '../source.js';
import { totalsOf } from './totals.js';

const control = (control_id: string, criterion: string, passed: boolean, evidence: object) => ({
  control_id,
  criterion,
  status: passed ? 'pass' : 'attention',
  evidence,
});

function standingOf({ database, reader, identity, selection }: Source) {
  const project_id = reader.projectId;
  const now = new Date(identity.generated_at);
  const usable = { project_id, revoked_at: null, OR: [{ expires_at: null }, { expires_at: { gt: now } }] };
  const since = { project_id, sequence_number: { gte: selection.window.first } };
  return database.tenant(project_id, async (db) => ({
    active_policies: await db.policy.count({ where: { project_id, is_active: true, archived_at: null } }),
    usable_keys: await db.apiKey.count({ where: usable }),
    admin_keys_without_expiry: await db.apiKey.count({
      where: { ...usable, scope: 'admin', expires_at: null },
    }),
    published_checkpoints: await db.checkpoint.count({
      where: { ...since, published_to: { isEmpty: false } },
    }),
    checkpoints: await db.checkpoint.count({ where: since }),
  }));
}

/** One judged row for each control that a compliance platform tracks, with the figures behind it. */
export const controls: Section = {
  name: 'control',
  file: 'controls',
  columns: ['control_id', 'criterion', 'status', 'evidence'],
  ofPermits: true,
  async *rows(source) {
    const totals = await totalsOf(source);
    const { permit_count, allowed_count, denied_count, challenged_count } = totals;
    const { actual_cost_usd_micros, unpriced_count, missing_usage_report_count, missing_closure_count } =
      totals;
    const standing = await standingOf(source);
    const { active_policies, usable_keys, admin_keys_without_expiry, checkpoints, published_checkpoints } =
      standing;
    const { report } = source.check;
    yield control('policy_enforcement', 'At least one policy is in force.', active_policies > 0, {
      active_policies,
      permit_count,
      allowed_count,
      denied_count,
      challenged_count,
    });
    yield control('audit_log_integrity', 'The chain and its permits are intact.', report.ok, report);
    yield control(
      'external_anchoring',
      'A checkpoint has been published outside the database since the window began.',
      published_checkpoints > 0,
      { checkpoints, published_checkpoints },
    );
    yield control(
      'usage_accounting',
      'No call ended without a price, a usage report or a closure.',
      unpriced_count + missing_usage_report_count + missing_closure_count === 0,
      { actual_cost_usd_micros, unpriced_count, missing_usage_report_count, missing_closure_count },
    );
    yield control('credential_lifetime', 'Every admin key expires.', admin_keys_without_expiry === 0, {
      usable_keys,
      admin_keys_without_expiry,
    });
  },
};
