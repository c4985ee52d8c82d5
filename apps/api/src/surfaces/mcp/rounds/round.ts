import type { IncomingHttpHeaders } from 'node:http';
import type { JSONRPCRequest, LoggingLevel } from '@modelcontextprotocol/server';
import type { JsonObject } from '#evidence';
import type { StopSignal } from '../../../platform/stop.js';
import type { Peer } from '../../../tools/peer.js';
import type { Answer, RpcError } from '../../../tools/upstreams/upstream.js';
import type { Session } from '../state/sessions.js';
import type { Visit } from '../visit.js';
import type { Exchange } from '../wire/exchange.js';

export const LOG_LEVELS = [
  'debug',
  'info',
  'notice',
  'warning',
  'error',
  'critical',
  'alert',
  'emergency',
] as const satisfies LoggingLevel[];

/** One JSON-RPC request and its reply. A call that asks a modern client something takes several. */
export interface Round {
  visit: Visit;
  request: JSONRPCRequest;
  params: JsonObject;
  headers: IncomingHttpHeaders;
  /** Absent for a legacy client. */
  modernVersion: string | undefined;
  session: Session | undefined;
  exchange: Exchange;
  /** Counts work that outlasts the reply among the server's open requests. */
  hold(work: Promise<unknown>): void;
  /** What the client is told of anything that is thrown. */
  word(error: unknown): RpcError;
}

/** The governed call, which runs once. */
export type Start = (peer: Peer, gone: StopSignal) => Promise<Answer>;

export const isAtLeast = (level: string, threshold: unknown) =>
  (LOG_LEVELS as readonly unknown[]).indexOf(level) >= (LOG_LEVELS as readonly unknown[]).indexOf(threshold);

export function progressFor({ request, exchange }: Round): Peer['progress'] {
  const progressToken = request.params?._meta?.progressToken;
  if (progressToken === undefined || !exchange.mayStream) return undefined;
  return (step) => exchange.notify('notifications/progress', { ...step, progressToken });
}
