import { Inject, Injectable } from '@nestjs/common';
import type { z } from 'zod';
import type { JsonObject } from '#evidence';
import {
  below,
  evaluate,
  judgeArguments,
  metersFor,
  outcomeOf,
  scopeOf,
  toolDemand,
  trace,
  type DecisionInput,
} from '#policy';
import { priceList } from '../budgets/project-prices.js';
import { recount } from '../budgets/recount.js';
import type { KeyCaller, ProjectCaller } from '../identity/caller.js';
import { assertKeyInForce, keyFacts } from '../identity/key.js';
import { subjectOf } from '../identity/subject.js';
import type { LedgerTx } from '../ledger/batch.js';
import { Ledger } from '../ledger/ledger.js';
import type { RowRef, Table } from '../ledger/table.js';
import { Database } from '../platform/database/database.js';
import type { PermitIdempotencyKey } from '../platform/database/generated/client.js';
import { conflict, forbidden } from '../platform/errors.js';
import { NIL_UUID } from '../platform/ids.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { compileDraft, type Draft } from '../policies/drafts.js';
import { readKnownTool } from '../policies/known-servers.js';
import { draftWarnings } from '../policies/warnings.js';
import { delegationDepth, lapsedParent } from './ancestry.js';
import { Decisions, type PermitRequest } from './decisions.js';
import { readSituation, type Situation } from './holds.js';
import { confined, isOwn } from './ownership.js';
import { verdictFields } from './permit-reply.js';
import { demandOf, factsOf, fingerprintOf } from './permit-request.js';
import { loadPermit, type Permit } from './permit.js';
import type { DryRunRequest, NewPermit } from './permits.schemas.js';
import type { dryRunRecord } from './reply.schemas.js';
import { asToolCall, targetOf } from './trial-tool-call.js';

const IDEMPOTENCY_KEYS: Table<PermitIdempotencyKey> = {
  name: 'permit_idempotency_keys',
  key: 'key',
  appendOnly: true,
};

/** The permit that a request with this idempotency key has already been given, if there is one. */
async function earlierPermit(
  tx: LedgerTx,
  caller: ProjectCaller,
  body: NewPermit,
): Promise<Permit | undefined> {
  const used = body.idempotency_key && (await tx.get(IDEMPOTENCY_KEYS, body.idempotency_key));
  if (!used) return undefined;
  const permit = await loadPermit(tx, used.permit_id);
  const key = confined(caller);
  const hidden = key && !isOwn(key, permit);
  if (hidden || permit.signed.canonical_payload.request_fingerprint !== fingerprintOf(body))
    throw conflict('This idempotency_key was used for a different request. Use a new key.');
  return permit;
}

