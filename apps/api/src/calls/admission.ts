import { Injectable } from '@nestjs/common';
import type { Verdict } from '#policy';
import { assertKeyInForce, lineOf } from '../identity/key.js';
import type { LedgerTx } from '../ledger/batch.js';
import type { ProjectConfig } from '../ledger/config.js';
import { Ledger } from '../ledger/ledger.js';
import { Approvals } from '../permits/approvals.js';
import { Decisions, type PermitRequest } from '../permits/decisions.js';
import { isOwn } from '../permits/ownership.js';
import { isManaged, loadPermit, type Permit } from '../permits/permit.js';
import { conflict, isRefusal, notFound } from '../platform/errors.js';
import type { StopSignal } from '../platform/stop.js';
import { publishAttempt } from './attempt-channel.js';
import type { Attempt, Call, Decided, Inspectable } from './call.js';
import { Fitting } from './fitting.js';
import type { CallOrigin } from './origin.js';
import { permitRequestFor } from './permit-request.js';
import { RequestsUnderReview } from './requests-under-review.js';

/** How a call stands with its caller. */
export interface Circumstances {
  /** Stopped if the caller leaves, after which the call no longer waits for room. */
  gone?: StopSignal;
  /** For a call that is decided now and made later: how long it may be queued, for which its hold is kept too. */
  waitSeconds?: number;
  /** Commits together with the decision. Like any ledger command, it may be run again. */
  alongside?: (tx: LedgerTx, permit: Permit) => void | Promise<void>;
}

/** Withdraws a verdict before it is signed. */
class Unwanted extends Error {}

/** The first half of a call's path: has each attempt inspected and decided, and follows what its verdict asks for. */
@Injectable()
export class Admission {
  constructor(
    private readonly ledger: Ledger,
    private readonly decisions: Decisions,
    private readonly fitting: Fitting,
    private readonly approvals: Approvals,
    private readonly underReview: RequestsUnderReview,
  ) {}

  /** Decides a call's first attempt, or takes up the approval that it names. */
  admit(call: Call, circumstances: Circumstances = {}): Promise<Decided> {
    const { approvedPermitId, parentPermitId } = call.origin;
    return this.discreetly(call.origin, () =>
      approvedPermitId
        ? this.claim(call, approvedPermitId, circumstances)
        : this.decide(call, call, parentPermitId, circumstances),
    );
  }

  /** A call's first attempt, with a permit only if that is an allow. Any other verdict leaves no trace. */
  admitIfAllowed(call: Call): Promise<{ attempt: Attempt; permit: Permit | undefined }> {
    const { origin } = call;
    return this.discreetly(origin, () =>
      this.ledger.withConfig(origin.key.project_id, async (config) => {
        const attempt = await call.inspect(config);
        return { attempt, permit: await this.admitAside(call, attempt) };
      }),
    );
  }

  /** Decides an attempt that takes the place of `parent`'s. */
  admitChild(call: Call, parent: Permit, next: Inspectable, circumstances: Circumstances): Promise<Decided> {
    return this.decide(call, next, parent.id, circumstances);
  }

  /** Only an allow is recorded: nobody asked for this attempt, so nobody should have to review it. */
  admitAside(call: Call, attempt: Attempt): Promise<Permit | undefined> {
    return this.allowed(attempt.config, permitRequestFor(call, attempt, call.origin.parentPermitId));
  }

  /** The attempt that an allow was given for. */
  async recall(call: Call, permit: Permit): Promise<Decided> {
    await this.assertKeyInForce(call.origin);
    const attempt = await this.ledger.withConfig(permit.project_id, (config) => call.recall(config, permit));
    if (attempt.digest(permit.verdict) !== permit.signed.canonical_payload.final_request_hash)
      throw conflict('This is not the request that the permit signed.');
    return { attempt, permit };
  }

  /** For whatever answers a governed route without a decision, since its key may have come from a cache. */
  async assertKeyInForce({ key }: Pick<CallOrigin, 'key'>): Promise<void> {
    await this.ledger.submit(key.project_id, (tx) => assertKeyInForce(tx, lineOf(key)));
  }

  /** A refusal can describe the project's set-up, which a revoked key must not learn. */
  private async discreetly<Result>(origin: CallOrigin, work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      if (isRefusal(error)) await this.assertKeyInForce(origin);
      throw error;
    }
  }

  private async decide(
    call: Call,
    next: Inspectable,
    parentId: string | null,
    circumstances: Circumstances,
  ): Promise<Decided> {
    const { key, cacheSeconds } = call.origin;
    const patience = { since: performance.now(), gone: circumstances.gone };
    const decided = await this.ledger.withConfig(key.project_id, async (config): Promise<Decided> => {
      const attempt = await next.inspect(config);
      const request = permitRequestFor(call, attempt, parentId, circumstances.waitSeconds);
      const hit = cacheSeconds && !circumstances.alongside && (await this.decideOnCache(attempt, request));
      if (hit) return hit;
      const commit = (fitted: PermitRequest) => this.commit(config, fitted, circumstances);
      return { attempt, permit: await this.fitting.decide(attempt, request, commit, patience) };
    });
    const { permit, attempt } = decided;
    const { decision, downgrade } = permit.verdict;
    if (decision === 'allow') return decided;

    publishAttempt({ permit, ending: null, healthy: undefined });
    if (decision === 'challenge') await this.underReview.keep(permit, attempt.copy(permit.verdict));
    if (!downgrade) return decided;
    const cheaper = await attempt.downgrade?.(downgrade);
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
  private async decideOnCache(live: Attempt, request: PermitRequest): Promise<Decided | undefined> {
    const cached = await live.fromCache?.();
    if (!cached) return undefined;
    const facts = { ...request.facts, cache_hit: true };
    const permit = await this.allowed(live.config, { ...request, facts }, (verdict) =>
      cached.answersUnder(verdict),
    );
    return permit && { attempt: cached.attempt, permit };
  }

  /** The permit for a request that gets an allow which `suits`. Any other verdict leaves no trace. */
  private async allowed(
    config: ProjectConfig,
    request: PermitRequest,
    suits: (verdict: Verdict) => boolean = () => true,
  ): Promise<Permit | undefined> {
    const inspectVerdict = (verdict: Verdict) => {
      if (verdict.decision !== 'allow' || !suits(verdict)) throw new Unwanted();
    };
    try {
      return await this.decisions.decide(config, { ...request, inspectVerdict });
    } catch (error) {
      if (error instanceof Unwanted) return undefined;
      throw error;
    }
  }

  /** The approved attempt is the one made, whatever the call would come to now. */
  private async claim(call: Call, permitId: string, circumstances: Circumstances): Promise<Decided> {
    const { key } = call.origin;
    const reviewed = await this.ledger.submit(key.project_id, (tx) => loadPermit(tx, permitId));
    if (!isOwn(key, reviewed) || !isManaged(reviewed)) throw notFound('permit');
    return this.ledger.withConfig(key.project_id, async (config) => {
      const attempt = await call.recall(config, reviewed);
      const request = permitRequestFor(call, attempt, reviewed.parent_permit_id, circumstances.waitSeconds);
      return this.ledger.submit(key.project_id, async (tx) => {
        tx.requireConfig(config);
        const permit = await this.approvals.claimWithin(tx, permitId, request);
        await circumstances.alongside?.(tx, permit);
        return { attempt, permit };
      });
    });
  }
}
