import { Injectable } from '@nestjs/common';
import { canonicalJson, type SignedPermit } from '#evidence';
import {
  ARGUMENTS_NOT_JUDGED,
  NOTHING,
  keyMeters,
  outcomeOf,
  type Counter,
  type DecisionInput,
  type Verdict,
} from '#policy';
import { recount } from '../budgets/recount.js';
import { sequenceAt } from '../ledger/sequence-at.js';
import { Database, type TenantDb } from '../platform/database/database.js';
import type { PermitState } from '../platform/database/generated/client.js';
import type { BacktestRecord, BacktestRequest, Ruling } from './backtest.schemas.js';
import { compileDraft } from './drafts.js';
import { Simulation, type Fate } from './simulation.js';
import { draftWarnings } from './warnings.js';

const DEFAULT_SPAN_MS = 7 * 86_400_000;
/** Small, because live calls share the event loop while a page is being decided. */
const PAGE_ROWS = 200;

interface Recorded {
  signed: SignedPermit<DecisionInput>;
  verdict: Verdict;
  state: PermitState;
  sequence_number: bigint;
}

function fateOf({ state, signed }: Recorded): Fate | undefined {
  if (!state.held_at) return undefined;
  if (state.hold_expires_at) return {};
  const reported = state.usage_reported_at?.getTime();
  if (!reported)
    return { ending: { time: Date.parse(signed.canonical_payload.expires_at ?? ''), used: NOTHING } };
  const tokens = Number(state.actual_input_tokens) + Number(state.actual_output_tokens);
  return { ending: { time: reported, used: { usd_micros: Number(state.actual_cost_micros), tokens } } };
}

function toRuling(verdict: Verdict): Ruling {
  const { reason_code, message, source, constraints } = verdict;
  return {
    decision: outcomeOf(verdict),
    reason_code,
    message,
    policy_id: source?.policy_id ?? null,
    rule_index: source?.rule_index ?? null,
    max_output_tokens: constraints?.max_output_tokens ?? null,
  };
}

/** Decides one recorded permit again, and adds the result to the report. */
function tally(report: BacktestRecord, simulation: Simulation, permit: Recorded, maxChanges: number): void {
  const { resource_attributes_json: input, canonical_payload: claims } = permit.signed;
  const fate = fateOf(permit);
  const verdict = simulation.decide(input, fate);
  const committed = fate ? (fate.ending?.used.usd_micros ?? Number(permit.state.hold_micros)) : undefined;
  report.permits++;
  report.recorded_spend_usd_micros += committed ?? 0;

  if (verdict.reason_code === ARGUMENTS_NOT_JUDGED) {
    report.unjudged++;
    return;
  }

  const [from, to] = [outcomeOf(permit.verdict), outcomeOf(verdict)];
  if (from === to) {
    if (canonicalJson([verdict.constraints]) !== canonicalJson([permit.verdict.constraints]))
      report.constraints_changed++;
    return;
  }
  const spend = committed ?? verdict.estimated_cost_micros ?? 0;
  let transition = report.transitions.find((each) => each.from === from && each.to === to);
  if (!transition) report.transitions.push((transition = { from, to, permits: 0, spend_usd_micros: 0 }));
  transition.permits++;
  transition.spend_usd_micros += spend;
  report.changed++;
  report.changed_spend_usd_micros += spend;
  if (report.changes.length >= maxChanges) return;
  const { subject, provider, model } = input.facts;
  report.changes.push({
    permit_id: claims.permit_id,
    created_at: claims.issued_at,
    subject: { type: subject.type, id: subject.id },
    provider,
    model,
    spend_usd_micros: spend,
    recorded: toRuling(permit.verdict),
    draft: toRuling(verdict),
  });
}

const unjudgedWarning = (count: number) => ({
  path: 'unjudged',
  message: `${count} of the MCP calls could not be judged, and count as unchanged. The draft has a comparison on arguments that was not in force when they were made, and Keel keeps no arguments. To gather results, save the rule with "preview": true.`,
});

async function prepare(db: TenantDb, request: BacktestRequest, from: Date) {
  const { project_id, to = new Date('9999-12-31') } = request;
  const keyLimits = new Map(Object.entries(request.key_limits ?? {}));
  const drafted = await compileDraft(db, project_id, request);
  const named = [...drafted.meters, ...[...keyLimits.values()].flatMap((limits) => keyMeters(limits ?? {}))];
  const policy = { ...drafted, meters: [...new Map(named.map((meter) => [meter.id, meter])).values()] };
  const counters = new Map<string, Map<string, Counter>>();
  for (const meter of policy.meters)
    counters.set(meter.id, await recount(db, project_id, meter, from.getTime(), from.getTime()));
  return {
    simulation: new Simulation(policy, counters, keyLimits),
    warnings: await draftWarnings(db, project_id, request),
    first: await sequenceAt(db, project_id, from),
    end: await sequenceAt(db, project_id, to),
  };
}

/** Runs draft rules over recorded permits. It only reads, and takes no lock. */
@Injectable()
export class Backtests {
  constructor(private readonly database: Database) {}

  async run(request: BacktestRequest): Promise<BacktestRecord> {
    const { project_id, to, max_permits, max_changes } = request;
    const from = request.from ?? new Date(Math.max(0, (to?.getTime() ?? Date.now()) - DEFAULT_SPAN_MS));
    const { simulation, warnings, first, end } = await this.database.tenant(project_id, (db) =>
      prepare(db, request, from),
    );
    const report: BacktestRecord = {
      project_id,
      from: from.toISOString(),
      to: to?.toISOString() ?? null,
      warnings,
      permits: 0,
      truncated: false,
      unjudged: 0,
      changed: 0,
      changed_spend_usd_micros: 0,
      recorded_spend_usd_micros: 0,
      constraints_changed: 0,
      transitions: [],
      changes: [],
    };
    for await (const permit of this.recorded(project_id, first, end)) {
      report.truncated = report.permits === max_permits;
      if (report.truncated) break;
      tally(report, simulation, permit, max_changes);
    }
    if (report.unjudged > 0) warnings.push(unjudgedWarning(report.unjudged));
    return report;
  }

  private async *recorded(project_id: string, first: number, end: number): AsyncGenerator<Recorded> {
    for (let next = first; next < end;) {
      const page = (await this.database.tenant(project_id, (db) =>
        db.permit.findMany({
          where: { project_id, sequence_number: { gte: next, lt: end } },
          select: { signed: true, verdict: true, state: true, sequence_number: true },
          orderBy: { sequence_number: 'asc' },
          take: PAGE_ROWS,
        }),
      )) as unknown as Recorded[];
      yield* page;
      next = Number(page.at(-1)?.sequence_number ?? end) + 1;
    }
  }
}
