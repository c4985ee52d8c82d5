import { Injectable } from '@nestjs/common';
import type { ServerCapabilities } from '@modelcontextprotocol/client';
import type { JsonObject } from '#evidence';
import type { Scrubber } from '../../platform/secrets/scrubber.js';
import type { StopSignal } from '../../platform/stop.js';
import type { Answer, Notice, RequestTerms, Upstream } from './upstream.js';

/** What a server says of itself. */
export interface Description {
  protocolVersion: string;
  info: { name: string; version: string } | undefined;
  capabilities: ServerCapabilities;
  instructions: string | undefined;
}

/** This replica's connections to MCP servers. Each is made when it is first needed. */
@Injectable()
export abstract class Upstreams {
  /** The names in the operator's file. */
  abstract readonly localNames: readonly string[];
  /** Throws `NoAnswer`. */
  abstract describe(upstream: Upstream, stop: StopSignal): Promise<Description>;
  /** Sends any request, with `params` exactly as given. Throws `NoAnswer`. */
  abstract request(
    upstream: Upstream,
    method: string,
    params: JsonObject,
    terms: RequestTerms,
  ): Promise<Answer>;
  /** Removes the server's stored credentials from a text. */
  abstract scrubberOf(upstream: Upstream): Scrubber;
  /** Hears every server of every project. Gives the function that withdraws it. */
  abstract onNotice(listener: (upstream: Upstream, notice: Notice) => void): () => void;
  /** Has the server send `resource_updated` for a URI, until the function that it gives is called. */
  abstract watchResource(upstream: Upstream, uri: string): Promise<() => void>;
  /** Closes the connection, or ends the process, of a server that has been changed or archived. */
  abstract release(upstream: Upstream): Promise<void>;
}
