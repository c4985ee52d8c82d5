import { Injectable } from '@nestjs/common';
import type { ProjectCaller } from '../../identity/caller.js';
import type { PermitRow } from '../../permits/permit.js';
import { visibleTo } from '../../permits/ownership.js';
import { Database } from '../../platform/database/database.js';
import { notFound } from '../../platform/errors.js';
import type { GovernanceEvent, TimelineEvent } from './events.schemas.js';
import { findPermits, toEvents } from './governance-event.js';
import { entriesAbout, resourcesOfRequest } from './entries-about.js';

type Step = Pick<TimelineEvent, 'event_type' | 'source' | 'phase' | 'metadata'>;

const DECIDED = { allow: 'permit.allowed', deny: 'permit.denied', challenge: 'permit.challenged' };

/** One entry records a decision, and the permit says what led to it. */
function decisionSteps({ verdict, signed, parent_permit_id, policy_id }: PermitRow, payload: object): Step[] {
  const { firewall, kind: callKind } = signed.resource_attributes_json.facts;
  const { routing, final_request_hash } = signed.canonical_payload;
  const steps: Step[] = [];
  if (callKind !== 'tool' && (routing ?? final_request_hash))
    steps.push({
      event_type: 'routing.selected_model',
      source: 'execution_events',
      phase: 'routing',
      metadata: { ...routing },
    });
  if (firewall?.blocked) {
    const metadata = { rule_id: firewall.rule_id, field: firewall.field };
    steps.push({ event_type: 'firewall.blocked', source: 'execution_events', phase: 'firewall', metadata });
  }
  for (const kind of ['masked', 'recorded'] as const) {
    const metadata = { matches: firewall?.[kind] };
    if (metadata.matches)
      steps.push({ event_type: `firewall.${kind}`, source: 'execution_events', phase: 'firewall', metadata });
  }
  const metadata = {
    ...payload,
    message: verdict.message,
    constraints: verdict.constraints,
    policy_id,
    parent_permit_id,
  };
  return [...steps, { event_type: DECIDED[verdict.decision], source: 'permits', phase: 'permit', metadata }];
}

function stepsOf(
  { event_type, payload, outcome, resource_type }: GovernanceEvent,
  permit: PermitRow | undefined,
): Step[] {
  const step = (source: Step['source'], phase: Step['phase']) => [
    { event_type, source, phase, metadata: { outcome, ...payload } },
  ];
  if (resource_type === 'job') return step('jobs', 'queue');
  if (event_type === 'permit.evaluated' && permit) return decisionSteps(permit, payload);
  if (event_type === 'execution.completed') return step('execution_events', 'execution');
  return step(
    'permits',
    event_type === 'permit.closed' || event_type.startsWith('usage.') ? 'accounting' : 'permit',
  );
}

/** The end of a request is the end of its last attempt: an earlier one was followed by a fallback. */
function completion(events: GovernanceEvent[], permits: PermitRow[]): [GovernanceEvent, Step] | undefined {
  const [first, last] = [permits[0], permits.at(-1)];
  const ending = events.find(
    ({ permit_id, event_type }) =>
      permit_id === last?.id && ['permit.closed', 'usage.reported'].includes(event_type),
  );
  if (!first || !ending) return undefined;
  const metadata = {
    outcome: ending.outcome,
    duration_ms: Date.parse(ending.created_at) - first.created_at.getTime(),
  };
  return [
    ending,
    { event_type: 'request.completed', source: 'execution_events', phase: 'execution', metadata },
  ];
}

const sessionOf = (permit: PermitRow | undefined) =>
  permit?.signed.resource_attributes_json.session_id ?? null;
const distinct = (ids: (string | null)[]) => [...new Set(ids.filter((id) => id !== null))];

/** Tells a request's story from the chain. It stores nothing of its own, so it cannot disagree with an export. */
@Injectable()
export class Timelines {
  constructor(private readonly database: Database) {}

  async of(caller: ProjectCaller, request_id: string) {
    const project_id = caller.projectId;
    const { permits, chain } = await this.database.tenant(project_id, async (db) => {
      const permits = await findPermits(db, { ...visibleTo(caller), request_id });
      if (permits.length === 0) throw notFound('request');
      const sequence_number = { in: await entriesAbout(db, project_id, resourcesOfRequest(permits)) };
      const entries = await db.chainEntry.findMany({ where: { project_id, sequence_number } });
      return { permits: inChainOrder(permits), chain: inChainOrder(await toEvents(db, project_id, entries)) };
    });

    const permitOf = (event: GovernanceEvent) => permits.find(({ id }) => id === event.permit_id);
    const [ending, completed] = completion(chain, permits) ?? [];
    const events = chain.flatMap((event) =>
      [...stepsOf(event, permitOf(event)), ...(completed && event === ending ? [completed] : [])].map(
        (step): TimelineEvent => ({
          ...step,
          timestamp: event.created_at,
          provider: event.provider,
          model: event.model,
          permit_id: event.permit_id,
          request_id,
          job_id: event.resource_type === 'job' ? event.resource_id : null,
          session_id: sessionOf(permitOf(event)),
          metadata: { ...step.metadata, event_id: event.event_id },
        }),
      ),
    );
    return {
      project_id,
      request_id,
      permit_ids: permits.map(({ id }) => id),
      job_ids: distinct(events.map(({ job_id }) => job_id)),
      session_ids: distinct(permits.map(sessionOf)),
      events,
    };
  }
}

function inChainOrder<Row extends { sequence_number: number }>(rows: Row[]): Row[] {
  return rows.sort((a, b) => a.sequence_number - b.sequence_number);
}
