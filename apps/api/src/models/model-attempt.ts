import type { Demand, Facts, Verdict } from '#policy';
import type { Attempt, CachedAttempt, Line, Outcome, Successor } from '../calls/call.js';
import type { Capturable } from '../calls/capture/capturable.js';
import type { Reply } from '../calls/reply.js';
import type { RequestCopy } from '../calls/requests-under-review.js';
import type { ProjectConfig } from '../ledger/config.js';
import type { Permit } from '../permits/permit.js';
import { capturable } from './capture/captured-attempt.js';
import type { Exchanges } from './dispatch/exchanges.js';
import { governanceHeaders } from './dispatch/reply-headers.js';
import type { Preparation, Prepared } from './inspect/preparation.js';
import type { Execution, ModelCall, Presenter } from './model-call.js';
import { answersUnder, cacheSlot, type CachedReply, type ReplyCache } from './reply-cache.js';

/** What every attempt at a model works with. */
export interface Means {
  seconds: number;
  preparation: Preparation;
  exchanges: Exchanges;
  cache: ReplyCache;
  count(call: ModelCall, prepared: Prepared, verdict: Verdict): Promise<number | null>;
}

/** One target of a call to a model. */
export class ModelAttempt implements Attempt {
  readonly config: ProjectConfig;
  readonly facts: Facts;
  readonly routing: object;
  demand: Demand;
  seconds: number;
  /** Set once the cache has been asked. */
  private cache: Execution['cache'];
  private cached: CachedReply | undefined;

  constructor(
    private readonly means: Means,
    private readonly call: ModelCall,
    private readonly presenter: Presenter,
    private readonly prepared: Prepared,
  ) {
    this.config = prepared.config;
    this.facts = prepared.inspection.facts;
    this.routing = prepared.routing;
    this.demand = prepared.inspection.costing.demand;
    this.seconds = means.seconds;
  }

  digest(verdict: Verdict): string {
    return this.prepared.inspection.body(verdict).digest;
  }

  copy(verdict: Verdict): RequestCopy {
    const { protocol, uploads = [] } = this.prepared.attempt;
    const body = this.prepared.inspection.body(verdict);
    return {
      protocol: protocol.name,
      body: body.fields ?? body.bytes.toString(),
      files: uploads.map(({ field, filename, mediaType, bytes }) => ({
        field,
        filename,
        media_type: mediaType,
        size_bytes: bytes.length,
      })),
      final_request_hash: body.digest,
    };
  }

  refusal(permit: Permit): Reply {
    const execution = this.under(permit);
    const refusal = this.presenter.refused(execution);
    return { ...refusal, headers: { ...refusal.headers, ...governanceHeaders(execution) } };
  }

  async dispatch(permit: Permit, line: Line): Promise<Outcome> {
    const { call, prepared, presenter, means } = this;
    const exchanged = await means.exchanges.make(call, this.under(permit), presenter, line);
    const { ending, healthy, fault } = exchanged;
    if (healthy || fault) prepared.target.report?.(fault);
    const fallback = async () => this.successor(await means.preparation.fallback(call, prepared, fault));
    return {
      ending,
      healthy,
      fallback: exchanged.mayFallBack ? fallback : undefined,
      conclude() {
        const concluded = exchanged.conclude();
        if (!presenter.ready) return concluded;
        const deliver = async () => {
          await presenter.ready?.();
          return concluded.deliver();
        };
        return { clientDigest: concluded.clientDigest, deliver };
      },
    };
  }

  capturable(): Capturable {
    return capturable(this.call, this.prepared);
  }

  async fromCache(): Promise<CachedAttempt | undefined> {
    this.cache = 'miss';
    const slot = cacheSlot(this.call, this.prepared.target, this.prepared.attempt);
    const cached = slot && (await this.means.cache.find(slot));
    if (!cached) return undefined;
    const attempt = this.at(this.prepared);
    [attempt.cache, attempt.cached] = ['hit', cached];
    return { attempt, answersUnder: (verdict) => answersUnder(cached, verdict) };
  }

  leastDemand(): Demand | undefined {
    return this.prepared.inspection.costing.leastDemand() ?? undefined;
  }

  async count(verdict: Verdict): Promise<Demand | undefined> {
    const tokens = await this.means.count(this.call, this.prepared, verdict);
    return tokens === null ? undefined : this.prepared.inspection.costing.demandWithin(tokens);
  }

  async downgrade(target: NonNullable<Verdict['downgrade']>): Promise<Successor | undefined> {
    return this.successor(await this.means.preparation.downgrade(this.call, this.prepared, target));
  }

  private under(permit: Permit) {
    return { ...this.prepared, permit, cache: this.cache, cached: this.cached };
  }

  private at(prepared: Prepared): ModelAttempt {
    return new ModelAttempt(this.means, this.call, this.presenter, prepared);
  }

  private successor(next: Prepared | undefined): Successor | undefined {
    if (!next) return undefined;
    return {
      delayMs: next.target.delayMs,
      inspect: async (config) =>
        this.at(
          config === next.config ? next : await this.means.preparation.prepare(config, this.call, next),
        ),
    };
  }
}
