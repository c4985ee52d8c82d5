import type { DecisionInput } from '#policy';
import type { LedgerTx } from '../ledger/batch.js';
import { invalidRequest } from '../platform/errors.js';
import { PERMITS, loadPermit, type StateRow } from './permit.js';

const MAX_DELEGATION_DEPTH = 64;

export async function delegationDepth(tx: LedgerTx, parentId: string | null): Promise<number> {
  if (!parentId) return 0;
  const parent = await tx.get(PERMITS, parentId);
  if (!parent) throw invalidRequest('parent_permit_id', 'is not a permit of this project');
  if (parent.delegation_depth >= MAX_DELEGATION_DEPTH)
    throw invalidRequest(
      'parent_permit_id',
      `already has ${MAX_DELEGATION_DEPTH} ancestors, which is the most allowed`,
    );
  return parent.delegation_depth + 1;
}

/** A permit whose call has been made is still in force, since the reply is what starts a sub-agent. */
function lapseOf({ status, decision }: StateRow): string | undefined {
  if (status === 'revoked' || status === 'expired' || status === 'rejected') return status;
  return { allow: undefined, deny: 'denied', challenge: 'awaiting approval' }[decision];
}

/**
 * The nearest ancestor of a request that is not in force. An attempt that Keel itself replaced, such as one that
 * was denied in favour of a cheaper model, is a part of the same request and does not count.
 */
export async function lapsedParent(
  tx: LedgerTx,
  requestId: string | undefined,
  parentId: string | null,
): Promise<DecisionInput['lapsed_parent']> {
  let child = { request_id: requestId, parent_permit_id: parentId };
  while (child.parent_permit_id) {
    const parent = await loadPermit(tx, child.parent_permit_id);
    const status = parent.request_id === child.request_id ? undefined : lapseOf(parent.state);
    if (status) return { permit_id: parent.id, status };
    child = parent;
  }
  return undefined;
}
