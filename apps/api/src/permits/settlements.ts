import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { formatTime, signClosure, type ClosureStatus } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import type { FirewallResult } from '#policy';
import type { LedgerTx } from '../ledger/batch.js';
import { Ledger } from '../ledger/ledger.js';
import { isUnavailable } from '../platform/errors.js';
import { log } from '../platform/log.js';
import { Keyring } from '../platform/secrets/keyring.js';
import { Shutdown } from '../platform/shutdown.js';
import type { Failure, FailureCause } from './failures.js';
import { settleHold, type Charge } from './holds.js';
import { PERMIT_STATES, record, type Permit, type PermitRow } from './permit.js';

export type { Charge };

const RETRY_PAUSE_MS = 500;

/** How a call that Keel made ended. Digests are SHA-256 in hex. */
export interface Ending {
  status: ClosureStatus;
  charge: Charge;
  statusCode: number | null;
  providerResponseId: string | null;
  providerDigest: string | null;
  clientDigest: string | null;
  startedAt: Date | null;
  respondedAt: Date | null;
  /** From sending the request to the end of the reply, and to a stream's first output. */
  durationMs?: number;
  firstTokenMs?: number;
  /** Absent if the call worked, or its caller left. */
  failure?: Failure;
  /** What the firewall found in the reply, where it reads one and found anything. */
  firewall?: FirewallResult;
  /** The permit of the call whose stored reply answered this one. */
  cachedFromPermitId?: string;
}

function unanswered(status: ClosureStatus, cause: FailureCause, charge: Charge): Ending {
  const unknown = { statusCode: null, providerResponseId: null, providerDigest: null, clientDigest: null };
  return { status, charge, ...unknown, startedAt: null, respondedAt: null, failure: { cause } };
}

/** Gives back the whole hold of a call of which not one byte was sent. */
export const NEVER_SENT = unanswered('dispatch_error', 'never_sent', {
  inputTokens: 0,
  outputTokens: 0,
  costMicros: 0,
  estimated: false,
});

/** A call whose owner died may have been sent, so it is charged at its hold. */
export function abandoned({ state, verdict, signed }: Permit): Ending {
  const inputTokens = Math.min(
    state.hold_tokens,
    signed.resource_attributes_json.facts.attrs.estimated_input_tokens,
  );
  const costMicros = verdict.estimated_cost_micros === null ? null : state.hold_micros;
  return unanswered('missing_closure', 'server_stopped', {
    inputTokens,
    outputTokens: state.hold_tokens - inputTokens,
    costMicros,
    estimated: true,
  });
}

/** Ends the holds of calls that Keel makes, each exactly once. */
@Injectable()
export class Settlements {
  constructor(
    private readonly ledger: Ledger,
    private readonly keyring: Keyring,
    private readonly shutdown: Shutdown,
  ) {}

  /** Swaps a managed call's hold for its cost, and signs its closure. Does nothing if the hold has ended. */
  settle(permit: Permit, ending: Ending): Promise<void> {
    return this.ledger.submit(permit.project_id, (tx) => this.settleWithin(tx, permit, ending), {
      admitted: true,
      reads: [[PERMIT_STATES, permit.id], ...(permit.counterRows ?? [])],
    });
  }

  /**
   * Never throws, and waits for the first try only: an answer that is paid for is delivered even in an
   * outage. Later tries go on behind it, since the sweeper would charge the whole hold.
   */
  async settleEventually(permit: Permit, ending: Ending): Promise<void> {
    if (await this.trySettling(permit, ending)) return;
    const retry = async () => {
      do await sleep(RETRY_PAUSE_MS);
      while (!(await this.trySettling(permit, ending)));
    };
    void this.shutdown.waitFor(retry());
  }

  /** `settle`, as part of a command of the caller's own. */
  async settleWithin(tx: LedgerTx, permit: PermitRow, ending: Ending): Promise<void> {
    const state = await tx.get(PERMIT_STATES, permit.id);
    if (state?.status !== 'dispatched') return;
    const { charge, status, cachedFromPermitId, durationMs, firstTokenMs, failure } = ending;
    const now = formatTime(tx.now);
    const closure = signClosure(nodePrimitives, await this.keyring.signer('permit_binding_signing', tx.now), {
      permit_id: permit.id,
      execution_id: `exec_${permit.request_id}`,
      correlation_id: permit.request_id,
      provider: permit.provider,
      model: permit.model,
      closure_status: status,
      status_code: ending.statusCode,
      provider_response_id: ending.providerResponseId,
      dispatch_request_digest_v1: permit.signed.canonical_payload.final_request_hash,
      provider_response_digest_v1: ending.providerDigest,
      client_response_digest_v1: ending.clientDigest,
      request_created_at: formatTime(permit.created_at),
      started_at: ending.startedAt && formatTime(ending.startedAt),
      completed_at: now,
      provider_response_received_at: ending.respondedAt && formatTime(ending.respondedAt),
      client_response_delivered_at: ending.clientDigest && now,
      closure_signed_at: now,
    });
    const { payload, changes } = await settleHold(tx, { signed: permit.signed, state }, charge);
    payload.provider_response_digest_v1 = ending.providerDigest;
    payload.client_response_digest_v1 = ending.clientDigest;
    if (cachedFromPermitId) payload.cached_from_permit_id = cachedFromPermitId;
    if (durationMs !== undefined) payload.duration_ms = durationMs;
    if (firstTokenMs !== undefined) payload.first_token_ms = firstTokenMs;
    if (failure) payload.failure_cause = failure.cause;
    if (ending.firewall) payload.reply_firewall = ending.firewall;
    changes.call = {
      provider_status: cachedFromPermitId ? null : ending.statusCode,
      duration_ms: durationMs,
      first_token_ms: firstTokenMs,
      failure,
    };
    changes.status = 'closed';
    changes.closure_status = status;
    changes.accounting_disposition =
      charge.costMicros === null ? 'unpriced' : charge.estimated ? 'estimated' : 'metered';

    // These two stay adjacent: a verifier needs the first wherever an export holds the second.
    const severity = status === 'closed' ? 'info' : 'warning';
    const completed = { type: 'execution.completed', outcome: status, severity, payload } as const;
    const closedState = record(tx, permit, state, completed, changes).state;
    closedState.last_sequence_number = tx.append({
      type: 'permit.closed',
      resource: { type: 'permit', id: permit.id },
      outcome: status,
      severity,
      payload: closure,
    }).sequence_number;
  }

  /** False if it is worth trying again. */
  private async trySettling(permit: Permit, ending: Ending): Promise<boolean> {
    try {
      await this.shutdown.waitFor(this.settle(permit, ending));
    } catch (err) {
      if (isUnavailable(err) && !this.shutdown.overdue) return false;
      log.error({ err, permit_id: permit.id }, 'could not settle a call; it will be charged at its hold');
    }
    return true;
  }
}
