import { Injectable } from '@nestjs/common';
import type { z } from 'zod';
import { canonicalHash } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { formatDollars } from '#policy';
import { NO_USAGE } from '../../budgets/prices.js';
import { priceList } from '../../budgets/project-prices.js';
import { actorOf, type ProjectCaller } from '../../identity/caller.js';
import type { LedgerTx } from '../../ledger/batch.js';
import { Ledger } from '../../ledger/ledger.js';
import { conflict, forbidden, invalidRequest } from '../../platform/errors.js';
import { totalTokens } from '../audit-record.js';
import { settleHold, type Charge } from '../holds.js';
import { assertMayClose } from '../ownership.js';
import {
  advance,
  isManaged,
  withPermit,
  type Permit,
  type UsageReport,
  type Verification,
} from '../permit.js';
import { callbackKeyById, isSignedBy } from './callback-keys.js';
import type {
  Proof,
  UsageReportInput,
  UsageReview,
  usageRecord,
  usageReviewRecord,
} from './usage.schemas.js';

/** The figures of a report that a callback's signature covers. The cost is null if none was sent. */
type Figures = { actual_input_tokens: number; actual_output_tokens: number; cost_usd_micros: number | null };

export function toUsageRecord({ id, project_id, state }: Permit): z.infer<typeof usageRecord> {
  const { usage_report: report, usage_reported_at } = state;
  const summarise = ({ method, status, updated_at }: Verification) => ({ method, status, updated_at });
  return {
    ok: true,
    usage_recorded: usage_reported_at !== null,
    permit_id: id,
    project_id,
    status: state.status,
    usage_reported_at: usage_reported_at?.toISOString() ?? null,
    actual_input_tokens: state.actual_input_tokens,
    actual_output_tokens: state.actual_output_tokens,
    actual_total_tokens: totalTokens(state),
    actual_cost_usd_micros: state.actual_cost_micros,
    actual_usage_json: report?.details ?? null,
    usage_source:
      usage_reported_at && (report ? 'caller_report' : state.cost_is_estimate ? 'estimate' : 'provider'),
    usage_verification: report && summarise(report.verification),
  };
}

function figuresOf(report: UsageReportInput): Figures {
  const input = report.actual_input_tokens ?? report.usage?.input_tokens;
  const output = report.actual_output_tokens ?? report.usage?.output_tokens;
  const { actual_total_tokens: total, cost_usd, cost_usd_micros } = report;
  const cost = cost_usd_micros ?? cost_usd ?? null;
  if ((input ?? output ?? total ?? cost) == null)
    throw invalidRequest('actual_input_tokens', 'is required, unless a cost is given');
  if (cost !== (cost_usd ?? cost))
    throw invalidRequest('cost_usd', 'differs from cost_usd_micros. Send only one.');
  const counted = (input ?? 0) + (output ?? 0);
  if ((total ?? counted) < counted)
    throw invalidRequest('actual_total_tokens', 'is less than input and output together');
  const actual_input_tokens = input ?? (output == null ? 0 : (total ?? output) - output);
  return {
    actual_input_tokens,
    actual_output_tokens: (total ?? counted) - actual_input_tokens,
    cost_usd_micros: cost,
  };
}

function assertComplete(proof: Proof, at: string): void {
  const needed: (keyof Proof)[] =
    proof.method === 'signed_callback'
      ? ['signature', 'signature_key_id', 'signed_at']
      : ['provider_request_id', proof.receipt_json ? 'receipt_json' : 'receipt_sha256'];
  const missing = needed.find((field) => !proof[field]);
  if (missing) throw invalidRequest(at + missing, `is required for ${proof.method}`);
}

/** Whether a registered key signed these figures. A key that is not registered proves nothing either way. */
async function isAuthentic(
  tx: LedgerTx,
  { id, project_id }: Permit,
  figures: Figures,
  proof: Proof,
  at: string,
) {
  assertComplete(proof, at);
  const key =
    proof.method === 'signed_callback' &&
    (await tx.config.get(callbackKeyById, proof.signature_key_id ?? ''));
  if (!key) return false;
  if (key.revoked_at) throw invalidRequest(`${at}signature_key_id`, 'names a key that has been revoked');
  if (
    isSignedBy(
      key,
      { project_id, permit_id: id, ...figures, signed_at: proof.signed_at },
      proof.signature ?? '',
    )
  )
    return true;
  throw invalidRequest(
    `${at}signature`,
    `was not made by ${key.key_id} over this permit, these figures and signed_at`,
  );
}

function toVerification(
  { method, receipt_json, ...material }: Proof,
  status: Verification['status'],
  now: Date,
): Verification {
  const receipt_sha256 =
    material.receipt_sha256 ?? (receipt_json && canonicalHash(nodePrimitives, receipt_json));
  return { method, status, updated_at: now.toISOString(), material: { ...material, receipt_sha256 } };
}

const describeVerification = ({ method, status, material }: Verification) => ({
  verification_method: method,
  verification_status: status,
  verification_hash: canonicalHash(nodePrimitives, material),
});