/** Permits for calls that the caller makes itself. */
@Injectable()
export class Permits {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly decisions: Decisions,
  ) {}

  create(caller: KeyCaller, requestId: string, body: NewPermit): Promise<Permit> {
    const { key, projectId: project_id } = caller;
    const idempotencyKey = body.idempotency_key ?? undefined;
    return this.ledger.withConfig(project_id, async (config) => {
      const request: PermitRequest = {
        requestId,
        surface: 'permits',
        facts: factsOf(
          body,
          await keyFacts(config, key, body.context ?? undefined),
          subjectOf(key, body.subject),
        ),
        demand: demandOf(body, await config.get(priceList)),
        fingerprint: fingerprintOf(body),
        parentPermitId: body.parent_permit_id ?? null,
        routing: body.resource.attributes.routing ?? null,
        holdSeconds: this.settings.KEEL_PERMIT_TTL_SECONDS,
        idempotencyKey,
        sessionId: body.session_id,
        customMetadata: body.custom_metadata ?? undefined,
      };
      if (!idempotencyKey) return this.decisions.decide(config, request);

      const once = async (tx: LedgerTx) => {
        tx.requireConfig(config);
        await assertKeyInForce(tx, request.facts);
        const earlier = await earlierPermit(tx, caller, body);
        if (earlier) return earlier;
        const permit = await this.decisions.decideWithin(tx, request);
        // Clients retry a throttle under the same key, and must then get a new decision.
        if (outcomeOf(permit.verdict) !== 'throttle')
          tx.put(IDEMPOTENCY_KEYS, { project_id, key: idempotencyKey, permit_id: permit.id });
        return permit;
      };
      const reads: RowRef[] = [
        ...(await this.decisions.reads(config, request)),
        [IDEMPOTENCY_KEYS, idempotencyKey],
      ];
      return this.ledger.submit(project_id, once, { reads });
    });
  }

  /** What `create` would answer now. Nothing is stored or held. */
  async dryRun(
    caller: ProjectCaller,
    { draft, key_id, arguments: args, ...body }: DryRunRequest,
  ): Promise<z.infer<typeof dryRunRecord>> {
    if (caller.kind === 'key' && (draft ?? key_id))
      throw forbidden('Only a user may give a draft or a key_id.');
    const { projectId: project_id } = caller;
    const key = caller.kind === 'key' ? caller.key : { project_id, id: key_id ?? NIL_UUID };
    const subject = caller.kind === 'key' ? subjectOf(caller.key, body.subject) : body.subject;
    const parentId = body.parent_permit_id ?? null;
    const call = args && (await this.toolCallIn(project_id, body, args));
    const { depth, situation, earlier } = await this.ledger.submit(project_id, async (tx) => {
      const stated = factsOf(body, await keyFacts(tx.config, key, body.context ?? undefined), subject);
      const depth = await delegationDepth(tx, parentId);
      const situation = call
        ? await readSituation(tx, asToolCall(stated, call), toolDemand(call.priceMicros))
        : await readSituation(tx, stated, demandOf(body, await tx.config.get(priceList)));
      situation.input.lapsed_parent = await lapsedParent(tx, undefined, parentId);
      return { depth, situation, earlier: call ? undefined : await earlierPermit(tx, caller, body) };
    });
    const { rules, input } = draft ? await this.underDraft(situation, draft) : situation;
    if (call) input.facts.argument_results = judgeArguments(rules, input.facts, args);
    const reused = draft ? undefined : earlier;
    const fields = reused
      ? verdictFields(reused.signed.resource_attributes_json, reused.verdict, reused)
      : verdictFields(input, evaluate(rules, input));
    return {
      ...fields,
      status:
        reused?.state.status ?? (fields.decision === 'challenge' ? 'awaiting_attestation' : 'evaluated'),
      delegation_depth: depth,
      routing: body.resource.attributes.routing ?? null,
      dry_run: true,
      project_id: caller.projectId,
      existing_permit_id: earlier?.id ?? null,
      replay_outcome: earlier ? 'would_reuse_existing' : 'fresh',
      trace: trace(rules, input),
      draft_warnings:
        draft &&
        below(
          'draft',
          await this.database.tenant(caller.projectId, (db) => draftWarnings(db, caller.projectId, draft)),
        ),
    };
  }

  private async toolCallIn(projectId: string, body: NewPermit, args: JsonObject) {
    const target = targetOf(body);
    return {
      target,
      args,
      ...(await this.database.tenant(projectId, (db) => readKnownTool(db, projectId, target))),
    };
  }

  /** A draft's new meters have no counters yet, so they are read as they would start. */
  private underDraft({ rules: inForce, input }: Situation, draft: Draft) {
    const { facts, time } = input;
    return this.database.tenant(facts.project_id, async (db) => {
      const rules = await compileDraft(db, facts.project_id, draft);
      const counters: DecisionInput['counters'] = { ...input.counters };
      const known = metersFor(inForce.meters, facts).map(({ id }) => id);
      for (const meter of metersFor(rules.meters, facts).filter(({ id }) => !known.includes(id)))
        counters[meter.id] =
          (await recount(db, facts.project_id, meter, time)).get(scopeOf(meter, facts)) ?? [];
      return { rules, input: { ...input, counters } };
    });
  }
}
