import type { EntryRow } from '../../ledger/chain.js';
import { isUuid } from '../../platform/ids.js';
import { log } from '../../platform/log.js';
import type { Keyring } from '../../platform/secrets/keyring.js';
import { signedHead, type CheckpointRow, type SignedCheckpoint } from '../checkpoints/checkpoint.js';
import { checkpointIdOf, fileNamePrefix, type CheckpointStore } from '../checkpoints/stores.js';
import type { ProjectReader } from '../project-reader.js';
import { holds, type Findings } from './findings.js';
import { contains, type Run } from './run.js';
import { Signatures } from './signatures.js';

/** Any one of them proves the damage, so more would only cost memory. */
const MAX_LOST = 1000;

function parseCheckpoint(text: string): SignedCheckpoint | undefined {
  try {
    return JSON.parse(text) as SignedCheckpoint;
  } catch {
    return undefined;
  }
}

/** Holds a chain to its checkpoints: those in the database, and published ones that it no longer has. */
export class CheckpointCheck {
  /** The furthest entry that any checkpoint signs. */
  lastSigned = 0;
  private readonly lost = new Map<string, SignedCheckpoint>();

  private constructor(
    private readonly reader: ProjectReader,
    private readonly keyring: Keyring,
    private readonly findings: Findings,
  ) {}

  static async begin(
    reader: ProjectReader,
    keyring: Keyring,
    findings: Findings,
    stores: readonly CheckpointStore[],
    from: number,
  ): Promise<CheckpointCheck> {
    const check = new CheckpointCheck(reader, keyring, findings);
    const signatures = new Signatures(await keyring.list('integrity_checkpoint'));
    for (const store of stores) {
      await check.findLost(store, signatures, from).catch((err: unknown) => {
        log.warn({ err, store: store.name }, 'cannot read published checkpoints');
        findings.unreachableStores.push(store.name);
      });
    }
    const [stored] = await reader.rows<{ last: number | null }>(
      'SELECT max(sequence_number) AS last FROM checkpoints WHERE project_id = $1',
    );
    const lost = [...check.lost.values()].map((each) => signedHead(each).sequence_number);
    check.lastSigned = Math.max(stored?.last ?? 0, ...lost);
    return check;
  }

  /** Compares the checkpoints of one page of the chain with that page's entries. */
  async compare(page: Run, entries: EntryRow[]): Promise<void> {
    const stored = await this.reader.rows<CheckpointRow>(
      'SELECT * FROM checkpoints WHERE project_id = $1 AND sequence_number BETWEEN $2 AND $3',
      page.first,
      page.last,
    );
    // Read after the checkpoints, since a long check may outlast a rotation.
    const signatures = new Signatures(
      stored.length > 0 ? await this.keyring.list('integrity_checkpoint') : [],
    );
    for await (const { id, project_id, sequence_number: at, signed } of this.reader.paced(stored)) {
      const isOwn = () =>
        signed.checkpoint_id === id &&
        signed.project_id === project_id &&
        signedHead(signed).sequence_number === at;
      if (signatures.coverCheckpoint(signed) && holds(isOwn)) this.compareHead(signed, entries);
      else this.findings.add('checkpoint_altered', at, `Checkpoint ${id} is not as it was signed.`);
    }
    for (const [id, signed] of this.lost) {
      const at = signedHead(signed).sequence_number;
      if (!contains(page, at)) continue;
      this.findings.add(
        'checkpoint_missing',
        at,
        `Checkpoint ${id} was published, but is not in the database.`,
      );
      this.compareHead(signed, entries);
    }
    const announced = entries.filter(
      ({ event_type, resource_id }) => event_type === 'checkpoint.created' && !this.lost.has(resource_id),
    );
    const present = await this.stored(announced.map((entry) => entry.resource_id));
    for (const { resource_id: id, sequence_number: at } of announced) {
      if (!present.has(id))
        this.findings.add(
          'checkpoint_missing',
          at,
          `Checkpoint ${id} is on the chain, but not in the database.`,
        );
    }
  }

  private compareHead(signed: SignedCheckpoint, entries: EntryRow[]): void {
    const { sequence_number: at, last_record_hash } = signedHead(signed);
    this.findings.checked.checkpoints_checked++;
    if (entries.find((entry) => entry.sequence_number === at)?.record_hash === last_record_hash) return;
    const message = `Entry ${at} is not the one that checkpoint ${signed.checkpoint_id} signed.`;
    this.findings.add('checkpoint_mismatch', at, message);
  }

  /** A checkpoint is committed before it is published, so one that is published must have its row. */
  private async findLost(store: CheckpointStore, signatures: Signatures, from: number): Promise<void> {
    const { projectId } = this.reader;
    for await (const names of store.list(projectId, fileNamePrefix(from))) {
      const present = await this.stored(names.map(checkpointIdOf));
      for (const name of names.filter((each) => !present.has(checkpointIdOf(each)))) {
        if (this.lost.size >= MAX_LOST) return;
        const signed = parseCheckpoint(await store.read(projectId, name));
        if (signed && signatures.coverCheckpoint(signed) && signed.project_id === projectId) {
          if (signed.checkpoint_id === checkpointIdOf(name)) this.lost.set(signed.checkpoint_id, signed);
        }
      }
    }
  }

  private async stored(ids: string[]): Promise<Set<string>> {
    if (ids.length === 0) return new Set();
    const rows = await this.reader.rows<{ id: string }>(
      'SELECT id FROM checkpoints WHERE project_id = $1 AND id = ANY($2)',
      ids.filter(isUuid),
    );
    return new Set(rows.map(({ id }) => id));
  }
}
