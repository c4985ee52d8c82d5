import { Injectable } from '@nestjs/common';
import { formatTime, signPermit, type JsonObject, type Signer } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { evaluate, metersFor, type Demand, type Facts, type Verdict } from '#policy';
import { accountsOf, rowsOf } from '../budgets/counters.js';
import { actingIn, assertKeyInForce, keyRows } from '../identity/key.js';
import type { LedgerTx } from '../ledger/batch.js';
import type { ProjectConfig } from '../ledger/config.js';
import { Ledger } from '../ledger/ledger.js';
import type { RowRef } from '../ledger/table.js';
import { withJsonText } from '../platform/database/json-text.js';
import { isUnavailable } from '../platform/errors.js';
import { newId } from '../platform/ids.js';
import { Keyring } from '../platform/secrets/keyring.js';
import { rulesInForce } from '../policies/rules-in-force.js';
import { delegationDepth, lapsedParent } from './ancestry.js';
import { readSituation, takeHold, type Situation } from './holds.js';
import {
  PERMITS,
  PERMIT_STATES,
  permitRows,
  type Permit,
  type SignedInput,
  type StateRow,
} from './permit.js';
import { NEVER_SENT, Settlements } from './settlements.js';

/** An action on a resource by a subject. Nothing here knows about any provider's payload. */
export interface PermitRequest {
  requestId: string;
  /** The route family that it came through, such as `permits` or `proxy`. */
  surface: string;
  facts: Facts;
  demand: Demand;
  /** SHA-256 of the request as the caller made it. */
  fingerprint: string;
  parentPermitId: string | null;
  routing: object | null;
  /** How long an allow holds its money if nothing settles it. */
  holdSeconds: number;
  /**
   * Present when Keel makes the call: gives SHA-256 of the exact bytes to be sent under this verdict.
   * It may be called more than once, and the last call counts.
   */
  bind?: (verdict: Verdict) => string;
  /** Sees the verdict before anything is held or signed. If it throws, the request leaves no trace. */
  inspectVerdict?: (verdict: Verdict, situation: Situation) => void;
  /** These three are recorded, and no rule reads them. */
  idempotencyKey?: string;
  sessionId?: string | null;
  customMetadata?: JsonObject;
}

function initialState(
  tx: LedgerTx,
  permit_id: string,
  { decision, review }: Verdict,
  managed: boolean,
): StateRow {
  return {
    project_id: tx.projectId,
    permit_id,
    last_sequence_number: 0,
    decision,
    status: review ? 'awaiting_attestation' : decision === 'allow' && managed ? 'dispatched' : 'evaluated',
    hold_micros: 0,
    hold_tokens: 0,
    held_at: null,
    hold_expires_at: null,
    actual_input_tokens: null,
    actual_output_tokens: null,
    actual_cost_micros: null,
    cost_is_estimate: false,
    accounting_disposition: null,
    closure_status: null,
    call: null,
    usage_reported_at: null,
    usage_report: null,
    reviews: review ? [] : null,
    review_expires_at: review ? new Date(tx.now.getTime() + review.timeout_seconds * 1000) : null,
  };
}

function sign(
  signer: Signer,
  now: Date,
  request: PermitRequest,
  { rules, input }: Situation,
  verdict: Verdict,
  state: StateRow,
): Permit['signed'] {
  const { facts, bind, sessionId, customMetadata } = request;
  const expiresAt = state.hold_expires_at ?? state.review_expires_at;
  const claims = {
    project_id: state.project_id,
    permit_id: state.permit_id,
    parent_permit_id: request.parentPermitId,
    subject_type: facts.subject.type,
    subject_id: facts.subject.id,
    action_name: facts.action.name,
    provider: facts.provider,
    model: facts.model,
    decision: verdict.decision,
    reason: verdict.reason_code,
    operation: facts.attrs.operation,
    request_fingerprint: request.fingerprint,
    // A challenge binds its bytes too: an approval is of those bytes and no others.
    final_request_hash: (verdict.decision !== 'deny' && bind?.(verdict)) || null,
    constraints: verdict.constraints,
    routing: request.routing,
    policy_id: verdict.source?.policy_id ?? 'default',
    policy_version: String(verdict.source?.policy_version ?? 0),
    policy_snapshot_hash: rules.hash,
    issued_at: formatTime(now),
    expires_at: expiresAt && formatTime(expiresAt),
  };
  const signedInput: SignedInput = { schema_version: 1, ...input };
  if (sessionId) signedInput.session_id = sessionId;
  if (customMetadata) signedInput.custom_metadata = customMetadata;
  const { permit, json } = signPermit(nodePrimitives, signer, claims, signedInput);
  return withJsonText(permit, json);
}

