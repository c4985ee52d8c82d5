import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { formatTime, signClosure, type ClosureStatus } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import type { Micros } from '#policy';
import type { LedgerTx } from '../ledger/batch.js';
import { Ledger } from '../ledger/ledger.js';
import { Background } from '../platform/background.js';
import { Database } from '../platform/database/database.js';
import { Keyring } from '../platform/secrets/keyring.js';
import { PERMITS, PERMIT_STATES, type PermitRow, type StateRow } from './permit.js';

const SWEEP_PAUSE_MS = 1000;
const SWEEP_BATCH = 500;

export interface Charge {
  inputTokens: number;
  outputTokens: number;
  /** Null for a model with no price, which is not the same as free. */
  costMicros: Micros | null;
  /** The provider never reported usage. */
  estimated: boolean;
}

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
}

/** A call whose owner died may have been sent, so it is charged at its hold. */
function abandoned({ verdict }: PermitRow): Ending {
  return {
    status: 'missing_closure',
    charge: { inputTokens: 0, outputTokens: 0, costMicros: verdict.estimated_cost_micros, estimated: true },
    statusCode: null,
    providerResponseId: null,
    providerDigest: null,
    clientDigest: null,
    startedAt: null,
    respondedAt: null,
  };
}

/** Ends holds, each exactly once. */
@Injectable()
export class Settlements implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly keyring: Keyring,
    private readonly background: Background,
  ) {}

  onApplicationBootstrap(): void {
    this.background.every('sweep holds', SWEEP_PAUSE_MS, () => this.sweep());
  }

  /** Swaps a managed call's hold for its cost, and signs its closure. Does nothing if the hold has ended. */
  settle(permit: PermitRow, ending: Ending): Promise<void> {
    const close = async (tx: LedgerTx) => {
      const state = await tx.get(PERMIT_STATES, permit.id);
      if (state?.hold_expires_at) await this.close(tx, permit, state, ending);
    };
    return this.ledger.submit(permit.project_id, close, {
      admitted: true,
      reads: [[PERMIT_STATES, permit.id]],
    });
  }

  private async sweep(): Promise<void> {
    const overdue = await this.database.system.permitState.findMany({
      where: { hold_expires_at: { lte: new Date() } },
      select: { project_id: true, permit_id: true },
      take: SWEEP_BATCH,
    });
    await Promise.all(
      overdue.map(({ project_id, permit_id: id }) =>
        this.ledger.submit(project_id, (tx) => this.expire(tx, id), {
          admitted: true,
          reads: [
            [PERMITS, id],
            [PERMIT_STATES, id],
          ],
        }),
      ),
    );
  }

  private async expire(tx: LedgerTx, id: string): Promise<void> {
    const permit = await tx.get(PERMITS, id);
    const state = await tx.get(PERMIT_STATES, id);
    if (!permit || !state?.hold_expires_at || state.hold_expires_at > tx.now) return;
    if (state.status === 'dispatched') return this.close(tx, permit, state, abandoned(permit));
    tx.append({
      type: 'permit.expired',
      resource: { type: 'permit', id },
      outcome: 'missing_usage_report',
      severity: 'warning',
      payload: { permit_id: id },
    });
    tx.put(PERMIT_STATES, {
      ...state,
      status: 'expired',
      hold_expires_at: null,
      accounting_disposition: 'missing_usage_report',
    });
  }

  private async close(tx: LedgerTx, permit: PermitRow, state: StateRow, ending: Ending): Promise<void> {
    const { charge } = ending;
    const now = formatTime(tx.now);
    const digests = {
      provider_response_digest_v1: ending.providerDigest,
      client_response_digest_v1: ending.clientDigest,
    };
    const closure = signClosure(nodePrimitives, await this.keyring.signer('permit_binding_signing', tx.now), {
      permit_id: permit.id,
      execution_id: `exec_${permit.request_id}`,
      correlation_id: permit.request_id,
      provider: permit.provider,
      model: permit.model,
      closure_status: ending.status,
      status_code: ending.statusCode,
      provider_response_id: ending.providerResponseId,
      dispatch_request_digest_v1: permit.signed.canonical_payload.final_request_hash,
      ...digests,
      request_created_at: formatTime(permit.created_at),
      started_at: ending.startedAt && formatTime(ending.startedAt),
      completed_at: now,
      provider_response_received_at: ending.respondedAt && formatTime(ending.respondedAt),
      client_response_delivered_at: ending.clientDigest && now,
      closure_signed_at: now,
    });
    const event = {
      resource: { type: 'permit', id: permit.id },
      outcome: ending.status,
      severity: ending.status === 'closed' ? 'info' : 'warning',
    } as const;
    // These two stay adjacent: a verifier needs the first wherever an export holds the second.
    tx.append({
      ...event,
      type: 'execution.completed',
      payload: {
        permit_id: permit.id,
        request_id: permit.request_id,
        input_tokens: charge.inputTokens,
        output_tokens: charge.outputTokens,
        cost_micros: charge.costMicros,
        cost_is_estimate: charge.estimated,
        ...digests,
      },
    });
    tx.append({ ...event, type: 'permit.closed', payload: closure });
    tx.put(PERMIT_STATES, {
      ...state,
      status: 'closed',
      hold_expires_at: null,
      actual_input_tokens: charge.inputTokens,
      actual_output_tokens: charge.outputTokens,
      actual_cost_micros: charge.costMicros,
      cost_is_estimate: charge.estimated,
      accounting_disposition:
        charge.costMicros === null ? 'unpriced' : charge.estimated ? 'estimated' : 'metered',
      closure_status: ending.status,
      usage_reported_at: tx.now,
    });
  }
}
