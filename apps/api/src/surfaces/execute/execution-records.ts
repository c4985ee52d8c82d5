import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { CLOSURE_STATUSES } from '#evidence';
import type { ProjectCaller } from '../../identity/caller.js';
import type { RoutingRecord } from '../../models/routing/routing.js';
import { visibleTo } from '../../permits/ownership.js';
import { toPermitRecord } from '../../permits/permit-reply.js';
import { fromStored, type Permit } from '../../permits/permit.js';
import { permitRecord } from '../../permits/reply.schemas.js';
import { Database } from '../../platform/database/database.js';
import { notFound } from '../../platform/errors.js';
import { timestamp } from '../../platform/http/validation.js';
import { executionUsage, routingRecord } from './envelope.schemas.js';

const status = z.enum(['running', 'awaiting_approval', 'completed', 'denied', 'failed']);
const closure_status = z.enum(CLOSURE_STATUSES).nullable();

export const executionRecord = z
  .object({
    request_id: z.string(),
    permit: permitRecord.describe('Of the last attempt.'),
    routing: routingRecord.extend({
      attempts: z.array(
        z.object({ permit_id: z.uuid(), provider: z.string(), model: z.string(), status, closure_status }),
      ),
    }),
    queue: z.null().describe("A job's place in its queue is on GET /v1/jobs/{id}."),
    execution: z.object({
      id: z.string(),
      status,
      closure_status,
      started_at: timestamp,
      completed_at: timestamp.nullable(),
    }),
    usage: executionUsage.describe('Of all the attempts together.'),
  })
  .meta({ id: 'ExecutionRecord' });
type ExecutionRecord = z.infer<typeof executionRecord>;

function statusOf({ state }: Permit): z.infer<typeof status> {
  if (state.closure_status) return state.closure_status === 'closed' ? 'completed' : 'failed';
  if (state.status === 'dispatched' || state.status === 'attested') return 'running';
  return state.status === 'awaiting_attestation' ? 'awaiting_approval' : 'denied';
}

const outcomeOf = (permit: Permit) => ({
  status: statusOf(permit),
  closure_status: closure_status.parse(permit.state.closure_status),
});

function usageOf(attempts: Permit[]): ExecutionRecord['usage'] {
  const states = attempts.map(({ state }) => state);
  const total = (field: 'actual_input_tokens' | 'actual_output_tokens' | 'actual_cost_micros') =>
    states.reduce((sum, state) => sum + (state[field] ?? 0), 0);
  const unpriced = states.some((state) => state.accounting_disposition === 'unpriced');
  return {
    input_tokens: total('actual_input_tokens'),
    output_tokens: total('actual_output_tokens'),
    total_tokens: total('actual_input_tokens') + total('actual_output_tokens'),
    cost_usd_micros: unpriced ? null : total('actual_cost_micros'),
    estimated_final: states.some((state) => state.cost_is_estimate),
  };
}

/** What became of a call, read from its permits. No reply is kept. */
@Injectable()
export class ExecutionRecords {
  constructor(private readonly database: Database) {}

  /** @param id a request id, with or without `exec_` */
  async get(caller: ProjectCaller, id: string): Promise<ExecutionRecord> {
    const request_id = id.replace(/^exec_/, '');
    const stored = await this.database.tenant(caller.projectId, (db) =>
      db.permit.findMany({
        where: { ...visibleTo(caller), request_id, surface: { not: 'permits' } },
        include: { state: true },
      }),
    );
    const attempts = stored.map(fromStored).sort((a, b) => a.sequence_number - b.sequence_number);
    const [first, last] = [attempts[0], attempts.at(-1)];
    if (!first || !last) throw notFound('execution');
    const { alias, downgraded_from, ...routing } = last.signed.canonical_payload.routing as RoutingRecord;
    return {
      request_id,
      permit: toPermitRecord(last),
      routing: {
        ...routing,
        attempts: attempts.map((each) => ({
          permit_id: each.id,
          provider: each.provider,
          model: each.model,
          ...outcomeOf(each),
        })),
      },
      queue: null,
      execution: {
        id: `exec_${request_id}`,
        ...outcomeOf(last),
        started_at: first.created_at.toISOString(),
        completed_at: last.state.usage_reported_at?.toISOString() ?? null,
      },
      usage: usageOf(attempts),
    };
  }
}
