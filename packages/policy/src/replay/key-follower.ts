import type { DerivedKey, KeyLimits } from '../facts.js';
import { BoundedMap } from './bounded-map.js';
import { expectSame } from './mismatch.js';

/** What a decision took its key to be. */
export interface KeyReading {
  id: string;
  limits: KeyLimits | null;
  derived?: DerivedKey[];
}

/** The members of an `api_key` event's payload that replay reads. */
export interface KeyEvent {
  limits?: KeyLimits | null;
  root_id?: string;
  derived_keys?: DerivedKey[];
}

/** Keeps keys' limits as the chain sets them, and checks what decisions read against that. */
export class KeyFollower {
  private readonly known: BoundedMap<object>;

  constructor(capacity: number) {
    this.known = new BoundedMap(capacity);
  }

  follow(type: string, id: string, { limits = null, root_id, derived_keys }: KeyEvent): void {
    if (type === 'api_key.created' || type === 'api_key.updated') this.known.set(id, { key_limits: limits });
    else if (type === 'api_key.derived') this.known.set(id, { root_id, derived_keys });
  }

  check({ id, limits, derived }: KeyReading): void {
    this.holdTo(id, { key_limits: limits });
    const acting = derived?.at(-1);
    if (acting) this.holdTo(acting.id, { root_id: id, derived_keys: derived });
  }

  private holdTo(id: string, read: object): void {
    const known = this.known.get(id);
    if (known) expectSame('SNAPSHOT', read, known);
    else this.known.set(id, read);
  }
}
