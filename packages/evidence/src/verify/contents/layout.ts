import { isJsonObject, type JsonObject } from '../../canonical.js';
import type { Primitives } from '../../primitives.js';
import { hashWithout, objectOrEmpty } from '../values.js';
import { VerificationFailure, show } from '../failure.js';
import { NotJson } from '../json/parse.js';
import { tooLarge, type JsonSink } from '../json/splitter.js';
import { entryFailure } from './entry.js';
import type { Findings } from './findings.js';
import { isOwnLayout } from './own-layout.js';
import { orderCheck } from './walk.js';

const EVENTS_SCHEMA = 'keel.governance_events/v1';
const MAX_HELD_BYTES = 512 * 2 ** 20;

/** Takes a file's entries in chain order, and its records, before or after them. */
export interface ItemSink {
  /** Whether the members read so far are all that the first item needs. */
  isReady(header: JsonObject): boolean;
  record(record: JsonObject): void;
  /** @param enclosing the permit of the record that holds the entry, where entries are listed by record */
  entry(entry: JsonObject, enclosing?: JsonObject): void;
  /** An entry from a bare list of events, which has no records beside it. */
  event(entry: JsonObject): void;
}

const malformed = (why: string) => new VerificationFailure('VERIFICATION_FAILED', why);
/** A line with a `section` is part of a report, which mixes events with other things. */
const looksLikeEntry = (value: JsonObject) =>
  'event_id' in value && 'record_hash' in value && !('section' in value);
const placeOf = (entry: JsonObject) => `${show(entry.chain_scope)} ${show(entry.sequence_number)}`;

/** Hides the ways in which an export can list its entries. It holds back only what comes too early to check. */
export class Layout implements JsonSink {
  /** Every top-level member but the two long lists. */
  readonly header = Object.create(null) as JsonObject;
  records = 0;
  private isLines = false;
  /** Where a member is not of the type that a bundle needs. */
  private flaw: string | undefined;
  private readonly lists = new Set<string>();
  private readonly early: [list: string, item: JsonObject][] = [];
  private readonly byRecord: { permit: JsonObject; entries: JsonObject[] }[] = [];
  private readonly fingerprints = new Map<string, string | undefined>();
  private heldBytes = 0;

  constructor(
    private readonly primitives: Primitives,
    private readonly findings: Findings,
    private readonly sink: ItemSink,
  ) {}

  get isEventList(): boolean {
    return this.header.schema === EVENTS_SCHEMA || (this.lists.size === 0 && looksLikeEntry(this.header));
  }

  get hasRecordList(): boolean {
    return this.lists.has('records');
  }

  opensList(name: string): boolean {
    if (name === 'records' || name === 'chain_entries') this.lists.add(name);
    return this.lists.has(name);
  }

  member(name: string, value: unknown): void {
    if (name === 'chain_entries' && value !== null) this.flaw ??= 'chain_entries must be a list';
    this.header[name] = value;
  }

  item(list: string, value: unknown, bytes: number): void {
    if (!isJsonObject(value)) return void (this.flaw ??= `${list} must be a list of objects`);
    const { header } = this;
    const mayBeEvent = list === 'records' && looksLikeEntry(value);
    const waits =
      this.early.length > 0 ||
      !this.sink.isReady(header) ||
      (mayBeEvent && !(header.schema && header.project_id));
    if (waits || value.chain_entries != null) this.hold(bytes);
    if (waits) this.early.push([list, value]);
    else this.route(list, value);
  }

  line(value: unknown): void {
    if (this.lists.size > 0) throw new NotJson('more follows the end of its JSON');
    if (!this.isLines && this.isEventList) this.event(this.header);
    this.isLines = true;
    if (this.isEventList) this.event(objectOrEmpty(value));
  }

