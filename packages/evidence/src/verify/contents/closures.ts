import type { JsonObject } from '../../canonical.js';
import { CLOSURE_STATUSES, DIGEST_SEMANTICS } from '../../closure.js';
import type { Primitives } from '../../primitives.js';
import { claim, counted, type Claim } from '../claims.js';
import { objectOrEmpty } from '../values.js';
import { VerificationFailure, show } from '../failure.js';
import { assertKeyInForce, type KeyManifest } from '../key-manifest.js';
import type { ClosureSummary } from '../result.js';
import { CLOSURE_FORMATS, closureSignature, invalidClosure } from './closure-signature.js';
import { nameEntry, payloadOf, textOrNull } from './entry.js';
import type { Findings } from './findings.js';
import { PackedMap } from './packed-map.js';

const PROVIDER = 'provider_response_digest_v1';
const CLIENT = 'client_response_digest_v1';
/** The events that record a reply's digests. */
const CARRIERS = new Map<unknown, string[]>([
  ['execution.completed', [PROVIDER, CLIENT]],
  ['provider.response.received', [PROVIDER]],
  ['client.response.delivered', [CLIENT]],
]);
const STATUSES = new Set<unknown>(CLOSURE_STATUSES);
const SEMANTICS = Object.entries(DIGEST_SEMANTICS);

const digestOf = (value: unknown) => (typeof value === 'string' && value.trim()) || null;

/** A digest that a closure signs, to be compared with one elsewhere in the file. */
type Owed = [digest: string, sequence: unknown, turn: number];

/** Each closure is signed, and names the request that was permitted and the replies that were recorded. */
export class Closures {
  private readonly counts = { closures: 0, response_digests: 0, dispatch_digests: 0, dispatch_warnings: 0 };
  private readonly scopes = new Set<unknown>();
  /** By permit: the request hash in its record, once that has come, and what closures before it have signed. */
  private readonly requests = new PackedMap(() => ({
    recorded: false,
    hash: null as string | null,
    closed: false,
    owed: [] as Owed[],
  }));
  /** By permit, until its closure: each carried digest, after the name of its field. */
  private readonly carried = new Map<string, string[]>();
  private readonly awaitingCarrier: { permitId: string; field: string; owed: Owed }[] = [];

  constructor(
    private readonly primitives: Primitives,
    private readonly findings: Findings,
    private readonly keys: KeyManifest | undefined,
    private readonly strict: boolean,
    private readonly knowsFormat: (format: string) => boolean,
  ) {}

  record(record: JsonObject): void {
    const permit = objectOrEmpty(record.permit);
    if (typeof permit.id !== 'string' || this.requests.isRetired(permit.id)) return;
    const request = this.requests.open(permit.id);
    request.recorded = true;
    const hash = digestOf(permit.binding_request_hash);
    for (const owed of request.owed.splice(0)) this.compareRequest(permit.id, hash, owed);
    request.hash = hash;
    // Records and entries do not interleave, so a closure before this record means that none is still to come.
    if (request.closed) this.requests.retire(permit.id);
  }

  /** @param enclosing the permit of the record that holds the entry, where entries are listed by record */
  entry(entry: JsonObject, enclosing?: JsonObject): void {
    const payload = payloadOf(entry);
    const permitId = textOrNull(payload.permit_id) ?? textOrNull(enclosing?.id);
    if (entry.event_type === 'permit.closed') return this.close(entry, payload, permitId ?? '', enclosing);
    if (permitId === null) return;
    for (const field of CARRIERS.get(entry.event_type) ?? []) {
      const digest = digestOf(payload[field]);
      const carried = this.carried.get(permitId) ?? [];
      if (digest && carried.push(field + digest) === 1) this.carried.set(permitId, carried);
    }
  }

  finish(): void {
    for (const [permitId, request] of this.requests) {
      for (const owed of request.owed) this.compareRequest(permitId, null, owed);
    }
    for (const { permitId, field, owed } of this.awaitingCarrier) {
      const carried = this.carried.get(permitId) ?? [];
      if (carried.includes(field + owed[0])) continue;
      if (carried.some((each) => each.startsWith(field))) {
        this.fail(
          permitId,
          owed,
          'WALK_CLOSURE_DIGEST_MISMATCH',
          `signs a ${field} other than the recorded one`,
        );
      } else
        this.fail(permitId, owed, 'WALK_CLOSURE_DIGEST_MISSING', `signs a ${field} that no event records`);
    }
  }

  get summary(): ClosureSummary {
    return { scopes: this.scopes.size, ...this.counts };
  }

