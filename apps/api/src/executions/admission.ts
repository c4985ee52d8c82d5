import { Inject, Injectable } from '@nestjs/common';
import type { Verdict } from '#policy';
import { assertKeyInForce, lineOf } from '../identity/key.js';
import type { LedgerTx } from '../ledger/batch.js';
import type { ProjectConfig } from '../ledger/config.js';
import { Ledger } from '../ledger/ledger.js';
import { Approvals } from '../permits/approvals.js';
import { Decisions, type PermitRequest } from '../permits/decisions.js';
import { isOwn } from '../permits/ownership.js';
import { isManaged, loadPermit, type Permit } from '../permits/permit.js';
import { ApiError, conflict, notFound } from '../platform/errors.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import type { StopSignal } from '../platform/stop.js';
import { publishAttempt } from './attempt-channel.js';
import { Fitting } from './fitting.js';
import type { Execution, GovernedCall } from './governed-call.js';
import { permitRequestFor } from './permit-request.js';
import { Preparation, isRefusal, type Prepared } from './preparation.js';
import { ReplyCache, answersUnder, cacheSlot, type CachedReply } from './reply-cache.js';
import { RequestsUnderReview } from './requests-under-review.js';
import type { RoutingRecord } from './routing.js';
import { editsSignedIn } from './virtual-models/stored-virtual-models.js';

/** An attempt with its signed decision, whatever that is. */
export interface Decided extends Prepared, Execution {
  cached?: CachedReply;
}

/** How a call stands with its caller. */
export interface Circumstances {
  /** Stopped if the caller leaves, after which the call no longer waits for room. */
  gone?: StopSignal;
  /** For a call that is decided now and made later: how long it may be queued, for which its hold is kept too. */
  waitSeconds?: number;
  /** Commits together with the decision. Like any ledger command, it may be run again. */
  alongside?: (tx: LedgerTx, permit: Permit) => void | Promise<void>;
}

/** Under this verdict the cached reply is not the answer, so the call must be decided at its real cost. */
class NotAHit extends Error {}

