import { Injectable } from '@nestjs/common';
import type { Verdict } from '#policy';
import { Freshness } from '../../calls/freshness.js';
import { permitRequestFor } from '../../calls/permit-request.js';
import type { LedgerTx } from '../../ledger/batch.js';
import { Ledger } from '../../ledger/ledger.js';
import { Decisions, describeVerdict, type PermitRequest } from '../../permits/decisions.js';
import { newId } from '../../platform/ids.js';
import { toDecisionRecord } from './decision-record.js';
import type { ToolCall } from './tool-requests.js';
import type { DecisionRecord } from './tool-routes.schemas.js';

/** Takes a verdict out of a decision before anything is held or signed. */
class Withdrawn extends Error {
  constructor(readonly verdict: Verdict) {
    super();
  }
}

/** Says what a tool call would get. It gives no permit and uses no limit, and the chain records that it was asked. */
@Injectable()
export class ToolDecisions {
  constructor(
    private readonly ledger: Ledger,
    private readonly decisions: Decisions,
    private readonly freshness: Freshness,
  ) {}

  async decide({ call, target }: ToolCall): Promise<DecisionRecord> {
    const { key, requestId, parentPermitId } = call.origin;
    await this.freshness.check(call.origin);
    return this.ledger.withConfig(key.project_id, async (config) => {
      const request = permitRequestFor(call, await call.inspect(config), parentPermitId);
      const { facts } = request;
      return this.ledger.submit(key.project_id, async (tx) => {
        tx.requireConfig(config);
        const verdict = await this.verdictOn(tx, request);
        const record = { id: newId(), kind: 'mcp_decision' as const };
        const { record_hash } = tx.append({
          type: 'mcp_decision.evaluated',
          resource: { type: record.kind, id: record.id },
          outcome: verdict.decision,
          payload: {
            request_id: requestId,
            actor_type: 'api_key',
            actor_id: key.id,
            server: target.server,
            tool: target.name,
            arguments_digest: facts.attrs.arguments_digest,
            definition_digest: facts.attrs.definition_digest ?? null,
            ...describeVerdict(verdict),
          },
        });
        return toDecisionRecord(target, {
          record,
          requestId,
          facts,
          verdict,
          traceHash: record_hash,
          at: tx.now,
        });
      });
    });
  }

  private async verdictOn(tx: LedgerTx, request: PermitRequest): Promise<Verdict> {
    const inspectVerdict = (verdict: Verdict) => {
      throw new Withdrawn(verdict);
    };
    try {
      return (await this.decisions.decideWithin(tx, { ...request, inspectVerdict })).verdict;
    } catch (error) {
      if (error instanceof Withdrawn) return error.verdict;
      throw error;
    }
  }
}
