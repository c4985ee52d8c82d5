import { digestOf, signedText } from '../../permits/permit-sql.js';
import { Prisma } from '../../platform/database/generated/client.js';
import { BINS_PER_DOUBLING } from './latency.js';
import { GRAINS } from './window.js';

/** Each is the status that a request's latest event gives it. */
export const REQUEST_STATUSES = [
  'allowed',
  'challenged',
  'denied',
  'completed',
  'errored',
  'cancelled',
  'expired',
] as const;

/** The columns of a cell that add up, and what a row of `changes` adds to each. */
const MEASURES = Object.entries({
  spend_usd_micros: 'cost',
  estimated_spend_usd_micros: "CASE WHEN charge->>'cost_is_estimate' = 'true' THEN cost END",
  input_tokens: "(charge->>'input_tokens')::numeric",
  output_tokens: "(charge->>'output_tokens')::numeric",
  unpriced_count: '(charge IS NOT NULL AND cost IS NULL)::int',
  cache_hit_count: "(status = 'completed' AND charge->>'cached_from_permit_id' IS NOT NULL)::int",
  cache_savings_usd_micros: 'saved',
  allow_count: "(decision = 'allow')::int",
  deny_count: "(decision = 'deny')::int",
  challenge_count: "(decision = 'challenge')::int",
  request_count: 'requests',
  ...Object.fromEntries(REQUEST_STATUSES.map((status) => [status, `requests * (status = '${status}')::int`])),
});

const eachMeasure = (render: (name: string, added: string) => string) =>
  Prisma.raw(MEASURES.map(([name, added]) => render(name, added)).join(', '));

/** What tells a bucket's cells apart, beside the subject. */
const OTHER_DIMENSIONS = Prisma.raw('provider, model, reason, cause, team, milliseconds');

const TEAM = Prisma.sql`nullif(${signedText('facts', 'context', 'team')}, '')`;

/** The middle of the bin that a time falls in. */
const BINNED = Prisma.raw(
  `round(2 ^ (round(ln(greatest(taken::float8, 1)) / ln(2) * ${BINS_PER_DOUBLING}) / ${BINS_PER_DOUBLING}))::int`,
);

/**
 * Adds the chain entries after `after`, up to and including `upTo`, to a project's rollups.
 *
 * Permits and charges only ever add. A request counts once, in the status and minute of its latest event,
 * so a later event also takes it out of the cell where it was.
 */
