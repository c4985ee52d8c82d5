import type { JsonObject } from '../../canonical.js';
import { instantOf, objectOrEmpty } from '../values.js';

/** The filters that leave out no permit of their period. */
const PERIOD_FILTERS = new Set(['created_at_from', 'created_at_to', 'include_replay_evidence']);

/**
 * This project's own bundles promise more than the format does: each entry is listed once, each record has its
 * signed permit, and the chain reaches each record's last event.
 */
export function isOwnLayout(header: JsonObject): boolean {
  return header.layout === 'keel.lines/v1';
}

/** Whether the bundle promises to leave out nothing of its period. */
export function isUnfiltered(header: JsonObject): boolean {
  const filters = Object.keys(objectOrEmpty(header.filters));
  return isOwnLayout(header) && filters.every((filter) => PERIOD_FILTERS.has(filter));
}

/** Makes a test of whether the bundle promises a record for a decision made at some time. */
export function promisedPeriod(header: JsonObject): (time: unknown) => boolean {
  if (!isUnfiltered(header)) return () => false;
  const [from, to] = [instantOf(header.from), instantOf(header.to)];
  return (text) => {
    const time = instantOf(text);
    return time !== undefined && time >= (from ?? time) && (to === undefined || time < to);
  };
}