async function chargeOf(
  tx: LedgerTx,
  permit: Permit,
  report: UsageReportInput,
  figures: Figures,
): Promise<Charge> {
  const { actual_input_tokens: input, actual_output_tokens: output } = figures;
  const prices = await tx.config.get(priceList);
  const price =
    prices.find(report.provider ?? permit.provider, report.model ?? permit.model) ??
    prices.find(permit.provider, permit.model);
  const costMicros = figures.cost_usd_micros ?? price?.cost({ ...NO_USAGE, input, output }) ?? null;
  return { inputTokens: input, outputTokens: output, costMicros, estimated: false };
}

/** Or a key with a small budget could use up its project's with one false report. */
function assertCredible(caller: ProjectCaller, { signed }: Permit, { costMicros }: Charge): void {
  if (caller.kind !== 'key' || caller.key.scope !== 'agent') return;
  const { key_limits, facts } = signed.resource_attributes_json;
  const limits = [key_limits, ...(facts.derived_keys ?? []).map((each) => each.limits)];
  const least = Math.min(
    ...limits.flatMap((each) => each?.budgets ?? []).map(({ cap_micros }) => cap_micros),
  );
  if ((costMicros ?? 0) > least)
    throw forbidden(
      `This cost is above the key's whole budget of ${formatDollars(least)}. Report it with an admin key.`,
    );
}

/** Closes out the permits of calls that callers make themselves. */
@Injectable()
export class UsageReports {
  constructor(private readonly ledger: Ledger) {}

  /** The call was made whatever became of its permit, so a report after expiry or revocation is still charged. */
  report(caller: ProjectCaller, id: string, input: UsageReportInput) {
    const { verification: proof, usage_idempotency_key, provider, model, usage_metrics, metadata } = input;
    if (proof.method !== 'provider_receipt' && proof.method !== 'signed_callback')
      throw invalidRequest(
        'verification.method',
        'must be provider_receipt or signed_callback to close a permit out',
      );
    const figures = figuresOf(input);
    const fingerprint = canonicalHash(nodePrimitives, input);
    return withPermit(this.ledger, caller.projectId, id, async (tx, permit) => {
      assertMayClose(caller, permit);
      const { usage_report: earlier, held_at, status } = permit.state;
      if (earlier?.fingerprint === fingerprint) return toUsageRecord(permit);
      if (earlier) throw conflict('Different usage has already been reported for this permit.');
      if (isManaged(permit)) throw conflict("Keel makes this permit's call, and records its usage itself.");
      if (!held_at) throw conflict('This permit was not allowed, so it has no usage.');

      const authentic = await isAuthentic(tx, permit, figures, proof, 'verification.');
      const verification = toVerification(proof, authentic ? 'verified' : 'pending', tx.now);
      const usage_report: UsageReport = {
        fingerprint,
        details: { ...figures, provider, model, usage_idempotency_key, usage_metrics, metadata },
        verification,
      };
      const charge = await chargeOf(tx, permit, input, figures);
      assertCredible(caller, permit, charge);
      const settled = await settleHold(tx, permit, charge);
      const revoked = status === 'revoked';
      const payload = { ...actorOf(caller), ...settled.payload, ...describeVerification(verification) };
      const reported = advance(
        tx,
        permit,
        { type: 'usage.reported', severity: revoked ? 'critical' : 'info', payload },
        {
          ...settled.changes,
          status: revoked ? status : 'completed',
          accounting_disposition: charge.costMicros === null ? 'unpriced' : 'reported',
          usage_report,
        },
      );
      return toUsageRecord(reported.permit);
    });
  }

  /** Records an administrator's finding about a report. A callback is `verified` only by its signature. */
  review(caller: ProjectCaller, id: string, input: UsageReview): Promise<z.infer<typeof usageReviewRecord>> {
    return withPermit(this.ledger, caller.projectId, id, async (tx, permit) => {
      const { usage_report: report } = permit.state;
      if (!report) throw conflict('No usage has been reported for this permit.');
      const { status: claimed, ...proof } = input;
      const { actual_input_tokens, actual_output_tokens, cost_usd_micros } = report.details as Figures;
      const figures = { actual_input_tokens, actual_output_tokens, cost_usd_micros };
      const unproven =
        claimed === 'verified' &&
        proof.method === 'signed_callback' &&
        !(await isAuthentic(tx, permit, figures, proof, ''));
      const status = unproven ? 'pending' : claimed;
      const verification = toVerification(proof, status, tx.now);
      const payload = { ...actorOf(caller), ...describeVerification(verification) };
      const event = {
        type: 'usage.verified',
        outcome: status,
        severity: status === 'rejected' ? 'warning' : 'info',
        payload,
      } as const;
      const { entry } = advance(tx, permit, event, { usage_report: { ...report, verification } });
      const { updated_at } = verification;
      const made = {
        id: entry.event_id,
        permit_id: id,
        project_id: permit.project_id,
        created_at: updated_at,
      };
      return { ...input, ...made, status, verified_at: status === 'verified' ? updated_at : null };
    });
  }
}
