import { Injectable } from '@nestjs/common';
import { canonicalHash } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { findPrice } from '../budgets/prices.js';
import type { KeyCaller, ProjectCaller } from '../identity/caller.js';
import { subjectOf } from '../identity/subject.js';
import { Ledger } from '../ledger/ledger.js';
import { Database } from '../platform/database/database.js';
import { notFound } from '../platform/errors.js';
import { toPage } from '../platform/http/paging.js';
import { toAuditRecord } from './audit-record.js';
import { Decisions, type PermitRequest } from './decisions.js';
import { fromStored, type Permit } from './permit.js';
import type { NewPermit, PermitQuery } from './permits.schemas.js';

const UNREPORTED_HOLD_SECONDS = 15 * 60;

function toRecord(permit: Permit) {
  const record = toAuditRecord(permit);
  return {
    ...record,
    permit_id: permit.id,
    request_id: permit.request_id,
    reason_code: permit.verdict.reason_code,
    message: permit.verdict.message,
    actions: record.actions_json,
    constraints: record.constraints_json,
    closure_status: permit.state.closure_status,
    permit_decision: permit.signed,
  };
}

function toRequest({ key }: KeyCaller, requestId: string, body: NewPermit): PermitRequest {
  // `inputs` may hold prompt text, which stays out of evidence.
  const { inputs, ...attrs } = body.resource.attributes;
  const input = attrs.estimated_input_tokens ?? 0;
  const output = attrs.max_output_tokens_requested ?? attrs.estimated_output_tokens ?? null;
  return {
    requestId,
    surface: 'permits',
    facts: {
      project_id: key.project_id,
      key_id: key.id,
      provider: attrs.provider,
      model: attrs.model,
      budget_envelope_id: null,
      subject: subjectOf(key, body.subject),
      action: body.action,
      resource: { type: body.resource.type, id: body.resource.id },
      attrs: {
        ...attrs,
        estimated_input_tokens: input,
        estimated_output_tokens: attrs.estimated_output_tokens ?? output ?? 0,
      },
      context: body.context ?? {},
    },
    demand: {
      input_tokens: input,
      output_tokens: output,
      choices: 1,
      rates: findPrice(attrs.provider, attrs.model)?.ceiling(input) ?? null,
    },
    fingerprint: canonicalHash(nodePrimitives, body),
    parentPermitId: body.parent_permit_id ?? null,
    routing: null,
    holdSeconds: UNREPORTED_HOLD_SECONDS,
  };
}

/** An `agent` key reads only its own permits. */
function visibleTo(caller: ProjectCaller) {
  return {
    project_id: caller.projectId,
    key_id: caller.kind === 'key' && caller.key.scope === 'agent' ? caller.key.id : undefined,
  };
}

/** Permits for calls that the caller makes itself, and reading any permit back. */
@Injectable()
export class Permits {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly decisions: Decisions,
  ) {}

  async create(caller: KeyCaller, requestId: string, body: NewPermit) {
    return toRecord(
      await this.ledger.withConfig(caller.projectId, (config) =>
        this.decisions.decide(config, toRequest(caller, requestId, body)),
      ),
    );
  }

  async get(caller: ProjectCaller, id: string) {
    const stored = await this.database.tenant(caller.projectId, (db) =>
      db.permit.findFirst({ where: { ...visibleTo(caller), id }, include: { state: true } }),
    );
    if (!stored) throw notFound('permit');
    return toRecord(fromStored(stored));
  }

  async list(caller: ProjectCaller, { limit, cursor }: PermitQuery) {
    const where = { ...visibleTo(caller), sequence_number: { lt: cursor } };
    const stored = await this.database.tenant(caller.projectId, (db) =>
      db.permit.findMany({
        where,
        include: { state: true },
        orderBy: { sequence_number: 'desc' },
        take: limit + 1,
      }),
    );
    return toPage(stored.map(fromStored), limit, toRecord, (permit) => String(permit.sequence_number));
  }
}
