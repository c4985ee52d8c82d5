import { nodePrimitives } from '#evidence/node';
import { EMPTY_SNAPSHOT, Replay, compileSnapshot, keyMeters } from '#policy';
import { connected, sql } from './database.js';

const DAY = 86_400_000;

/** A project's rows as of one instant. */
function readProject(projectId, url) {
  return connected(async (client) => {
    await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ');
    const rows = async (text) => (await client.query(text, [projectId])).rows;
    const snapshots = await rows('SELECT hash, snapshot FROM policy_snapshots WHERE project_id = $1');
    return {
      snapshots: Object.fromEntries(snapshots.map(({ hash, snapshot }) => [hash, snapshot])),
      entries: await rows('SELECT * FROM chain_entries WHERE project_id = $1 ORDER BY sequence_number'),
      counters: await rows('SELECT * FROM counters WHERE project_id = $1'),
      permits: await rows(`SELECT signed, s.* FROM permits p JOIN permit_states s
        ON s.project_id = p.project_id AND s.permit_id = p.id WHERE p.project_id = $1`),
    };
  }, url);
}

/** Numbers the period that a time falls in. Written apart from the engine's arithmetic, to check it. */
function periodOf(window, time) {
  const date = new Date(time);
  const month = date.getUTCFullYear() * 12 + date.getUTCMonth();
  const day = Math.floor(time / DAY);
  if (window.endsWith('s')) return Math.floor(time / (parseInt(window) * 100));
  return (
    {
      total: 0,
      weekly: day - ((date.getUTCDay() + 6) % 7),
      monthly: month,
      quarterly: Math.floor(month / 3),
    }[window] ?? day
  );
}

function stillCounts(window, latest, now) {
  if (window.endsWith('s')) return now - latest < parseInt(window) * 1000;
  return periodOf(window, now) - periodOf(window, latest) <= (parseInt(window) || 0);
}

function scopeOf({ unit, per }, facts) {
  const named = {
    project: [],
    subject: [facts.subject.type, facts.subject.id],
    key: [facts.key_id],
    tool: [facts.attrs.server, facts.attrs.tool],
  }[per];
  const value = per.split('.').reduce((object, name) => object?.[name], facts);
  const parts = named ?? [typeof value === 'object' ? '' : value];
  const all = [...parts, ...(unit === 'repeats' ? [facts.similarity_digest] : [])];
  const escaped = (part = '') => String(part).replaceAll('%', '%25').replaceAll(':', '%3A');
  return [...all.slice(0, -1).map(escaped), all.at(-1)].join(':');
}

function amountsOf({ unit }, permit) {
  const open = permit.hold_expires_at !== null;
  if (unit === 'usd_micros')
    return [Number(permit.actual_cost_micros), open ? Number(permit.hold_micros) : 0];
  if (unit !== 'tokens') return [1, 0];
  return [
    Number(permit.actual_input_tokens) + Number(permit.actual_output_tokens),
    open ? Number(permit.hold_tokens) : 0,
  ];
}

/**
 * Works out every counter of a project again from its permits, and compares.
 * Gives `{ differences, compared, openHolds }`; `differences` is empty when all is well.
 *
 * @param url the database of a server that the test started
 */
export async function reconcileCounters(projectId, url = undefined) {
  const { snapshots, entries, counters, permits } = await readProject(projectId, url);
  const now = Math.max(Date.now(), entries.at(-1).created_at);
  const inForce = entries.findLast(({ event_type }) => event_type.startsWith('policy.'))?.payload_json
    .policy_snapshot_hash;
  const envelopes = {
    id: 'usd_micros/total/budget_envelope_id',
    unit: 'usd_micros',
    window: 'total',
    per: 'budget_envelope_id',
  };

  const buckets = new Map();
  const add = (side, meterId, scope, time, [spent, held]) => {
    const window = meterId.split('/')[1];
    const name = `${meterId} "${scope}" in period ${periodOf(window, time)}`;
    const bucket = buckets.get(name) ?? { name, window, latest: 0, stored: [0, 0], summed: [0, 0] };
    const sum = [bucket[side][0] + spent, bucket[side][1] + held];
    buckets.set(name, { ...bucket, latest: Math.max(bucket.latest, time), [side]: sum });
  };
  for (const { meter, scope, buckets: stored } of counters)
    for (const [latest, ...amounts] of stored) add('stored', meter, scope, latest, amounts);
  const { meters } = compileSnapshot(snapshots[inForce] ?? EMPTY_SNAPSHOT);
  for (const permit of permits.filter(({ held_at }) => held_at)) {
    const { facts } = permit.signed.resource_attributes_json;
    const derived = (facts.derived_keys ?? []).flatMap(({ limits = {} }, index) =>
      keyMeters(limits, index + 1),
    );
    for (const meter of [...(facts.budget_envelope_id ? [...meters, envelopes] : meters), ...derived]) {
      if (meter.unit !== 'repeats' || facts.similarity_digest)
        add('summed', meter.id, scopeOf(meter, facts), permit.held_at.getTime(), amountsOf(meter, permit));
    }
  }
  const live = [...buckets.values()].filter(({ window, latest }) => stillCounts(window, latest, now));
  return {
    differences: live.filter(({ stored, summed }) => stored.join() !== summed.join()),
    compared: live.length,
    openHolds: permits.filter(({ hold_expires_at }) => hold_expires_at).length,
  };
}

/** What a project's evidence gives a verifier: `{ snapshots, entries }`, each decision's entry with its `signed` permit. */
export async function readEvidence(projectId, url = undefined) {
  const { snapshots, entries, permits } = await readProject(projectId, url);
  const signed = new Map(permits.map((permit) => [permit.permit_id, permit.signed]));
  return {
    snapshots,
    entries: entries.map((entry) => ({
      ...entry,
      sequence_number: Number(entry.sequence_number),
      created_at: entry.created_at.toISOString(),
      signed: entry.event_type === 'permit.evaluated' ? signed.get(entry.resource_id) : undefined,
    })),
  };
}

/** Replays `readEvidence`'s result, and gives the summary. Throws at the first mismatch. */
export function replayEvidence({ snapshots, entries }) {
  const replay = new Replay(nodePrimitives, snapshots);
  for (const entry of entries) replay.follow(entry, entry.signed && replay.recompute(entry.signed));
  return replay.summary;
}

/** Makes the server drop what it has cached of a project, as any change to its configuration does. */
const reload = (project) => project.key('client');

/** Moves a project's clock forward, which works because its chain's time never goes back. */
export async function advanceClock(project, milliseconds) {
  await sql(
    `UPDATE chain_heads SET created_at = greatest(created_at, now()) + $2 * interval '1 millisecond' WHERE project_id = $1`,
    [project.id, milliseconds],
  );
  await reload(project);
}

/** Brings the deadlines of these permits' holds or reviews forward, so that the sweeper ends them. */
export async function makeOverdue(project, ...permitIds) {
  const overdue = (column) =>
    `${column} = CASE WHEN ${column} IS NOT NULL THEN now() - interval '1 second' END`;
  await sql(
    `UPDATE permit_states SET ${overdue('hold_expires_at')}, ${overdue('review_expires_at')}
     WHERE project_id = $1 AND permit_id = ANY($2)`,
    [project.id, permitIds],
  );
  await reload(project);
}