export function rollUp(projectId: string, after: bigint, upTo: bigint): Prisma.Sql {
  const project = Prisma.sql`${projectId}::uuid`;
  // The LIMITs keep each join a lookup by key, whatever the planner believes about the tables' sizes.
  return Prisma.sql`
    WITH entries AS MATERIALIZED (
      SELECT sequence_number, resource_id::uuid AS permit_id, outcome, event_type,
        date_bin('1 minute', created_at, 'epoch') AS minute,
        CASE WHEN event_type = 'permit.evaluated' THEN outcome END AS decision,
        CASE WHEN event_type IN ('execution.completed', 'usage.reported') THEN payload_json::jsonb END AS charge,
        CASE WHEN outcome <> 'allow' AND event_type IN ('permit.evaluated', 'permit.challenge_rejected')
          THEN coalesce(payload_json->>'reason_code', event_type) END AS reason_code,
        CASE event_type
          WHEN 'permit.evaluated' THEN
            CASE outcome WHEN 'allow' THEN 'allowed' WHEN 'challenge' THEN 'challenged' ELSE 'denied' END
          WHEN 'execution.completed' THEN
            CASE outcome WHEN 'closed' THEN 'completed' WHEN 'client_disconnected' THEN 'cancelled' ELSE 'errored' END
          WHEN 'usage.reported' THEN 'completed'
          WHEN 'permit.challenge_approved' THEN 'allowed'
          WHEN 'permit.challenge_rejected' THEN 'denied'
          WHEN 'permit.revoked' THEN 'cancelled'
          WHEN 'permit.expired' THEN 'expired'
        END AS status
      FROM chain_entries
      WHERE project_id = ${project} AND sequence_number > ${after} AND sequence_number <= ${upTo}
        AND event_type IN ('permit.evaluated', 'execution.completed', 'usage.reported', 'permit.challenge_approved',
          'permit.challenge_rejected', 'permit.revoked', 'permit.expired')
    ), events AS (
      SELECT e.*, p.*,
        CASE status WHEN 'denied' THEN reason_code WHEN 'errored' THEN outcome END AS reason,
        CASE status WHEN 'errored' THEN coalesce(charge->>'failure_cause', 'unrecorded') END AS cause,
        sequence_number = max(sequence_number) OVER (PARTITION BY request_id COLLATE "C") AS is_latest
      FROM entries e, LATERAL (
        SELECT request_id, subject_type, subject_id, ${TEAM} AS team, provider, model,
          CASE WHEN provider = 'mcp' THEN ${signedText('facts', 'kind')} END AS kind,
          ${signedText('session_id')} AS session_id, nullif(idempotency_key, 'idem_' || id) AS idempotency_key
        FROM (
          -- As text, the signed permit is fetched once for both of its uses.
          SELECT id, request_id, idempotency_key, subject_type, subject_id, provider, model, signed::text AS signed
          FROM permits WHERE project_id = ${project} AND id = e.permit_id LIMIT 1
        ) permit
      ) p
    ), changes AS (
      SELECT minute, subject_type, subject_id, team, provider, model, status, reason, cause,
        is_latest::int AS requests, decision, charge, (charge->>'cost_micros')::numeric AS cost,
        CASE WHEN status = 'completed' AND charge->>'cached_from_permit_id' IS NOT NULL THEN (
          SELECT actual_cost_micros FROM permit_states
          WHERE project_id = ${project} AND permit_id = (charge->>'cached_from_permit_id')::uuid
        ) END AS saved
      FROM events
      UNION ALL
      SELECT was.minute, p.*, was.status, was.reason, was.cause, -1, NULL, NULL, NULL, NULL
      FROM events e, LATERAL (
        SELECT * FROM rollup_requests WHERE project_id = ${project} AND request_id = e.request_id LIMIT 1
      ) was, LATERAL (
        SELECT subject_type, subject_id, ${TEAM}, provider, model FROM permits
        WHERE project_id = ${project} AND id = was.permit_id LIMIT 1
      ) p
      WHERE e.is_latest
    ), minutes AS (
      SELECT minute, subject_type, subject_id, team, provider, model, reason, cause, NULL::int AS milliseconds,
        CASE WHEN GROUPING(subject_id) = 1 THEN 'models' WHEN GROUPING(model) = 1 THEN 'subjects' ELSE 'detail' END AS slice,
        ${eachMeasure((name, added) => `coalesce(sum(${added}), 0) AS ${name}`)}
      FROM changes
      GROUP BY minute, CUBE ((subject_type, subject_id, team), (provider, model, reason, cause))
      HAVING GROUPING(subject_id) = 0 OR GROUPING(model) = 0
      UNION ALL
      SELECT minute, NULL, NULL, NULL, NULL, NULL, NULL, NULL, ${BINNED}, slice,
        ${eachMeasure((name) => (name === 'request_count' ? 'sum(calls)' : '0'))}
      FROM (
        SELECT minute, slice, charge->>(slice || '_ms') AS taken, count(*) AS calls
        FROM events, unnest(ARRAY['duration', 'first_token']) slice
        WHERE event_type = 'execution.completed' AND status = 'completed' AND charge->>'cached_from_permit_id' IS NULL
          AND kind IS NULL -- a tool's time says nothing of a model's
        GROUP BY minute, slice, taken
      ) times
      WHERE taken IS NOT NULL
      GROUP BY minute, slice, ${BINNED}
    ), counted AS (
      INSERT INTO rollup_requests (project_id, request_id, permit_id, minute, status, reason, cause,
        session_digest, idempotency_digest)
      SELECT ${project}, request_id, permit_id, minute, status, reason, cause,
        CASE WHEN session_id IS NOT NULL THEN ${digestOf(Prisma.sql`session_id`)} END,
        CASE WHEN idempotency_key IS NOT NULL THEN ${digestOf(Prisma.sql`idempotency_key`)} END
      FROM events WHERE is_latest
      ON CONFLICT (project_id, request_id) DO UPDATE SET permit_id = EXCLUDED.permit_id, minute = EXCLUDED.minute,
        status = EXCLUDED.status, reason = EXCLUDED.reason, cause = EXCLUDED.cause
    )
    INSERT INTO rollup_cells AS stored (project_id, slice, grain, bucket, subject_digest, model_digest,
      subject_type, subject_id, ${OTHER_DIMENSIONS}, ${eachMeasure((name) => name)})
    SELECT ${project}, slice, grain, bucket,
      ${digestOf(Prisma.sql`subject_type, subject_id`)}, ${digestOf(OTHER_DIMENSIONS)},
      subject_type, subject_id, ${OTHER_DIMENSIONS}, ${eachMeasure((name) => `sum(${name})`)}
    FROM minutes, unnest(${Object.values(GRAINS)}::int[]) grain,
      date_bin(make_interval(secs => grain), minute, 'epoch') bucket
    WHERE slice <> 'subjects' OR grain > ${GRAINS.minute}
    GROUP BY slice, grain, bucket, subject_type, subject_id, ${OTHER_DIMENSIONS}
    ORDER BY slice, grain, bucket -- so that cells which are read together lie together
    ON CONFLICT (project_id, slice, grain, bucket, subject_digest, model_digest) DO UPDATE SET
      ${eachMeasure((name) => `${name} = stored.${name} + EXCLUDED.${name}`)}`;
}
