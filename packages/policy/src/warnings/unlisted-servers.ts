// A server that has never answered may have any tool, so a name that the others lack need not be a mistake.
import { nearest } from '../authoring.js';
import { quoted, type Surroundings } from './surroundings.js';

const MOST_NAMED = 3;

export const serversInReach = (known: Surroundings) =>
  known.serversInReach ?? [...(known.servers?.keys() ?? [])];

/** The servers in reach whose definitions are not known. */
export const unlistedServers = (known: Surroundings) =>
  serversInReach(known).filter((slug) => !known.servers?.get(slug));

/** The name that `name` is likely to be a misspelling of. */
export function nearMiss(name: string, names: Iterable<string>): string | undefined {
  // A policy may hold a thousand names, and a project thousands of tools, so only likely ones are measured.
  const isLikely = (each: string) =>
    Math.abs(each.length - name.length) <= 3 && each[0]?.toLowerCase() === name[0]?.toLowerCase();
  return nearest(name, [...names].filter(isLikely));
}

/** A warning that no known definition has a name, as far as it can be given while some are not known. */
export function despiteUnlisted(
  problem: string,
  { what, isNearMiss }: { what: 'tool' | 'prompt'; isNearMiss: boolean },
  known: Surroundings,
): string | undefined {
  const unlisted = unlistedServers(known);
  if (unlisted.length === 0) return problem;
  const namesOnlyThose = unlisted.length === known.serversInReach?.length;
  if (namesOnlyThose || (!isNearMiss && unlisted.some((slug) => known.serversBeingAdded?.has(slug))))
    return undefined;
  const more = unlisted.length > MOST_NAMED ? ` and ${unlisted.length - MOST_NAMED} more` : '';
  return `${problem} The ${what}s of ${unlisted.slice(0, MOST_NAMED).map(quoted).join(', ')}${more} are not known yet.`;
}
