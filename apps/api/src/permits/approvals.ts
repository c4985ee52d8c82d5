import { Inject, Injectable } from '@nestjs/common';
import { canonicalHash, canonicalJson } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { approvedDemand, evaluate, type DecisionInput, type Verdict } from '#policy';
import { actorOf, type ProjectCaller } from '../identity/caller.js';
import { actingIn, assertKeyInForce, keyById } from '../identity/key.js';
import type { LedgerTx } from '../ledger/batch.js';
import { Ledger } from '../ledger/ledger.js';
import { ApiError, conflict, forbidden, notFound } from '../platform/errors.js';
import { isUuid } from '../platform/ids.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { lapsedParent } from './ancestry.js';
import { describeVerdict, type PermitRequest } from './decisions.js';
import { readSituation, takeHold, type Situation } from './holds.js';
import { advance, loadPermit, withPermit, type Permit, type Review } from './permit.js';
import type { Attestation } from './permits.schemas.js';
import { objectionTo, suffice } from './reviewers.js';

/** The project as it stands for a challenged request, which is judged again on the facts that it signed. */
async function situationOf(tx: LedgerTx, permit: Permit): Promise<Situation> {
  const signedInput = permit.signed.resource_attributes_json;
  const situation = await readSituation(
    tx,
    signedInput.facts,
    approvedDemand(signedInput, permit.verdict.constraints),
  );
  situation.input.lapsed_parent = await lapsedParent(tx, permit.request_id, permit.parent_permit_id);
  return situation;
}

/** The verdict on an approved request, if today's rules let it go ahead exactly as it was reviewed. */
function allowAsReviewed({ rules }: Situation, input: DecisionInput, reviewed: Verdict): Verdict {
  const verdict = evaluate(rules, { ...input, approved: true });
  const { reason_code, message, constraints, redactions = [] } = verdict;
  if (verdict.decision !== 'allow')
    throw new ApiError(409, 'conflict', `The request cannot go ahead now. ${message}`, {
      details: { reason_code },
    });
  const lowersCap = (constraints?.max_output_tokens ?? Infinity) < (input.demand.output_tokens ?? Infinity);
  const redacted = new Set(reviewed.redactions?.map(canonicalJson));
  if (lowersCap || !redactions.every((each) => redacted.has(canonicalJson(each))))
    throw conflict(
      'The rules now constrain this request further than when it was made. It must be made again.',
    );
  return verdict;
}

function claimProblem({ state }: Permit, now: Date): ApiError | undefined {
  const refuse = (code: string, message: string) => new ApiError(409, code, message);
  if (state.status === 'awaiting_attestation')
    return refuse('approval_pending', 'This permit still awaits review.');
  if (state.status === 'dispatched' || state.status === 'closed')
    return refuse('approval_used', "This permit's call has already been made.");
  if (state.status === 'attested' && state.hold_expires_at && state.hold_expires_at > now) return undefined;
  const status = state.status === 'attested' ? 'expired' : state.status;
  return refuse(
    'approval_unavailable',
    `This permit is ${status}, not approved. Make the request again without it.`,
  );
}

