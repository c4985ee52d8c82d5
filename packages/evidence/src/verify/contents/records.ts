import { isJsonObject, type JsonObject } from '../../canonical.js';

import { claim, counted, type Claim } from '../claims.js';
import { objectOrEmpty } from '../values.js';
import { VerificationFailure, show } from '../failure.js';
import { permitFailure } from '../signed-permit.js';
import { entryFailure, payloadOf, textOrNull } from './entry.js';
import type { Findings } from './findings.js';
import { isOwnLayout, promisedPeriod } from './own-layout.js';
import {
  advance,
  assertStillOpen,
  checkActions,
  compareOutcomes,
  decisionIn,
  noOutcome,
  outcomeOf,
  type Outcome,
} from './outcome.js';
import { PackedMap } from './packed-map.js';
import {
  CHAINED_FIELDS,
  FIELDS,
  agrees,
  disagreement,
  entrySays,
  permitSays,
  recordSays,
  type Field,
  type Statement,
} from './statements.js';

const SOURCES = ['', 'its record', 'its signed permit', 'the chain'] as const;
type Source = Exclude<(typeof SOURCES)[number], ''>;

/** What the file has said about one permit so far. */
const blankTrail = () => ({
  /** In the order of `FIELDS`, with the index in `SOURCES` of who first gave each. Zero is nobody. */
  values: [] as unknown[],
  sources: [] as number[],
  /** Of the signed permit, so that it need not be verified again for a second copy. */
  signature: null as string | null,
  chained: noOutcome(),
  /** The record's outcome, if it came before the chain. */
  stated: null as Outcome | null,
  evaluated: false,
  closed: false,
  recorded: false,
  needsRecord: false,
  /** Its record must hold its signed permit. */
  needsPermit: false,
});
type Trail = ReturnType<typeof blankTrail>;

const valueIn = (trail: Trail, field: Field) => trail.values[FIELDS.indexOf(field)];

/** Joins each permit's record, signed form and chain events, in whichever order they come. All must agree. */
export class Records {
  /** Permits that the file mentions without their signed form. */
  unsigned = 0;
  private readonly trails = new PackedMap(blankTrail);
  private readonly projects = new Map<unknown, string>();
  private readonly counts = { records: 0, unvouched: 0, unfinished: 0 };
  private firstSequence: number | undefined;
  private isPromised: ((time: unknown) => boolean) | undefined;

  /** @param verify is given each signed permit, and told if that hash and signature have come before */
  constructor(
    private readonly findings: Findings,
    private readonly header: JsonObject,
    private readonly verify: (permit: JsonObject, isCopy: boolean) => void,
  ) {}

  private get isOwn(): boolean {
    return isOwnLayout(this.header);
  }

  permit(permit: JsonObject, ownerId?: string | null): void {
    const id = show(objectOrEmpty(permit.canonical_payload).permit_id);
    const trail = this.trails.open(id);
    const isCopy =
      trail.signature === permit.binding_signature &&
      valueIn(trail, 'binding_canonical_hash') === permit.binding_canonical_hash;
    this.verify(permit, isCopy);
    trail.signature = textOrNull(permit.binding_signature);
    this.findings.attempt('strict', () => {
      if (ownerId != null && ownerId !== id)
        throw disagreement(ownerId, 'id', [ownerId, 'the file'], [id, 'its signed permit']);
      this.hear(id, trail, permitSays(permit), 'its signed permit');
    });
  }

  entry(entry: JsonObject): void {
    this.firstSequence ??= entry.sequence_number as number;
    const { permit_id: named, permit_decision: inPayload } = payloadOf(entry);
    const id = entry.resource_type === 'permit' ? textOrNull(entry.resource_id) : null;
    for (const permit of [inPayload, entry.permit_decision])
      if (permit != null) this.permit(objectOrEmpty(permit), id);
    const subject =
      id ??
      (entry.event_type === 'permit.evaluated' || entry.event_type === 'permit.closed'
        ? textOrNull(named)
        : null);
    if (subject !== null) this.findings.attempt('strict', () => this.follow(subject, entry));
  }

  record(record: JsonObject): void {
    const id = textOrNull(objectOrEmpty(record.permit).id);
    if (record.permit_decision != null) this.permit(objectOrEmpty(record.permit_decision), id);
    this.findings.attempt('strict', () => {
      if (id !== null) this.enter(id, record);
      else if (this.header.bundle_type === 'audit_export_bundle') {
        throw new VerificationFailure(
          'STRICT_RECORD_MISMATCH',
          `Record ${this.counts.records + 1} has no permit.id.`,
        );
      }
    });
  }

  finish(projectId: unknown): void {
    for (const [project, id] of this.projects) {
      if (projectId != null && project !== projectId)
        throw disagreement(id, 'project_id', [project, 'its record'], [projectId, 'the export']);
    }
    for (const [id, trail] of this.trails) {
      if (trail.stated) this.settle(id, trail, trail.stated);
      if (trail.needsRecord && !trail.recorded) {
        throw permitFailure(
          id,
          'STRICT_RECORD_MISSING',
          'was decided in the period that the export covers, but has no record',
        );
      }
      if (trail.signature !== null || !(trail.recorded || trail.evaluated)) continue;
      this.unsigned++;
      if (trail.recorded && !trail.evaluated) this.counts.unvouched++;
    }
  }

