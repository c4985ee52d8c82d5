import type { LookupAddress } from 'node:dns';
import { isIP } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import ipaddr from 'ipaddr.js';
import { HostNotAllowed } from './connect-error.js';
import type { HostList } from './host-list.js';

/** A network that needs a proxy may drop DNS queries without an answer. */
const LOOKUP_BEHIND_PROXY_MS = 2000;
/** A name of one label, or below a domain that is reserved for private use. */
const PRIVATE_NAME = /^[^.]+\.?$|\.(localhost|local|localdomain|internal|home\.arpa)\.?$/;
const LOCALHOST = /(^|\.)localhost\.?$/;

export type Resolver = (host: string) => Promise<LookupAddress[]>;

export interface Destination {
  hostname: string;
  protocol: string;
}

/** Whether an address is of the public internet, and so not loopback, private, link-local or reserved. */
export const isPublic = (address: string) => ipaddr.process(address).range() === 'unicast';

/** Lets a connection go only to public HTTPS, and to what the operator has listed. */
export class Guard {
  constructor(
    private readonly allowed: HostList,
    private readonly resolve: Resolver,
  ) {}

  /** The addresses that a direct connection may be given. */
  async addressesOf(destination: Destination): Promise<LookupAddress[]> {
    const addresses = await this.lookUp(destination.hostname);
    const permitted = addresses.filter(({ address }) => this.permits(destination, address));
    if (permitted.length === 0) throw new HostNotAllowed(destination.hostname);
    return permitted;
  }

  /** A proxy picks the address itself, so every one that can be seen from here must be permitted. */
  async assertMayTunnel(destination: Destination): Promise<void> {
    const { hostname, protocol } = destination;
    if (this.allowed.names.has(hostname)) return;
    const addresses = await Promise.race([
      this.lookUp(hostname).catch(() => []),
      sleep(LOOKUP_BEHIND_PROXY_MS, [], { ref: false }),
    ]);
    const isPermitted =
      addresses.length > 0
        ? addresses.every(({ address }) => this.permits(destination, address))
        : protocol === 'https:' && !PRIVATE_NAME.test(hostname);
    if (!isPermitted) throw new HostNotAllowed(hostname);
  }

  /** Whether a destination is refused whatever DNS may say of it. */
  surelyRefuses(destination: Destination): boolean {
    const { hostname, protocol } = destination;
    const known = isIP(hostname) ? [hostname] : LOCALHOST.test(hostname) ? ['127.0.0.1', '::1'] : undefined;
    if (known) return !known.some((address) => this.permits(destination, address));
    return protocol !== 'https:' && !this.allowed.names.has(hostname) && this.allowed.ranges.length === 0;
  }

  private async lookUp(hostname: string): Promise<LookupAddress[]> {
    const family = isIP(hostname);
    return family ? [{ address: hostname, family }] : this.resolve(hostname);
  }

  private permits({ hostname, protocol }: Destination, address: string): boolean {
    return (
      this.allowed.names.has(hostname) ||
      this.allowed.hasAddress(address) ||
      (protocol === 'https:' && isPublic(address))
    );
  }
}
