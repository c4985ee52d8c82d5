import type { JsonObject } from '#evidence';
import type { StopSignal } from '../../platform/stop.js';
import type { Answer, RequestTerms } from './upstream.js';

/** How one era of the protocol is spoken over a channel, once the handshake is done. Each method throws `NoAnswer`. */
export interface Session {
  request(method: string, params: JsonObject, terms: RequestTerms): Promise<Answer>;
  /** Has the server tell of changes to its lists, until `stop` stops. */
  listen(stop: StopSignal): Promise<void>;
  /** Has it tell of changes to a resource, until `stop` stops. */
  watch(uri: string, stop: StopSignal): Promise<void>;
  /** Asks something that any server answers at once. */
  ping(stop: StopSignal): Promise<Answer>;
}