  claims(): Claim[] {
    const { closures, dispatch_digests: requests, response_digests: replies } = this.counts;
    if (closures === 0) return [claim('closure.signature.v1', false, 'The file holds no closures.')];
    return [
      claim('closure.signature.v1', true, `${counted(closures, 'closure')} checked.`),
      claim('closure.dispatch_binding.v1', requests > 0, `${counted(requests, 'request digest')} compared.`),
      claim('closure.digest_consistency.v1', replies > 0, `${counted(replies, 'reply digest')} compared.`),
    ];
  }

  private close(entry: JsonObject, closure: JsonObject, permitId: string, enclosing?: JsonObject): void {
    const { findings } = this;
    const subject = `${nameEntry(entry)} permit_id=${show(permitId)}`;
    const fail = (code: string, detail: string) => new VerificationFailure(code, `${subject} ${detail}`);
    const format = CLOSURE_FORMATS.get(closure.binding_version);
    if (!format || !this.knowsFormat(closure.binding_version as string)) {
      throw fail('WALK_UNKNOWN_CLOSURE_FORMAT', `binding_version=${show(closure.binding_version)}`);
    }
    const { key, check } = closureSignature(this.primitives, this.keys, closure, format, subject);
    findings.expectSigned('closures', check, subject, invalidClosure);
    for (const [field, meaning] of SEMANTICS) {
      const isRequest = field.startsWith('dispatch');
      const fits = closure[field] === meaning || (isRequest ? !format.namesRequest : closure[field] === null);
      if (!fits) throw fail('WALK_CLOSURE_DIGEST_MISMATCH', `${field}=${show(closure[field])}`);
    }
    this.scopes.add(entry.chain_scope);
    this.counts.closures++;

    const request = this.requests.open(permitId);
    const repeated = request.closed;
    request.closed = true;
    findings.attempt('strict', () => {
      assertKeyInForce(key, closure.closure_signed_at, subject);
      if (repeated) throw fail('STRICT_CLOSURE_REPEATED', 'closes a permit that is closed already');
      if (!STATUSES.has(closure.closure_status)) {
        throw fail('STRICT_CLOSURE_STATUS_UNKNOWN', `closure_status=${show(closure.closure_status)}`);
      }
    });
    const status = show(closure.closure_status).trim().toLowerCase();
    if (status === 'missing_closure' || (repeated && this.strict)) return;

    const owe = (field: string): Owed | null => {
      const digest = digestOf(closure[field]);
      if (!digest && status === 'closed')
        throw fail('WALK_CLOSURE_DIGEST_MISSING', `is closed but has no ${field}`);
      return digest ? [digest, entry.sequence_number, findings.takeTurn()] : null;
    };
    if (format.namesRequest) {
      const owed = owe('dispatch_request_digest_v1');
      if (!owed) this.counts.dispatch_warnings++;
      else if (enclosing) this.compareRequest(permitId, digestOf(enclosing.binding_request_hash), owed);
      else if (request.recorded) this.compareRequest(permitId, request.hash, owed);
      else request.owed.push(owed);
    }
    this.compareReplies(permitId, [PROVIDER, owe(PROVIDER)], [CLIENT, owe(CLIENT)]);
  }

  private compareRequest(permitId: string, recorded: string | null, owed: Owed): void {
    this.counts.dispatch_digests++;
    if (recorded === null) {
      this.fail(
        permitId,
        owed,
        'WALK_CLOSURE_DIGEST_MISSING',
        'closes a permit that has no record with a binding_request_hash',
      );
    } else if (recorded !== owed[0]) {
      this.fail(
        permitId,
        owed,
        'WALK_CLOSURE_DISPATCH_DIGEST_MISMATCH',
        `expected=${show(recorded)} actual=${show(owed[0])}`,
      );
    }
  }

  private compareReplies(permitId: string, ...digests: [field: string, owed: Owed | null][]): void {
    const waiting = this.awaitingCarrier.length;
    for (const [field, owed] of digests) {
      if (!owed) continue;
      this.counts.response_digests++;
      if (!this.carried.get(permitId)?.includes(field + owed[0]))
        this.awaitingCarrier.push({ permitId, field, owed });
    }
    // Only a second closure could need these again, and strict checking refuses one.
    if (this.strict && this.awaitingCarrier.length === waiting) this.carried.delete(permitId);
  }

  private fail(permitId: string, [, sequence, turn]: Owed, code: string, detail: string): void {
    const message = `sequence_number=${show(sequence)} permit_id=${show(permitId)} ${detail}`;
    this.findings.report('closures', new VerificationFailure(code, message), turn);
  }
}