/** The first half of a call's path: has each attempt decided, and follows what its verdict asks for. */
@Injectable()
export class Admission {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly ledger: Ledger,
    private readonly preparation: Preparation,
    private readonly decisions: Decisions,
    private readonly fitting: Fitting,
    private readonly approvals: Approvals,
    private readonly cache: ReplyCache,
    private readonly underReview: RequestsUnderReview,
  ) {}

  /** Decides a call's first attempt, or takes up the approval that it names. */
  async admit(call: GovernedCall, circumstances: Circumstances = {}): Promise<Decided> {
    try {
      if (call.approvedPermitId) return await this.claim(call, call.approvedPermitId, circumstances);
      return await this.decide(call, call.parentPermitId, circumstances, (config) =>
        this.preparation.first(config, call),
      );
    } catch (error) {
      // A refusal can describe the project's set-up, which a revoked key must not learn.
      if (isRefusal(error)) await this.assertKeyInForce(call);
      throw error;
    }
  }

  /** Decides an attempt that takes the place of `parent`'s. */
  admitChild(
    call: GovernedCall,
    parent: Permit,
    next: Prepared,
    circumstances: Circumstances = {},
  ): Promise<Decided> {
    return this.decide(call, parent.id, circumstances, (config) =>
      config === next.config ? Promise.resolve(next) : this.preparation.prepare(config, call, next),
    );
  }

  /** The attempt that a permit was given for, perhaps in another process. It has no fallback. */
  async recall(
    config: ProjectConfig,
    call: GovernedCall,
    { provider, model, signed }: Permit,
  ): Promise<Prepared> {
    const routing = signed.canonical_payload.routing as RoutingRecord;
    const edits = await editsSignedIn(config, routing);
    if (routing.edits_digest && !edits) {
      const message =
        "The edits of this model's target have changed since the permit was given. Make a new call.";
      throw call.approvedPermitId ? new ApiError(409, 'approval_mismatch', message) : conflict(message);
    }
    return this.preparation.prepare(config, call, { target: { provider, model, edits }, rest: [], routing });
  }

  /** For whatever answers a governed route without a decision, since its key may have come from a cache. */
  async assertKeyInForce({ key }: Pick<GovernedCall, 'key'>): Promise<void> {
    await this.ledger.submit(key.project_id, (tx) => assertKeyInForce(tx, lineOf(key)));
  }

  private async decide(
    call: GovernedCall,
    parentId: string | null,
    circumstances: Circumstances,
    prepare: (config: ProjectConfig) => Promise<Prepared>,
  ): Promise<Decided> {
    const patience = { since: performance.now(), gone: circumstances.gone };
    const decided = await this.ledger.withConfig(call.key.project_id, async (config): Promise<Decided> => {
      const prepared = await prepare(config);
      const request = this.requestFor(call, prepared, parentId, circumstances);
      const cache = call.cacheSeconds && !circumstances.alongside ? 'miss' : undefined;
      const hit = cache && (await this.decideOnCache(call, prepared, request));
      if (hit) return { ...hit, cache: 'hit' };
      const commit = (fitted: PermitRequest) => this.commit(config, fitted, circumstances);
      const permit = await this.fitting.decide(call, prepared, request, commit, patience);
      return { ...prepared, cache, permit };
    });
    const { permit, inspection, attempt } = decided;
    const { decision, downgrade } = permit.verdict;
    if (decision === 'allow') return decided;

    publishAttempt({ permit, ending: null, healthy: undefined });
    if (decision === 'challenge')
      await this.underReview.keep(permit, attempt, inspection.body(permit.verdict));
    if (!downgrade) return decided;
    const cheaper = await this.preparation.downgrade(call, decided, downgrade);
    if (cheaper) return this.admitChild(call, permit, cheaper, circumstances);
    await this.ledger.submit(permit.project_id, (tx) => circumstances.alongside?.(tx, permit));
    return decided;
  }

  private async commit(
    config: ProjectConfig,
    request: PermitRequest,
    { alongside }: Circumstances,
  ): Promise<Permit> {
    if (!alongside) return this.decisions.decide(config, request);
    return this.ledger.submit(config.projectId, async (tx) => {
      tx.requireConfig(config);
      const permit = await this.decisions.decideWithin(tx, request);
      if (!permit.verdict.downgrade) await alongside(tx, permit);
      return permit;
    });
  }

  /** A hit is judged like any call, at no cost. A challenge is never one: the reply may be gone once it is approved. */
  private async decideOnCache(call: GovernedCall, prepared: Prepared, request: PermitRequest) {
    const slot = cacheSlot(call, prepared.target, prepared.attempt);
    const cached = slot && (await this.cache.find(slot));
    if (!cached) return undefined;
    const bind = (verdict: Verdict) => {
      if (verdict.decision !== 'allow' || !answersUnder(cached, verdict)) throw new NotAHit();
      return prepared.inspection.body(verdict).digest;
    };
    try {
      const facts = { ...request.facts, cache_hit: true };
      return {
        ...prepared,
        cached,
        permit: await this.decisions.decide(prepared.config, { ...request, facts, bind }),
      };
    } catch (error) {
      if (error instanceof NotAHit) return undefined;
      throw error;
    }
  }

  /** The approved target is the one used, wherever routing would send the call now. */
  private async claim(call: GovernedCall, permitId: string, circumstances: Circumstances): Promise<Decided> {
    const { project_id } = call.key;
    const reviewed = await this.ledger.submit(project_id, (tx) => loadPermit(tx, permitId));
    if (!isOwn(call.key, reviewed) || !isManaged(reviewed)) throw notFound('permit');
    return this.ledger.withConfig(project_id, async (config) => {
      const prepared = await this.recall(config, call, reviewed);
      const request = this.requestFor(call, prepared, reviewed.parent_permit_id, circumstances);
      return this.ledger.submit(project_id, async (tx) => {
        tx.requireConfig(config);
        const permit = await this.approvals.claimWithin(tx, permitId, request);
        await circumstances.alongside?.(tx, permit);
        return { ...prepared, permit };
      });
    });
  }

  private requestFor(
    call: GovernedCall,
    prepared: Prepared,
    parentId: string | null,
    circumstances: Circumstances,
  ) {
    const seconds = (circumstances.waitSeconds ?? 0) + this.settings.KEEL_PROVIDER_TIMEOUT_SECONDS;
    return permitRequestFor(call, prepared, parentId, seconds);
  }
}
