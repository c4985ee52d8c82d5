import type { JsonObject } from '#evidence';
import type { FailureCause } from '../../permits/failures.js';
import type { StopSignal } from '../../platform/stop.js';
import type { Peer } from '../peer.js';

export type Address =
  /** With no `transport`, streamable HTTP is tried first. */
  | { url: string; headers: Record<string, string>; transport?: 'streamable-http' | 'sse' }
  /** The name of a server in the operator's file. */
  | { local: string };

/** One project's MCP server. */
export interface Upstream {
  projectId: string;
  slug: string;
  address: Address;
}

export interface RequestTerms {
  /** The request's only time limit. When it stops, the server is told to cancel. */
  stop: StopSignal;
  peer?: Peer;
  /** The pinned definition of the tool that is called, which says what goes in headers. */
  definition?: JsonObject;
}

/** A JSON-RPC error of the server's own, which is an answer. */
export interface RpcError {
  code: number;
  message: string;
  data?: unknown;
}

/** As the server sent it, less what belongs to its era of the protocol. Nothing in it has been scrubbed. */
export type Answer = { result: JsonObject } | { error: RpcError };

/** The server gave no answer. The message completes "The MCP server …", and quotes nothing that the server sent. */
export class NoAnswer extends Error {
  override readonly name = 'NoAnswer';

  /** @param mayHaveRun false only if the server is known not to have acted on the request */
  constructor(
    readonly failure: FailureCause,
    problem: string,
    readonly mayHaveRun: boolean,
  ) {
    super(problem);
  }
}

/** Something that a server says outside any request. */
export type Notice =
  | { type: 'connected' | 'tools_changed' | 'prompts_changed' | 'resources_changed' }
  | { type: 'resource_updated'; uri: string };