  claim(): Claim {
    const { records, unvouched, unfinished } = this.counts;
    const gaps = [
      unvouched > 0 && `${counted(unvouched, 'record')} had no decision to compare with`,
      unfinished > 0 && `the chain here does not show the status or cost in ${counted(unfinished, 'record')}`,
    ].filter(Boolean);
    const message =
      records === 0
        ? 'The file holds no records.'
        : `${counted(records, 'record')} compared${gaps.length > 0 ? `, but ${gaps.join(', and ')}` : ''}.`;
    return claim('permit.records.v1', records > 0 && gaps.length === 0, message);
  }

  private hear(id: string, { values, sources }: Trail, statement: Statement, source: Source): void {
    FIELDS.forEach((field, index) => {
      const value = statement[field];
      const earlier = SOURCES[sources[index] ?? 0];
      if (value === undefined) return;
      if (!earlier) {
        values[index] = value;
        sources[index] = SOURCES.indexOf(source);
      } else if (!agrees(field, value, values[index]))
        throw disagreement(id, field, [value, source], [values[index], earlier]);
    });
  }

  /** Once a record is sure to meet its signed permit, only what the chain repeats needs remembering. */
  private forgetSignedFields(trail: Trail): void {
    trail.values = trail.values.slice(0, CHAINED_FIELDS.length);
    trail.sources = trail.sources.slice(0, CHAINED_FIELDS.length);
  }

  private follow(id: string, entry: JsonObject): void {
    const trail = this.trails.open(id);
    const { permit_id: named } = payloadOf(entry);
    if (named != null && named !== id)
      throw entryFailure(
        entry,
        'STRICT_RECORD_MISMATCH',
        `is about ${show(id)}, but its payload names ${show(named)}`,
      );
    if (entry.event_type === 'permit.evaluated') {
      if (trail.evaluated)
        throw entryFailure(entry, 'STRICT_PERMIT_REPEATED', `decides permit_id=${show(id)} a second time`);
      trail.evaluated = true;
      trail.needsRecord = (this.isPromised ??= promisedPeriod(this.header))(entry.created_at);
    }
    const statement = entrySays(entry);
    if (statement) this.hear(id, trail, statement, 'the chain');
    if (entry.permit_decision != null && !trail.recorded) {
      trail.needsPermit = true;
      this.forgetSignedFields(trail);
    }
    if (this.isOwn) assertStillOpen(trail.chained, entry);
    if (entry.event_type !== 'permit.closed') return advance(trail.chained, entry);
    trail.closed = true;
    this.assertAllowed(id, decisionIn(trail.chained));
  }

  private enter(id: string, record: JsonObject): void {
    const trail = this.trails.open(id);
    const permit = objectOrEmpty(record.permit);
    if (trail.recorded || this.trails.isRetired(id))
      throw permitFailure(id, 'STRICT_RECORD_REPEATED', 'has two records');
    trail.recorded = true;
    this.counts.records++;
    if (permit.project_id !== undefined && !this.projects.has(permit.project_id))
      this.projects.set(permit.project_id, id);
    const isSigned = isJsonObject(record.permit_decision);
    if (!isSigned && (trail.needsPermit || this.isOwn))
      throw permitFailure(id, 'STRICT_PERMIT_MISSING', 'has a record without its signed permit');
    this.hear(id, trail, recordSays(record), 'its record');
    if (this.isOwn) checkActions(id, permit);
    if (isSigned) this.forgetSignedFields(trail);
    if (this.firstSequence === undefined) trail.stated = outcomeOf(permit);
    else this.settle(id, trail, outcomeOf(permit));
    if (isSigned && !trail.stated) this.trails.retire(id);
  }

  /** Compares a record's outcome with a chain that has been read to its end. */
  private settle(id: string, trail: Trail, stated: Outcome): void {
    if (trail.closed) this.assertAllowed(id, decisionIn(stated));
    const sequence = valueIn(trail, 'sequence_number');
    if (
      !trail.evaluated &&
      this.isOwn &&
      this.firstSequence !== undefined &&
      !(trail.closed && Number(sequence) < this.firstSequence)
    ) {
      throw permitFailure(
        id,
        'STRICT_RECORD_NOT_CHAINED',
        'has a record, but its decision is not in the chain',
      );
    }
    if (!compareOutcomes(id, stated, trail.chained, this.isOwn && trail.evaluated)) this.counts.unfinished++;
  }

  /** Other producers approve a challenge with events that are not known here. */
  private assertAllowed(id: string, decision: unknown): void {
    if (decision === 'deny' || (decision === 'challenge' && this.isOwn)) {
      throw permitFailure(
        id,
        'STRICT_CLOSURE_NOT_PERMITTED',
        `has a closure, but its decision is ${decision}`,
      );
    }
  }
}
