import { GENESIS_HASH, canonicalHash, payloadCommitment, recordHash } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { toChainEntry, type EntryRow } from '../../ledger/chain.js';
import type { Permit, PermitRow } from '../../permits/permit.js';
import type { Keyring } from '../../platform/secrets/keyring.js';
import type { CheckpointStore } from '../checkpoints/stores.js';
import type { ProjectReader } from '../project-reader.js';
import { attachmentsOf, headOf, pageFrom, permitsDecidedIn, policySnapshots } from '../stored-rows.js';
import { CheckpointCheck } from './checkpoint-check.js';
import { Findings, holds, type ChainIntegrity } from './findings.js';
import { PermitCheck } from './permit-check.js';
import type { Run } from './run.js';
import { Signatures } from './signatures.js';

export interface CheckedEntry {
  entry: EntryRow;
  /** The permit that the entry records, if it is a decision and permits are being checked. */
  permit: PermitRow | undefined;
}

export interface ChainEnd {
  sequence_number: number;
  record_hash: string;
}

const NO_ENTRY: ChainEnd = { sequence_number: 0, record_hash: GENESIS_HASH };

/** One statement, so that all three are of one moment although calls go on. */
const ENDS = `SELECT
  (SELECT to_json(h) FROM chain_heads h WHERE project_id = $1) AS head,
  (SELECT to_json(e) FROM chain_entries e WHERE project_id = $1 ORDER BY sequence_number DESC LIMIT 1) AS entry,
  (SELECT max(sequence_number) FROM permits WHERE project_id = $1) AS last_permit`;

/** The hashes under which the rules that they name are really stored. */
async function soundSnapshots(reader: ProjectReader): Promise<Set<string>> {
  const sound = new Set<string>();
  for await (const { hash, snapshot } of policySnapshots(reader))
    if (holds(() => canonicalHash(nodePrimitives, snapshot) === hash)) sound.add(hash);
  return sound;
}

function checkEntry(findings: Findings, entry: EntryRow): void {
  const at = entry.sequence_number;
  findings.checked.entries_checked++;
  if (!holds(() => recordHash(nodePrimitives, toChainEntry(entry)) === entry.record_hash))
    findings.add('entry_altered', at, `Entry ${at} does not match its hash.`);
  if (!holds(() => canonicalHash(nodePrimitives, entry.payload_json) === payloadCommitment(entry.event_id)))
    findings.add('payload_altered', at, `The payload of entry ${at} is not the one that its id commits to.`);
}

/** Checks one permit against its own entries, without the entries that link them. */
export function checkPermitAlone(
  permit: Permit,
  entries: EntryRow[],
  signatures: Signatures,
): ChainIntegrity {
  const findings = new Findings();
  const check = new PermitCheck(signatures, findings, { whole: true });
  check.expect([permit], entries);
  for (const entry of entries) {
    checkEntry(findings, entry);
    check.follow(entry);
  }
  check.finish({ last: Infinity, head: Infinity });
  return findings.report;
}

/** Checks a run of a stored chain, and the rows and checkpoints that must agree with it. */
export class ChainCheck {
  private constructor(
    private readonly reader: ProjectReader,
    private readonly keyring: Keyring,
    private readonly findings: Findings,
    private readonly checkpoints: CheckpointCheck,
    /** The chain's head when the check began. */
    readonly head: ChainEnd,
  ) {}

  /**
   * Checks that nothing is missing from the chain's end.
   *
   * @param from published checkpoints of earlier entries are not looked at
   */
  static async begin(reader: ProjectReader, keyring: Keyring, stores: readonly CheckpointStore[], from = 1) {
    const findings = new Findings();
    // Checkpoints first: one made after the head was read would seem to lie beyond it.
    const checkpoints = await CheckpointCheck.begin(reader, keyring, findings, stores, from);
    const [ends] = await reader.rows<
      Record<'head' | 'entry', ChainEnd | null> & { last_permit: number | null }
    >(ENDS);
    const [head, entry] = [ends?.head ?? NO_ENTRY, ends?.entry ?? NO_ENTRY];
    if (head.record_hash !== entry.record_hash || head.sequence_number !== entry.sequence_number) {
      const message = `The head (${head.sequence_number}) is not the last stored entry (${entry.sequence_number}).`;
      findings.add('head_mismatch', head.sequence_number, message);
    }
    const witnessed = Math.max(checkpoints.lastSigned, ends?.last_permit ?? 0);
    if (witnessed > entry.sequence_number) {
      // Worded without the present end, so that it stays the same damage as the chain grows.
      const message = `The chain ends before entry ${witnessed}, which a checkpoint or a permit shows that it once had.`;
      findings.add('chain_truncated', witnessed, message);
    }
    return new ChainCheck(reader, keyring, findings, checkpoints, head);
  }

  get report(): ChainIntegrity {
    return this.findings.report;
  }

  /** Gives the run's entries as it checks them. Without `deep`, only hashes and checkpoints are checked. */
  async *walk(run: Run, { deep }: { deep: boolean }): AsyncGenerator<CheckedEntry> {
    const { reader } = this;
    const signatures = new Signatures(await this.keyring.list());
    const scope = { whole: run.first === 1, snapshots: deep ? await soundSnapshots(reader) : undefined };
    const permits = deep ? new PermitCheck(signatures, this.findings, scope) : undefined;
    let [previous] = await reader.rows<ChainEnd>(
      'SELECT sequence_number, record_hash FROM chain_entries WHERE project_id = $1 AND sequence_number = $2',
      run.first - 1,
    );
    previous ??= { sequence_number: run.first - 1, record_hash: run.first === 1 ? GENESIS_HASH : '' };

    for (let first = run.first; first <= run.last;) {
      const { page, entries } = await pageFrom(reader, { first, last: run.last });
      await this.checkpoints.compare(page, entries);
      permits?.expect(await permitsDecidedIn(reader, page), entries);
      if (deep) await this.checkAttachments(entries);
      for await (const entry of reader.paced(entries)) {
        this.checkLink(entry, previous);
        checkEntry(this.findings, entry);
        previous = entry;
        yield { entry, permit: permits?.follow(entry) };
      }
      first = page.last + 1;
    }
    this.checkGap(previous, run.last + 1);
    permits?.finish({ last: run.last, head: await headOf(reader) });
  }

  /** Checks a run whose entries nobody needs. */
  async cover(run: Run, depth: { deep: boolean }): Promise<ChainIntegrity> {
    const entries = this.walk(run, depth);
    while (!(await entries.next()).done);
    return this.report;
  }

  private async checkAttachments(entries: EntryRow[]): Promise<void> {
    for (const { entry, attachment } of await attachmentsOf(this.reader, entries)) {
      if (attachment && canonicalHash(nodePrimitives, attachment) === entry.payload_json.evidence_hash)
        continue;
      const { sequence_number: at, resource_id: id } = entry;
      this.findings.add('attachment_altered', at, `What entry ${at} attached is missing or altered.`, id);
    }
  }

  private checkLink({ sequence_number: at, prev_hash }: EntryRow, previous: ChainEnd): void {
    if (!this.checkGap(previous, at) && previous.record_hash && prev_hash !== previous.record_hash)
      this.findings.add('link_broken', at, `Entry ${at} does not follow from the entry before it.`);
  }

  private checkGap(previous: ChainEnd, next: number): boolean {
    const [from, to] = [previous.sequence_number + 1, next - 1];
    if (from > to) return false;
    const message = from === to ? `Entry ${from} is missing.` : `Entries ${from} to ${to} are missing.`;
    this.findings.add('entry_missing', from, message);
    return true;
  }
}
