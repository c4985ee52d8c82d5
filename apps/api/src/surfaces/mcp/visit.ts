import type { CallOrigin } from '../../calls/origin.js';

export type Endpoint = { kind: 'all' | 'search'; slug?: undefined } | { kind: 'server'; slug: string };

/** A caller that has been admitted, at one of the endpoints. */
export interface Visit {
  endpoint: Endpoint;
  origin: CallOrigin;
  /** Whose sessions and parked calls it may use. */
  holder: string;
  /** When its credential runs out, which ends its open streams. */
  until: Date | null;
}