/** The review of a challenged permit, and the one use of its approval. */
@Injectable()
export class Approvals {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly ledger: Ledger,
  ) {}

  attest(caller: ProjectCaller, id: string, answer: Attestation): Promise<Permit> {
    return withPermit(this.ledger, caller.projectId, id, async (tx, permit) => {
      const { reviews, review_expires_at, status } = permit.state;
      if (!reviews || !review_expires_at)
        throw conflict(`This permit is not awaiting review: it is ${status}.`);
      if (review_expires_at <= tx.now) throw conflict("This permit's time for review has passed.");
      const actor = actorOf(caller);
      const review: Review = {
        ...actor,
        attestation_type: answer.attestation_type,
        role: caller.kind === 'user' ? caller.user.role : null,
        attestor: answer.attestor ?? null,
        rationale: answer.rationale ?? null,
        evidence_url: answer.evidence_url ?? null,
        attested_at: tx.now.toISOString(),
      };
      const objection = objectionTo(
        caller,
        review,
        permit,
        (await tx.config.get(keyById, permit.key_id))?.created_by ?? null,
      );
      if (objection) throw forbidden(objection);

      const all = [...reviews, review];
      // A note may quote the prompt, so the chain holds only its hash.
      const payload = { ...actor, review_hash: canonicalHash(nodePrimitives, review) };
      if (answer.attestation_type === 'reject') {
        const event = {
          type: 'permit.challenge_rejected',
          outcome: 'deny',
          severity: 'warning',
          payload,
        } as const;
        return advance(tx, permit, event, {
          reviews: all,
          decision: 'deny',
          status: 'rejected',
          review_expires_at: null,
        }).permit;
      }
      if (reviews.some(({ actor_id }) => actor_id === actor.actor_id))
        throw conflict('You have approved this permit already. It needs another reviewer.');
      if (suffice(all, permit)) return this.approve(tx, permit, all, payload);
      return advance(
        tx,
        permit,
        { type: 'permit.approval_recorded', outcome: 'challenge', payload },
        { reviews: all },
      ).permit;
    });
  }

  /**
   * Lets an approved managed call be sent, once. It takes the place of `Decisions.decideWithin`, and the
   * permit that it gives is dispatched and settled like any other.
   */
  async claimWithin(
    tx: LedgerTx,
    permitId: string,
    { facts, fingerprint, bind, holdSeconds }: PermitRequest,
  ) {
    await assertKeyInForce(tx, facts);
    const permit = isUuid(permitId) ? await loadPermit(tx, permitId.toLowerCase()) : undefined;
    if (!permit || actingIn(permit.signed.resource_attributes_json.facts) !== actingIn(facts))
      throw notFound('permit');
    const problem = claimProblem(permit, tx.now);
    if (problem) throw problem;

    const { canonical_payload: claims, resource_attributes_json: reviewed } = permit.signed;
    const identify = ({ provider, model, subject, action, budget_envelope_id }: typeof facts) =>
      canonicalJson([provider, model, subject, action, budget_envelope_id]);
    const same =
      fingerprint === claims.request_fingerprint &&
      identify(facts) === identify(reviewed.facts) &&
      bind?.(permit.verdict) === claims.final_request_hash;
    if (!same)
      throw new ApiError(
        409,
        'approval_mismatch',
        'This is not the request that was approved. Send that one unchanged.',
      );
    // Its hold is in the counters already, so only the rules themselves are asked again.
    const situation = await situationOf(tx, permit);
    allowAsReviewed(situation, { ...situation.input, counters: {} }, permit.verdict);

    const event = { type: 'permit.claimed', payload: { actor_type: 'api_key', actor_id: actingIn(facts) } };
    const hold_expires_at = new Date(tx.now.getTime() + holdSeconds * 1000);
    return advance(tx, permit, event, { status: 'dispatched', hold_expires_at }).permit;
  }

  /** A challenge holds nothing, so the last approval checks the limits again and takes the hold. */
  private async approve(tx: LedgerTx, permit: Permit, reviews: Review[], by: object): Promise<Permit> {
    const situation = await situationOf(tx, permit);
    const verdict = allowAsReviewed(situation, situation.input, permit.verdict);
    const { changes, posted } = takeHold(tx, situation, verdict, this.settings.KEEL_PERMIT_TTL_SECONDS);
    const { counters, envelope, key_limits } = situation.input;
    const payload = {
      ...by,
      ...describeVerdict(verdict),
      policy_snapshot_hash: situation.rules.hash,
      ...(counters && { counters }),
      ...(envelope && { envelope }),
      ...(key_limits && { key_limits }),
      hold_micros: changes.hold_micros,
      ...posted,
    };
    const approved = {
      ...changes,
      reviews,
      decision: 'allow',
      status: 'attested',
      review_expires_at: null,
    } as const;
    return advance(tx, permit, { type: 'permit.challenge_approved', outcome: 'allow', payload }, approved)
      .permit;
  }
}