  /** Passes on what was held back. */
  async end(): Promise<void> {
    if (!this.isLines && this.lists.size === 0 && looksLikeEntry(this.header)) this.event(this.header);
    for (const [list, item] of this.early.splice(0)) {
      this.route(list, item);
      await this.findings.keepPace();
    }
    if (this.lists.has('chain_entries')) return this.findings.attempt('strict', () => this.compareCopies());

    for (const { entries } of this.byRecord)
      this.findings.attempt('order', () => entries.forEach(orderCheck()));
    const merged = this.byRecord.flatMap(({ permit, entries }) =>
      entries.map((entry) => ({ entry, permit })),
    );
    const sequence = ({ sequence_number: number }: JsonObject) => (typeof number === 'number' ? number : 0);
    for (const { entry, permit } of merged.sort((a, b) => sequence(a.entry) - sequence(b.entry))) {
      this.sink.entry(entry, permit);
      await this.findings.keepPace();
    }
  }

  /** What Keel's public verifier demands before it walks a chain or checks closures. */
  assertWalkable(withClosures = false): void {
    const { bundle_type: type, schema_version: version, include_chain_entries: hasEntries } = this.header;
    if (this.isLines && (withClosures || !this.isEventList)) {
      throw new VerificationFailure(
        'EXPORT_STRUCTURE_INVALID',
        'The export is JSON Lines, not an audit bundle.',
      );
    }
    if (this.isEventList && !withClosures) {
      if (this.flaw || this.records > 0) throw malformed('records must be a list of events');
      return;
    }
    if (type !== 'audit_export_bundle') throw malformed("bundle_type must be 'audit_export_bundle'");
    if (version === 1) return;
    if (version !== 2) throw malformed(`schema_version must be 1 or 2, not ${show(version)}`);
    if (hasEntries !== true) throw malformed('schema_version 2 requires include_chain_entries=true');
    if (!this.hasRecordList) throw malformed('records must be a list');
    if (this.flaw) throw malformed(this.flaw);
    if (!this.lists.has('chain_entries') && this.byRecord.length < this.records) {
      throw malformed('chain_entries must be a list, in the bundle or in every record');
    }
  }

  /** The strict checks of a file's own shape. */
  assertConsistent(): void {
    const { bundle_type: type, record_count: count } = this.header;
    if (type !== 'audit_export_bundle') return;
    this.assertWalkable();
    if (this.flaw) throw malformed(this.flaw);
    if (count !== undefined && count !== this.records) {
      const message = `record_count is ${show(count)}, but the file holds ${this.records}.`;
      throw new VerificationFailure('STRICT_RECORD_COUNT_MISMATCH', message);
    }
  }

  private hold(bytes: number): void {
    this.heldBytes += bytes;
    if (this.heldBytes > MAX_HELD_BYTES)
      throw tooLarge('This layout must be held in memory, and the file', MAX_HELD_BYTES);
  }

  private route(list: string, item: JsonObject): void {
    if (list === 'chain_entries') {
      const mayBeCopied = this.records > 0 ? this.byRecord.length > 0 : !isOwnLayout(this.header);
      if (mayBeCopied)
        this.findings.attempt('strict', () => this.fingerprints.set(placeOf(item), this.fingerprint(item)));
      return this.sink.entry(item);
    }
    if (this.isEventList) return this.event(item);
    this.records++;
    const entries = item.chain_entries;
    if (Array.isArray(entries) && entries.every(isJsonObject)) {
      this.byRecord.push({ permit: objectOrEmpty(item.permit), entries });
    } else if (entries != null) {
      this.findings.report('strict', malformed("A record's chain_entries is not a list of objects."));
    }
    this.sink.record(item);
  }

  private event(event: JsonObject): void {
    this.sink.event({
      ...event,
      created_at: event.occurred_at ?? event.created_at,
      payload_json: event.payload_json ?? event.payload,
      chain_format_version: event.chain_format_version ?? 'v1',
      chain_scope: event.chain_scope ?? `project:${show(this.header.project_id ?? event.project_id)}`,
    });
  }

  private fingerprint(entry: JsonObject): string | undefined {
    return hashWithout(this.primitives, entry, 'rfc8785');
  }

  /** A top-level list hides the lists in records from the walk, but not from a person who reads the file. */
  private compareCopies(): void {
    for (const entry of this.byRecord.flatMap(({ entries }) => entries)) {
      const original = this.fingerprints.get(placeOf(entry));
      if (original === undefined || original !== this.fingerprint(entry)) {
        throw entryFailure(
          entry,
          'STRICT_ENTRY_COPY_MISMATCH',
          "is in a record, and differs from the bundle's own list",
        );
      }
    }
  }
}
