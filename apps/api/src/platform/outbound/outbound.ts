import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import type { Socket } from 'node:net';
import { Agent, buildConnector, type Dispatcher } from 'undici';
import type { Settings } from '../settings.js';
import type { StopSignal } from '../stop.js';
import { connectError } from './connect-error.js';
import { Guard, type Resolver } from './guard.js';
import { ReplyReceiver, type IncomingReply } from './incoming-reply.js';
import { OutboundProxy } from './proxy.js';
import { trustAlso } from './trust.js';

const CONNECT_TIMEOUT_MS = 10_000;

interface Outgoing {
  method: string;
  headers: Record<string, string>;
  body?: Buffer;
  bodyTimeout?: number;
}

/** A URL's host as a socket and `KEEL_ALLOW_PRIVATE_HOSTS` spell it, with no brackets round an IPv6 address. */
export const hostnameOf = (url: URL) => url.hostname.replace(/^\[|\]$/g, '');

/**
 * Every request that the server makes. It follows no redirect, and judges a destination at connect
 * time. A direct socket is given the very addresses that were judged, so a changing DNS answer gains nothing.
 */
export class Outbound {
  private readonly agent: Agent;
  private readonly guard: Guard;
  private readonly socketOptions;
  private readonly proxy: OutboundProxy | undefined;

  constructor(
    private readonly settings: Settings,
    resolve: Resolver = (host) => lookup(host, { all: true }),
  ) {
    const { KEEL_OUTBOUND_CA_FILE: caFile, KEEL_OUTBOUND_PROXY: proxy } = settings;
    const secureContext = caFile ? trustAlso(caFile) : undefined;
    this.socketOptions = { timeout: CONNECT_TIMEOUT_MS, autoSelectFamily: true, secureContext };
    this.proxy = proxy
      ? new OutboundProxy(proxy, {
          headersTimeout: CONNECT_TIMEOUT_MS,
          connect: buildConnector(this.socketOptions),
        })
      : undefined;
    this.guard = new Guard(settings.KEEL_ALLOW_PRIVATE_HOSTS, resolve);
    this.agent = new Agent({
      headersTimeout: 0,
      bodyTimeout: 0,
      connect: (options, done) =>
        void this.connect(options, this.guard).then(
          (socket) => done(null, socket),
          (error: Error) => done(error, null),
        ),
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
    return this.send(url, { method: 'POST', headers, body, bodyTimeout }, signal);
  }

  /** As `post`, by any method. */
  send(
    url: URL,
    { method, headers, body, bodyTimeout }: Outgoing,
    signal: StopSignal,
  ): Promise<IncomingReply> {
    const receiver = new ReplyReceiver(signal);
    const [origin, path] = [url.origin, url.pathname + url.search];
    this.agent.dispatch({ origin, path, method, headers, body, bodyTimeout }, receiver);
    return receiver.reply();
  }

  /**
   * For a library that makes its own requests, to an address that only the operator can set: the proxy and the
   * private CA, without the guard. Undefined if neither applies.
   */
  agentFor(url: URL): HttpAgent | undefined {
    const { host, protocol, port } = url;
    const hostname = hostnameOf(url);
    if (!this.proxyFor(hostname) && !this.socketOptions.secureContext) return undefined;
    const agent = new (protocol === 'https:' ? HttpsAgent : HttpAgent)({ keepAlive: true });
    return Object.assign(agent, {
      createConnection: (_options: unknown, done: (error: unknown, socket?: Socket) => void) =>
        void this.connect({ hostname, host, protocol, port }).then((socket) => done(null, socket), done),
    });
  }

  /** Whether a request to `url` is sure to be refused as private or plain HTTP. It uses no network. */
  refuses(url: URL): boolean {
    return this.guard.surelyRefuses({ hostname: hostnameOf(url), protocol: url.protocol });
  }

  close(): Promise<void> {
    return this.agent.destroy();
  }

  private proxyFor(hostname: string): OutboundProxy | undefined {
    return this.settings.KEEL_OUTBOUND_NO_PROXY.covers(hostname) ? undefined : this.proxy;
  }

  private async connect(options: buildConnector.Options, guard?: Guard): Promise<Socket> {
    const { hostname, protocol, port } = options;
    const proxy = this.proxyFor(hostname);
    try {
      if (!proxy) return await this.open(options, await guard?.addressesOf(options));
      await guard?.assertMayTunnel(options);
      const isSecure = protocol === 'https:';
      const httpSocket = await proxy.tunnel(hostname, port || (isSecure ? '443' : '80'));
      return isSecure ? await this.open({ ...options, httpSocket }) : httpSocket;
    } catch (error) {
      throw connectError(hostname, error, !proxy);
    }
  }

  private open(options: buildConnector.Options, addresses?: LookupAddress[]): Promise<Socket> {
    const connect = buildConnector({
      ...this.socketOptions,
      lookup: addresses && ((_host, _options, found) => found(null, addresses)),
    });
    return new Promise((resolve, reject) =>
      connect(options, (error, socket) => (error ? reject(error) : resolve(socket))),
    );
  }
}
