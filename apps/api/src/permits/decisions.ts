import { Injectable } from '@nestjs/common';
import { formatTime, signPermit } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { evaluate, type Demand, type Facts, type Verdict } from '#policy';
import { assertKeyInForce } from '../identity/api-keys.js';
import type { LedgerTx } from '../ledger/batch.js';
import type { ProjectConfig } from '../ledger/config.js';
import { Ledger } from '../ledger/ledger.js';
import { invalidRequest } from '../platform/errors.js';
import { newId } from '../platform/ids.js';
import { Keyring } from '../platform/secrets/keyring.js';
import { rulesInForce } from '../policies/rules-in-force.js';
import {
  PERMITS,
  PERMIT_STATES,
  type Permit,
  type PermitRow,
  type SignedInput,
  type StateRow,
} from './permit.js';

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
}

async function delegationDepth(tx: LedgerTx, parentId: string | null): Promise<number> {
  if (!parentId) return 0;
  const parent = await tx.get(PERMITS, parentId);
  if (!parent) throw invalidRequest('parent_permit_id', 'is not a permit of this project');
  return parent.delegation_depth + 1;
}

@Injectable()
export class Decisions {
  constructor(
    private readonly ledger: Ledger,
    private readonly keyring: Keyring,
  ) {}

  /**
   * Decides, holds and signs in one durable commit. Call it inside `Ledger.withConfig`.
   *
   * @param config the configuration under which `request` was prepared
   */
  decide(config: ProjectConfig, request: PermitRequest): Promise<Permit> {
    return this.ledger.submit(config.projectId, async (tx) => {
      tx.requireConfig(config);
      await assertKeyInForce(tx, request.facts.key_id);
      const policy = await tx.config.get(rulesInForce);
      const input: SignedInput = {
        schema_version: 1,
        time: tx.now.getTime(),
        facts: request.facts,
        demand: request.demand,
      };
      return this.issue(tx, request, input, evaluate(policy.rules, input), policy.hash);
    });
  }

  private async issue(
    tx: LedgerTx,
    request: PermitRequest,
    input: SignedInput,
    verdict: Verdict,
    snapshotHash: string,
  ): Promise<Permit> {
    const { facts } = input;
    const id = newId();
    const allowed = verdict.decision === 'allow';
    const expiresAt = allowed ? new Date(tx.now.getTime() + request.holdSeconds * 1000) : null;
    const hold = allowed ? (verdict.estimated_cost_micros ?? 0) : 0;
    const listed = {
      project_id: tx.projectId,
      parent_permit_id: request.parentPermitId,
      subject_type: facts.subject.type,
      subject_id: facts.subject.id,
      action_name: facts.action.name,
      provider: facts.provider,
      model: facts.model,
      policy_id: verdict.source?.policy_id ?? 'default',
    };
    const claims = {
      ...listed,
      permit_id: id,
      decision: verdict.decision,
      reason: verdict.reason_code,
      operation: facts.attrs.operation,
      request_fingerprint: request.fingerprint,
      final_request_hash: (allowed && request.bind?.(verdict)) || null,
      constraints: verdict.constraints,
      routing: request.routing,
      policy_version: String(verdict.source?.policy_version ?? 0),
      policy_snapshot_hash: snapshotHash,
      issued_at: formatTime(tx.now),
      expires_at: expiresAt && formatTime(expiresAt),
    };
    const signed = signPermit(
      nodePrimitives,
      await this.keyring.signer('permit_binding_signing', tx.now),
      claims,
      input,
    );
    const entry = tx.append({
      type: 'permit.evaluated',
      resource: { type: 'permit', id },
      outcome: verdict.decision,
      severity: allowed ? 'info' : 'warning',
      payload: {
        permit_id: id,
        request_id: request.requestId,
        decision: verdict.decision,
        reason_code: verdict.reason_code,
        hold_micros: hold,
        binding_canonical_hash: signed.binding_canonical_hash,
      },
    });
    const permit: PermitRow = {
      ...listed,
      id,
      sequence_number: entry.sequence_number,
      created_at: tx.now,
      request_id: request.requestId,
      surface: request.surface,
      idempotency_key: `idem_${id}`,
      delegation_depth: await delegationDepth(tx, request.parentPermitId),
      key_id: facts.key_id,
      verdict,
      signed,
    };
    const state: StateRow = {
      project_id: tx.projectId,
      permit_id: id,
      decision: verdict.decision,
      status: allowed && request.bind ? 'dispatched' : 'evaluated',
      hold_micros: hold,
      hold_expires_at: expiresAt,
      actual_input_tokens: null,
      actual_output_tokens: null,
      actual_cost_micros: null,
      cost_is_estimate: false,
      accounting_disposition: null,
      closure_status: null,
      usage_reported_at: null,
    };
    tx.put(PERMITS, permit);
    tx.put(PERMIT_STATES, state);
    return { ...permit, state };
  }
}
