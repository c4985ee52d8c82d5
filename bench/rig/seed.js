// Fills a project with a month of history, by copying a few real calls in SQL.
//
// Every row and index entry of a real call is there. To save time, only the newest keep their whole JSON;
// older ones keep what the rollups read. Hashes and signatures are copies, so this history does not verify.
import { chatRequest, MODELS } from './project.js';

const CALLS_PER_COPY = 20;
const SUBJECTS = 1000;
const DAYS = 30;
/** Permits keep their whole JSON if they are of the last few days, or among this many of the newest. */
export const WHOLE_DAYS = 3;
const WHOLE_PERMITS = 100_000;

/** Nineteen calls to several models, and one that is denied. */
async function makeOriginals({ url, headers }) {
  for (let index = 0; index < CALLS_PER_COPY; index++) {
    const [model, status] = index === 0 ? ['gpt-4-turbo', 403] : [MODELS[index % MODELS.length], 200];
    const response = await fetch(url, { method: 'POST', headers, body: chatRequest({ model }) });
    const text = await response.text();
    if (response.status !== status) throw new Error(`A call to ${model} got ${response.status}: ${text}`);
  }
}

/** The statements that put `copies` copies of entries `after + 1` to `last` in their place. */
function copying({ after, last, copies }) {
  const step = Math.floor((DAYS * 86_400_000) / copies);
  const start = Date.now() - DAYS * 86_400_000;
  // `p.sequence_number` names a row's original permit. Ids ascend with time, as real ones do.
  const time = `${start} + copy * ${step}::bigint`;
  const id = `(lpad(to_hex(${time}), 12, '0') || lpad(to_hex(p.sequence_number), 20, '0'))`;
  const at = `to_timestamp((${time})::float8 / 1000)`;
  const shift = `copy * ${last - after}::bigint`;
  const whole = `copy >= ${copies - Math.max(WHOLE_PERMITS / CALLS_PER_COPY, Math.ceil((copies * WHOLE_DAYS) / DAYS))}`;
  // OFFSET 0 keeps the loop in this order, so that rows are stored as they would have arrived.
  const each = (originals, row) =>
    `SELECT r.* FROM generate_series(0, ${copies - 1}) copy, LATERAL (SELECT ${row} FROM ${originals} OFFSET 0) r`;
  return [
    `TRUNCATE chain_entries;
    INSERT INTO chain_entries SELECT * FROM original_entries WHERE sequence_number <= ${after};
    UPDATE chain_entries SET created_at = to_timestamp(${start} / 1000.0);
    CREATE TEMPORARY TABLE linked AS SELECT e.*, p.sequence_number AS decided, (
        SELECT coalesce(json_object_agg(key, value), '{}') FROM json_each(payload_json)
        WHERE key IN ('reason_code', 'cost_micros', 'cost_is_estimate', 'input_tokens', 'output_tokens', 'duration_ms')
      ) AS brief
      FROM original_entries e JOIN original_permits p ON p.id::text = e.resource_id ORDER BY e.sequence_number;
    INSERT INTO chain_entries (project_id, sequence_number, event_id, event_type, resource_type, resource_id,
      outcome, severity, created_at, prev_hash, record_hash, payload_json)
    ${each(
      'linked o, LATERAL (SELECT o.decided AS sequence_number) p',
      `project_id, o.sequence_number + ${shift}, event_id, event_type, resource_type, ${id}::uuid::text, outcome,
      severity, ${at}, prev_hash, record_hash, CASE WHEN ${whole} THEN payload_json ELSE brief END`,
    )}`,

    `TRUNCATE permits, permit_states;
    INSERT INTO permits (project_id, id, sequence_number, created_at, request_id, surface, idempotency_key,
      delegation_depth, key_id, subject_type, subject_id, action_name, provider, model, policy_id, verdict, signed)
    ${each(
      'original_permits p',
      `project_id, ${id}::uuid, sequence_number + ${shift}, ${at}, 'req_' || ${id}, surface, 'idem_' || ${id}::uuid,
      delegation_depth, key_id, 'user', 'user-' || floor(random() * ${SUBJECTS}), action_name, provider, model,
      policy_id, CASE WHEN ${whole} THEN verdict ELSE '{}' END, CASE WHEN ${whole} THEN signed ELSE '{}' END`,
    )};
    CREATE TEMPORARY TABLE linked AS SELECT s.*, p.sequence_number
      FROM original_states s JOIN original_permits p ON p.id = s.permit_id ORDER BY p.sequence_number;
    INSERT INTO permit_states (project_id, permit_id, last_sequence_number, held_at, usage_reported_at, decision,
      status, hold_micros, hold_tokens, actual_input_tokens, actual_output_tokens, actual_cost_micros,
      cost_is_estimate, accounting_disposition, closure_status)
    ${each(
      'linked p',
      `project_id, ${id}::uuid, last_sequence_number + ${shift}, CASE WHEN held_at IS NOT NULL THEN ${at} END,
      CASE WHEN usage_reported_at IS NOT NULL THEN ${at} END, decision, status, hold_micros, hold_tokens,
      actual_input_tokens, actual_output_tokens, actual_cost_micros, cost_is_estimate, accounting_disposition,
      closure_status`,
    )}`,
  ];
}

/** Gives a new project about `permits` permits, and leaves the server stopped. */
export async function seed(installation, project, permits) {
  const after = await project.head();
  await makeOriginals(project.target());
  const last = await project.head();
  const copies = Math.ceil(permits / CALLS_PER_COPY);

  // For the load alone: a table that is emptied and filled in one transaction then needs no write-ahead log.
  await installation.sql('ALTER SYSTEM SET max_wal_senders = 0');
  await installation.sql('ALTER SYSTEM SET wal_level = minimal');
  await installation.server.stop();
  await installation.withPostgres(async () => {
    await installation.sql(`CREATE TABLE original_entries AS TABLE chain_entries;
      CREATE TABLE original_permits AS SELECT * FROM permits ORDER BY sequence_number;
      CREATE TABLE original_states AS TABLE permit_states`);
    await Promise.all(copying({ after, last, copies }).map((statements) => installation.sql(statements)));
    await installation.sql(`DROP TABLE original_entries, original_permits, original_states;
      TRUNCATE rollup_cursors, rollup_requests, rollup_cells;
      UPDATE chain_heads SET sequence_number = ${after + copies * (last - after)} WHERE project_id = '${project.id}'`);
    // A month of traffic would have had this done by autovacuum, which would otherwise start in mid-measurement.
    await Promise.all(
      ['chain_entries', 'permits, permit_states'].map((tables) =>
        installation.sql(`VACUUM ANALYZE ${tables}`),
      ),
    );
    await installation.sql('ALTER SYSTEM RESET ALL');
  });
}
