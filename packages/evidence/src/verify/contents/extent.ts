import { isJsonObject, type JsonObject } from '../../canonical.js';
import { chainScope } from '../../chain.js';
import { claim, counted, type Claim } from '../claims.js';
import { instantOf, objectOrEmpty } from '../values.js';
import { VerificationFailure, show } from '../failure.js';
import { entryFailure } from './entry.js';
import type { Run } from './walk.js';

/** A point of a chain that is known from outside the list of entries. */
export interface Head {
  scope: string;
  sequence: unknown;
  hash: unknown;
}

/** Heads that the auditor already holds, and that the export must pass through. */
export interface Anchor {
  kind: 'checkpoint' | 'previous export';
  /** As a message calls it. */
  name: string;
  heads: Head[];
  /** The time of the entry after the head, where the auditor holds that too. */
  goesOnAt?: string;
}

const CODES = {
  checkpoint: {
    differs: 'STRICT_CHECKPOINT_MISMATCH',
    outside: 'STRICT_CHECKPOINT_NOT_REACHED',
    foreign: 'STRICT_CHECKPOINT_OTHER_CHAIN',
  },
  'previous export': {
    differs: 'STRICT_EXPORTS_DO_NOT_JOIN',
    outside: 'STRICT_EXPORTS_DO_NOT_JOIN',
    foreign: 'STRICT_EXPORTS_DO_NOT_JOIN',
  },
};

export function headsOf(checkpoint: JsonObject): Head[] {
  return Object.entries(objectOrEmpty(checkpoint.chain_heads)).map(([scope, head]) => {
    return {
      scope,
      sequence: objectOrEmpty(head).sequence_number,
      hash: objectOrEmpty(head).last_record_hash,
    };
  });
}

export function enclosedCheckpoints(header: JsonObject): JsonObject[] {
  return Array.isArray(header.checkpoints) ? header.checkpoints.map(objectOrEmpty) : [];
}

/** Where the entries begin and end: what the links between them cannot show. */
export class Extent {
  private bySequence: Map<unknown, { head: Head; anchor: Anchor }[]> | undefined;

  constructor(
    private readonly header: JsonObject,
    private readonly runs: ReadonlyMap<string, Run>,
    private readonly anchors: Anchor[],
  ) {}

  entry(entry: JsonObject): void {
    const sequence = entry.sequence_number as number;
    // A head just before the first entry is known by that entry's link to it.
    this.compare(entry, sequence - 1, entry.prev_hash);
    this.compare(entry, sequence, entry.record_hash);
  }

  /** @param projectId the project that the file or its manifest names */
  finish(projectId: unknown): void {
    const scopes = [...this.runs.keys()];
    const expected = projectId == null ? scopes[0] : chainScope(show(projectId));
    const foreign = scopes.find((scope) => scope !== expected);
    if (foreign !== undefined) {
      const where = `sequence_number=${this.runs.get(foreign)?.first} chain_scope=${show(foreign)}`;
      throw new VerificationFailure(
        'STRICT_SCOPE_MISMATCH',
        `${where} is not the export's chain, ${show(expected)}`,
      );
    }
    const [run] = this.runs.values();
    this.checkRange(run);
    for (const { kind, name, heads, goesOnAt } of this.anchors) {
      const head = heads.find(({ scope }) => scope === expected);
      if (!run)
        throw new VerificationFailure(
          CODES[kind].outside,
          `The export has no chain entries to compare with ${name}.`,
        );
      if (!head)
        throw new VerificationFailure(CODES[kind].foreign, `The chain ${show(expected)} is not in ${name}.`);
      if (typeof head.sequence !== 'number' || head.sequence < run.first - 1 || head.sequence > run.last) {
        const overruns = kind === 'previous export' && Number(head.sequence) > run.last;
        const hint = overruns ? ' If it also begins earlier, give its bundle in place of its manifest.' : '';
        const message = `The export holds entries ${run.first} to ${run.last}, but ${name} ends at entry ${show(head.sequence)}.${hint}`;
        throw new VerificationFailure(CODES[kind].outside, message);
      }
      if (goesOnAt !== undefined && !(head.sequence === run.last && this.endsBy(goesOnAt))) {
        const message = `The export ends at entry ${run.last}, but ${name} has a later entry of its period, dated ${goesOnAt}.`;
        throw new VerificationFailure(CODES[kind].outside, message);
      }
    }
  }

  claims(): Claim[] {
    const [[scope, run] = []] = this.runs;
    if (!run) return [];
    const reached = (anchors: Anchor[]) =>
      Math.max(
        ...anchors.flatMap(({ heads }) =>
          heads.filter((head) => head.scope === scope).map((head) => head.sequence as number),
        ),
      );
    const joins = this.anchors.some(({ kind }) => kind === 'previous export');
    const known = reached(this.anchors);
    const later = counted(run.last - Math.max(known, run.first - 1), 'later entry', 'later entries');
    const start = joins
      ? 'It continues the previous export with no gap.'
      : run.first === 1
        ? "It begins with the chain's first entry."
        : `It begins at entry ${run.first}. Give the previous export to show that the two join.`;
    return [
      claim('governance_chain.start.v1', joins || run.first === 1, start),
      claim(
        'governance_chain.checkpoint.v1',
        known >= run.first - 1,
        known >= run.first - 1
          ? `It agrees with what you hold up to entry ${known}, and has ${later}.`
          : 'Someone with every key could have rewritten it. Give a checkpoint that you already held.',
      ),
      claim(
        'governance_chain.end.v1',
        false,
        `It ends at entry ${run.last}. Only a later checkpoint or export can show what followed.`,
      ),
    ];
  }

  private endsBy(time: string): boolean {
    const [end, instant] = [instantOf(this.header.to), instantOf(time)];
    return end !== undefined && instant !== undefined && end <= instant;
  }

  private compare(entry: JsonObject, sequence: number, hash: unknown): void {
    for (const { head, anchor } of (this.bySequence ??= this.indexHeads()).get(sequence) ?? []) {
      if (head.scope !== entry.chain_scope || head.hash === hash) continue;
      const detail = `belongs to another history: entry ${sequence} has the hash ${show(head.hash)} in ${anchor.name}, and ${show(hash)} here`;
      throw entryFailure(entry, CODES[anchor.kind].differs, detail);
    }
  }

  private indexHeads() {
    const enclosed = enclosedCheckpoints(this.header).map((checkpoint): Anchor => {
      return {
        kind: 'checkpoint',
        name: `the enclosed checkpoint ${show(checkpoint.checkpoint_id)}`,
        heads: headsOf(checkpoint),
      };
    });
    const index: NonNullable<typeof this.bySequence> = new Map();
    for (const anchor of [...this.anchors, ...enclosed]) {
      for (const head of anchor.heads) {
        const others = index.get(head.sequence) ?? [];
        if (others.push({ head, anchor }) === 1) index.set(head.sequence, others);
      }
    }
    return index;
  }

  private checkRange(run: Run | undefined): void {
    const stated = this.header.chain_range;
    if (stated === undefined || (stated === null && !run)) return;
    const range = isJsonObject(stated) ? stated : {};
    const { first_sequence_number: first, last_sequence_number: last, last_record_hash: hash } = range;
    if (run && first === run.first && last === run.last && hash === run.lastHash) return;
    const held = run ? `entries ${run.first} to ${run.last}, ending in ${run.lastHash}` : 'no entries';
    const message = `chain_range names entries ${show(first)} to ${show(last)}, ending in ${show(hash)}, but the file holds ${held}.`;
    throw new VerificationFailure('STRICT_CHAIN_RANGE_MISMATCH', message);
  }
}
