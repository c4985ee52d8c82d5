// How what a server offers differs from its pins, and which of that is to be recorded now.
import { isDeepStrictEqual } from 'node:util';
import type { McpServer } from '../../platform/database/generated/client.js';
import type { Definition } from './definition.js';
import type { Offer } from './offer.js';
import { statusOf, type PinDigests } from './pins.js';

/** A server may change this many times in a row, and after that once in each pause. */
const FREE_CHANGES = 20;
export const CHANGE_PAUSE_MS = 5 * 60_000;

export interface Difference {
  kind: string;
  name: string;
  pin: PinDigests | undefined;
  /** Absent if the server no longer offers it. */
  offered?: Definition & { position: number };
}

export interface Compared {
  differences: Difference[];
  /** The first contact, or other capabilities, which are recorded even with no definition. */
  serverDiffers: boolean;
  /** Some differences were left for later. */
  slowed: boolean;
}

export const keyOf = ({ kind, name }: { kind: string; name: string }) => `${kind} ${name}`;

function allDifferences(pins: PinDigests[], { definitions, unread }: Offer): Difference[] {
  const unmatched = new Map(pins.map((pin) => [keyOf(pin), pin]));
  const differences: Difference[] = [];
  for (const [position, definition] of definitions.entries()) {
    const { kind, name, digest } = definition;
    const pin = unmatched.get(keyOf(definition));
    unmatched.delete(keyOf(definition));
    if (pin?.offered_digest !== digest)
      differences.push({ kind, name, pin, offered: { ...definition, position } });
  }
  for (const pin of unmatched.values()) {
    if (pin.offered_digest !== null && !unread.includes(pin.kind))
      differences.push({ kind: pin.kind, name: pin.name, pin });
  }
  return differences;
}

/** When a server that changes at `now` will count as settled again. */
export const settledAfterChange = ({ settled_at }: McpServer, now: Date) =>
  new Date(
    Math.min(
      Math.max(settled_at.getTime(), now.getTime()) + CHANGE_PAUSE_MS,
      now.getTime() + FREE_CHANGES * CHANGE_PAUSE_MS,
    ),
  );

const keepsChanging = ({ settled_at }: McpServer) =>
  settled_at.getTime() - Date.now() > (FREE_CHANGES - 1) * CHANGE_PAUSE_MS;

/**
 * Each recorded change makes every replica reload the project, so a server that keeps changing is slowed. What takes
 * an accepted definition out of service never waits, and can happen only once for each.
 *
 * @param asked a person wants the comparison, so nothing waits
 */
export function differencesOf(server: McpServer, pins: PinDigests[], offer: Offer, asked: boolean): Compared {
  const differences = allDifferences(pins, offer);
  const serverDiffers = !server.pinned_at || !isDeepStrictEqual(offer.capabilities, server.capabilities);
  if (asked || !keepsChanging(server)) return { differences, serverDiffers, slowed: false };
  const urgent = server.trust_changes
    ? []
    : differences.filter(({ pin }) => pin && statusOf(pin) === 'active');
  return { differences: urgent, serverDiffers: false, slowed: differences.length > 0 };
}
