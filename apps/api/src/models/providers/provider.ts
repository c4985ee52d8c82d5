import type { IncomingHttpHeaders } from 'node:http';
import type { Operation, Protocol } from './protocol.js';

export interface Provider {
  name: string;
  /** The provider under which the price list has its models, if that is not `name`. */
  pricedAs?: string;
  /** Every endpoint that can be metered. The first is the one for conversations. */
  protocols: readonly [Protocol, ...Protocol[]];
  /** The model used for an operation when a request names none. */
  defaultModels?: Partial<Record<Operation, string>>;
}

/** A request that has been permitted, before it is addressed. */
export interface Outgoing {
  protocol: Protocol;
  model: string;
  stream: boolean;
  /** The body is not the one that the caller wrote. */
  translated: boolean;
  /** Ours, which describe the body. */
  headers: Record<string, string>;
  /** The caller's, credentials and all: a connection picks those that its provider should see. */
  callerHeaders: IncomingHttpHeaders;
  body: Buffer;
}

export interface Addressed {
  url: URL;
  headers: Record<string, string>;
}

/** A provider as one project reaches it. */
export interface Connection {
  provider: Provider;
  /** Removed from whatever the provider sends back. */
  secrets: readonly string[];
  /** Adds the URL and the credential. The body is signed already, and cannot change. */
  address(request: Outgoing): Addressed | Promise<Addressed>;
}

/** The provider's variant of an endpoint, if it has one. */
export function protocolOf(provider: Provider, name: string): Protocol | undefined {
  return provider.protocols.find((protocol) => protocol.name === name);
}
