import { z } from 'zod';
import { toChainEntry } from '../../ledger/chain.js';
import { toAuditRecord } from '../../permits/audit-record.js';
import { policySnapshots } from '../stored-rows.js';
import { closing, counted, itemLines, jsonList, opened } from './framing.js';
import { checkpoints } from './sections/checkpoints.js';
import type { SelectedPermit } from './selection.js';
import type { Section, Source, Tally } from './source.js';

export const chainRange = z.object({
  first_sequence_number: z.int(),
  last_sequence_number: z.int(),
  last_record_hash: z.string().nullable().describe('Null if that entry is missing.'),
});
export type ChainRange = z.infer<typeof chainRange>;

/** The members with which every audit bundle begins. */
export function bundleHeading(withChain: boolean) {
  return {
    bundle_type: 'audit_export_bundle',
    schema_version: withChain ? 2 : 1,
    include_chain_entries: withChain,
    format: 'json',
    time_range_basis: 'permit.created_at',
  };
}

export function toExportRecord({ permit, selected }: SelectedPermit) {
  const { signed, sequence_number } = permit;
  return { permit: toAuditRecord(permit), permit_decision: signed, sequence_number, selected };
}

/**
 * The audit bundle: plain JSON, with one item to a line, ordered so that a verifier needs one pass. The
 * rules and checkpoints come first, each decision's signed permit rides on its entry, and records follow.
 *
 * @param chain the run to be written, or undefined for a bundle without entries
 */
export async function* auditBundle(
  source: Source,
  lists: readonly Section[],
  chain: { range: ChainRange | null } | undefined,
  tally: Tally,
): AsyncGenerator<string> {
  const { identity, selection, check } = source;
  const include_replay_evidence = identity.filters.include_replay_evidence !== false;
  const heading = { ...bundleHeading(chain !== undefined), layout: 'keel.lines/v1', ...identity };
  yield opened({ ...heading, include_replay_evidence, chain_range: chain?.range ?? null });
  if (include_replay_evidence) {
    yield ',"policy_snapshots":{';
    yield* itemLines(
      policySnapshots(source.reader),
      ({ hash, snapshot }) => `${JSON.stringify(hash)}:${JSON.stringify(snapshot)}`,
    );
    yield '}';
  }
  yield* jsonList('checkpoints', checkpoints.rows(source));

  async function* entries() {
    for await (const { entry, permit } of check.walk(selection.run, { deep: true }))
      yield { ...toChainEntry(entry), permit_decision: include_replay_evidence ? permit?.signed : undefined };
  }
  async function* records() {
    for await (const each of selection.permits()) yield toExportRecord(each);
  }
  if (chain) yield* jsonList('chain_entries', entries());
  yield* jsonList('records', counted(records(), tally));
  for (const section of lists) yield* jsonList(section.name, section.rows(source));
  yield closing(source, tally);
}
