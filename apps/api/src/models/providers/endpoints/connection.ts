import type { IncomingHttpHeaders } from 'node:http';
import { ConnectError } from '../../../platform/outbound/connect-error.js';
import { bodyHeaders } from '../caller-headers.js';
import type { Addressed, Connection } from '../provider.js';
import { applyHeaderRules, secretsIn } from './header-rules.js';
import { KINDS } from './kinds.js';
import type { ProviderSettings } from './provider-settings.js';

export interface TestableConnection extends Connection {
  /** A GET that succeeds if the address and the credential are right. */
  addressTest(): Addressed | Promise<Addressed>;
}

/** Undefined for a kind that only a later version of Keel knows. */
export async function openConnection(
  name: string,
  kind: string,
  settings: ProviderSettings,
): Promise<TestableConnection | undefined> {
  const reach = await KINDS.get(kind)?.reach(settings);
  if (!reach) return undefined;
  const rules = settings.headers;
  let last: { written: string; url: URL } | undefined;
  const address = (
    url: string,
    describing: Record<string, string>,
    caller: IncomingHttpHeaders,
    body?: Buffer,
  ) => {
    const ours = { ...describing, ...reach.headers(caller) };
    // Most calls go where the one before did.
    if (last?.written !== url) last = { written: url, url: new URL(url) };
    const request = { url: last.url, headers: rules ? applyHeaderRules(rules, ours, caller) : ours };
    return reach.sign?.(request, body) ?? request;
  };
  return {
    provider: { name, pricedAs: kind, protocols: reach.protocols, defaultModels: reach.defaultModels },
    secrets: [settings.raw_key ?? [], settings.session_token ?? [], secretsIn(rules ?? {})].flat(),
    async address(request) {
      try {
        const describing = { ...request.headers, ...bodyHeaders(request) };
        return await address(reach.url(request), describing, request.callerHeaders, request.body);
      } catch (cause) {
        // Any other error is taken to mean that the call may have been sent, and is charged for.
        throw new ConnectError('the request could not be addressed or signed', { cause });
      }
    },
    addressTest: () => address(reach.testUrl, {}, {}),
  };
}
