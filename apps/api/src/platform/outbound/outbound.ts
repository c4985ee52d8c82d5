import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import { Agent, buildConnector, type Dispatcher } from 'undici';
import type { StopSignal } from '../stop.js';
import type { HostList } from './host-list.js';
import { NotSent, ReplyReceiver, type IncomingReply } from './incoming-reply.js';

const CONNECT_TIMEOUT_MS = 10_000;

export type Resolver = (host: string) => Promise<LookupAddress[]>;

/** Whether an address is of the public internet, and so not loopback, private, link-local or reserved. */
export const isPublic = (address: string) => ipaddr.process(address).range() === 'unicast';

/** No connection was made, so nothing was sent. */
export class ConnectError extends NotSent {
  override readonly name = 'ConnectError';
}

/**
 * Every request that the server makes. It follows no redirect, and judges a destination at connect
 * time, by the very addresses that the socket is given, so that a changing DNS answer gains nothing.
 */
export class Outbound {
  private readonly agent: Agent;

  constructor(
    private readonly allowed: HostList,
    private readonly resolve: Resolver = (host) => lookup(host, { all: true }),
  ) {
    this.agent = new Agent({
      headersTimeout: 0,
      bodyTimeout: 0,
      connect: (options, done) => {
        const fail = (cause: Error) =>
          done(
            cause instanceof ConnectError
              ? cause
              : new ConnectError(`cannot connect to ${options.hostname}`, { cause }),
            null,
          );
        this.permittedAddresses(options)
          .then((addresses) => {
            const connect = buildConnector({
              timeout: CONNECT_TIMEOUT_MS,
              autoSelectFamily: true,
              lookup: (_host, _options, found) => found(null, addresses),
            });
            connect(options, (error, socket) => (error ? fail(error) : done(null, socket)));
          })
          .catch(fail);
      },
    });
  }

  /** The signal is the request's only time limit, so there must be one. */
  request(url: URL, options: Omit<Dispatcher.RequestOptions, 'origin' | 'path'> & { signal: AbortSignal }) {
    return this.agent.request({ ...options, origin: url.origin, path: url.pathname + url.search });
  }

  /** The same for the POST of a governed call, at half the cost. */
  post(
    url: URL,
    { headers, body, bodyTimeout }: { headers: Record<string, string>; body: Buffer; bodyTimeout: number },
    signal: StopSignal,
  ): Promise<IncomingReply> {
    const receiver = new ReplyReceiver(signal);
    const [origin, path] = [url.origin, url.pathname + url.search];
    this.agent.dispatch({ origin, path, method: 'POST', headers, body, bodyTimeout }, receiver);
    return receiver.reply();
  }

  close(): Promise<void> {
    return this.agent.destroy();
  }

  private async permittedAddresses({ hostname, protocol }: buildConnector.Options): Promise<LookupAddress[]> {
    const family = isIP(hostname);
    const addresses = family ? [{ address: hostname, family }] : await this.resolve(hostname);
    const permitted = addresses.filter(
      ({ address }) =>
        this.allowed.names.has(hostname) ||
        this.allowed.hasAddress(address) ||
        (protocol === 'https:' && isPublic(address)),
    );
    if (permitted.length > 0) return permitted;
    throw new ConnectError(
      `${hostname} is private or plain HTTP; list it in KEEL_ALLOW_PRIVATE_HOSTS to reach it`,
    );
  }
}
