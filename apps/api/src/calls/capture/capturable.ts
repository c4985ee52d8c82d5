import type { Firewall } from '../../firewall/firewall.js';
import type { Redaction } from '../../firewall/redact.js';
import type { Permit } from '../../permits/permit.js';
import type { Ending } from '../../permits/settlements.js';
import type { Copy } from './room.js';
import type { CapturedCall } from './store.js';

/** An attempt that has ended, and the copies that were made of its replies. */
export interface Tapped {
  permit: Permit;
  began: Date;
  ending?: Ending;
  providerReply?: Copy;
  clientReply?: Copy;
}

/** How an attempt of some kind is captured. */
export interface Capturable {
  session: CapturedCall['session'];
  /** The memory that its request holds while it waits to be stored. */
  bytes: number;
  /** Masks it, and reads it as a conversation. Called away from the call's path. */
  read(tapped: Tapped, firewall: Firewall, redactions: readonly Redaction[]): CapturedCall;
}