/** What the chain says about a verdict. Messages stay off it, since they quote the caller. */
export function describeVerdict({
  decision,
  reason_code,
  source,
  retry_after_seconds,
  warnings,
  previews,
}: Verdict) {
  return {
    decision,
    reason_code,
    ...(source && { policy_id: source.policy_id, rule_index: source.rule_index }),
    ...(retry_after_seconds !== undefined && { retry_after_seconds }),
    ...(warnings && { warnings: warnings.map(({ code }) => code) }),
    ...(previews && {
      previews: previews.map(({ would, code, source: rule }) => ({ would, code, ...rule })),
    }),
  };
}

@Injectable()
export class Decisions {
  constructor(
    private readonly ledger: Ledger,
    private readonly keyring: Keyring,
    private readonly settlements: Settlements,
  ) {}

  /**
   * Decides, holds and signs in one durable commit. Call it inside `Ledger.withConfig`.
   *
   * @param config the configuration under which `request` was prepared
   */
  async decide(config: ProjectConfig, request: PermitRequest): Promise<Permit> {
    let drafted: Permit | undefined;
    const command = async (tx: LedgerTx) => {
      tx.requireConfig(config);
      return (drafted = await this.decideWithin(tx, request));
    };
    try {
      return await this.ledger.submit(config.projectId, command, {
        reads: await this.reads(config, request),
      });
    } catch (error) {
      // The commit may have happened unseen. Its call will not be made, so it must not be charged.
      if (drafted?.state.status === 'dispatched' && isUnavailable(error))
        void this.settlements.settleEventually(drafted, NEVER_SENT);
      throw error;
    }
  }

  /** The rows that deciding a request will read. */
  async reads(config: ProjectConfig, { facts, parentPermitId }: PermitRequest): Promise<RowRef[]> {
    const rows = rowsOf(accountsOf(metersFor((await config.get(rulesInForce)).meters, facts), facts));
    if (facts.derived_keys) rows.push(...keyRows(facts));
    return parentPermitId ? [...rows, ...permitRows(parentPermitId)] : rows;
  }

  /** `decide`, as part of a command of the caller's own, which must first call `tx.requireConfig`. */
  async decideWithin(tx: LedgerTx, request: PermitRequest): Promise<Permit> {
    const { facts, bind } = request;
    await assertKeyInForce(tx, facts);
    const delegation_depth = request.parentPermitId ? await delegationDepth(tx, request.parentPermitId) : 0;
    const signer = await this.keyring.signer('permit_binding_signing', tx.now);
    const situation = await readSituation(tx, facts, request.demand);
    const lapsed =
      request.parentPermitId && (await lapsedParent(tx, request.requestId, request.parentPermitId));
    if (lapsed) situation.input.lapsed_parent = lapsed;
    const verdict = evaluate(situation.rules, situation.input);
    request.inspectVerdict?.(verdict, situation);
    const id = newId();
    const hold =
      verdict.decision === 'allow' ? takeHold(tx, situation, verdict, request.holdSeconds) : undefined;
    const state = Object.assign(initialState(tx, id, verdict, bind !== undefined), hold?.changes);
    const signed = sign(signer, tx.now, request, situation, verdict, state);

    const { sequence_number } = tx.append({
      type: 'permit.evaluated',
      resource: { type: 'permit', id },
      outcome: verdict.decision,
      severity: hold ? 'info' : 'warning',
      payload: {
        permit_id: id,
        request_id: request.requestId,
        actor_type: 'api_key',
        actor_id: actingIn(facts),
        status: state.status,
        hold_micros: state.hold_micros,
        binding_canonical_hash: signed.binding_canonical_hash,
        ...describeVerdict(verdict),
        ...hold?.posted,
      },
    });
    state.last_sequence_number = sequence_number;
    const permit: Permit = {
      project_id: tx.projectId,
      id,
      sequence_number,
      created_at: tx.now,
      request_id: request.requestId,
      surface: request.surface,
      idempotency_key: request.idempotencyKey ?? `idem_${id}`,
      parent_permit_id: request.parentPermitId,
      delegation_depth,
      key_id: facts.key_id,
      subject_type: facts.subject.type,
      subject_id: facts.subject.id,
      action_name: facts.action.name,
      provider: facts.provider,
      model: facts.model,
      policy_id: signed.canonical_payload.policy_id,
      verdict,
      signed,
      state,
      counterRows: rowsOf(situation.balances.map(({ account }) => account)),
    };
    tx.put(PERMITS, permit);
    tx.put(PERMIT_STATES, state);
    return permit;
  }
}
