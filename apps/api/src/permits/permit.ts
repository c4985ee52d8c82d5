import type { SignedPermit } from '#evidence';
import type { DecisionInput, Verdict } from '#policy';
import type { Table } from '../ledger/table.js';
import type {
  Permit as StoredPermit,
  PermitState as StoredState,
} from '../platform/database/generated/client.js';
import { plain, type Plain } from '../platform/database/rows.js';

/** What a permit signs beside its decision: all that is needed to make that decision again. */
export interface SignedInput extends DecisionInput {
  schema_version: 1;
}

export type PermitRow = Omit<Plain<StoredPermit>, 'verdict' | 'signed'> & {
  verdict: Verdict;
  signed: SignedPermit<SignedInput>;
};
export type StateRow = Plain<StoredState>;

export const PERMITS: Table<PermitRow> = { name: 'permits', key: 'id', appendOnly: true };
export const PERMIT_STATES: Table<StateRow> = { name: 'permit_states', key: 'permit_id' };

/** A signed decision, which never changes, and what has happened to it since. */
export interface Permit extends PermitRow {
  state: StateRow;
}

/** A permit that Prisma read with `include: { state: true }`. */
export function fromStored({ state, ...permit }: StoredPermit & { state: StoredState | null }): Permit {
  if (!state) throw new Error(`Permit ${permit.id} has no state`);
  return { ...(plain(permit) as unknown as PermitRow), state: plain(state) };
}
