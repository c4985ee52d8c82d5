import type { ApprovalRequirement } from '#policy';
import type { ProjectCaller } from '../identity/caller.js';
import type { Permit, Review } from './permit.js';

type Reviewer = Pick<Review, 'actor_type' | 'actor_id' | 'role'>;

/** A role may give the approvals of those after it. */
const SENIORITY = ['owner', 'admin', 'approver'];

function meets(requirement: ApprovalRequirement, { actor_type, actor_id, role }: Reviewer): boolean {
  switch (requirement.type) {
    case 'org_role':
      return role !== null && SENIORITY.slice(0, SENIORITY.indexOf(requirement.role) + 1).includes(role);
    case 'user':
      return actor_type === 'user' && actor_id === requirement.user_id.toLowerCase();
    case 'service_principal':
      return actor_type === 'api_key' && actor_id === requirement.service_principal_id.toLowerCase();
  }
}

function describe(requirement: ApprovalRequirement): string {
  if (requirement.type === 'org_role') return `a user with the role ${requirement.role}`;
  return requirement.type === 'user'
    ? `the user ${requirement.user_id}`
    : `the key ${requirement.service_principal_id}`;
}

const requirementsOf = ({ verdict }: Permit) => verdict.review?.requirements ?? [];

/**
 * Why a caller may not review a permit, if there is a reason.
 *
 * @param keyCreator who made the key that asked for the permit
 */
export function objectionTo(
  caller: ProjectCaller,
  reviewer: Reviewer,
  permit: Permit,
  keyCreator: string | null,
) {
  const requirements = requirementsOf(permit);
  if (reviewer.actor_id === permit.key_id) return 'A key cannot review its own request.';
  if (caller.kind === 'key' && caller.key.makers.includes(permit.key_id))
    return 'A key cannot review a request by the key that made it.';
  if (requirements.length > 0 && !requirements.some((each) => meets(each, reviewer)))
    return `This permit must be reviewed by ${requirements.map(describe).join(' and ')}.`;
  if (!requirements.some((each) => each.separation_of_duties)) return undefined;

  const names =
    caller.kind === 'user' ? [caller.user.id, caller.user.email] : [caller.key.id, caller.key.created_by];
  const parties = [permit.subject_id.toLowerCase(), permit.key_id, keyCreator];
  const involved = names.some((name) => name && parties.includes(name.toLowerCase()));
  return involved ? 'This permit must be reviewed by someone who had no part in asking for it.' : undefined;
}

/** Whether these approvals are all that a permit needs. */
export function suffice(approvals: Reviewer[], permit: Permit): boolean {
  return requirementsOf(permit).every(
    (each) => approvals.filter((reviewer) => meets(each, reviewer)).length >= (each.min_approvals ?? 1),
  );
}
