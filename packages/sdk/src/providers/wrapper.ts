import type { Subject } from '../api.js';
import {
  contextHeader,
  freshnessHeaders,
  misconfigured,
  randomId,
  resolveConnection,
  subjectHeader,
} from '../connection.js';
import { adopt, errorOf, type KeelError } from '../errors.js';

/** What every wrapper takes besides its official client's options. The provider's key and URL are ignored. */
export interface KeelOptions {
  /** Defaults to `KEEL_BASE_URL`, then to `http://127.0.0.1:4000`. */
  keelBaseUrl?: string;
  /** Defaults to `KEEL_API_KEY`. */
  keelApiKey?: string;
  /** Defaults to `KEEL_PROJECT_ID`. If it is set, a key of another project is refused. */
  keelProjectId?: string;
  /** Whom the calls are for. Defaults to the key's own subject. */
  keelSubject?: Subject;
  /** Labels for rules to read, such as `{ tier: 'free' }`. */
  keelContext?: Record<string, unknown>;
}

/** One official client's way to Keel's proxy. */
export class Wrapper {
  readonly baseUrl: string;
  readonly apiKey: string;
  private readonly headers: Record<string, string>;
  private readonly idempotencyKeys = new WeakMap<object, string>();

  constructor(options: KeelOptions, proxyPath: string) {
    const { baseUrl, apiKey, projectId } = resolveConnection({
      baseUrl: options.keelBaseUrl,
      apiKey: options.keelApiKey,
      projectId: options.keelProjectId,
    });
    if (!apiKey) throw misconfigured('No Keel project key. Set KEEL_API_KEY, or pass keelApiKey.');
    this.baseUrl = `${baseUrl}/v1/proxy/${proxyPath}`;
    this.apiKey = apiKey;
    this.headers = {
      ...(projectId && { 'x-keel-project-id': projectId }),
      ...subjectHeader(options.keelSubject),
      ...contextHeader(options.keelContext),
    };
  }

  /** Adds Keel's headers to an attempt. All attempts at one `call` share an idempotency key. */
  prepare(request: Pick<RequestInit, 'headers'>, call: object): void {
    const key = this.idempotencyKeys.get(call) ?? randomId();
    this.idempotencyKeys.set(call, key);
    const headers = request.headers instanceof Headers ? request.headers : new Headers(request.headers);
    for (const [name, value] of Object.entries({
      ...this.headers,
      ...freshnessHeaders(),
      'idempotency-key': key,
    }))
      if (!headers.has(name)) headers.set(name, value);
    request.headers = headers;
  }
}

/** Every refusal by policy, budget or firewall is `permit_denied` to a wrapper's caller. `reasonCode` says which. */
export function asDenial(error: KeelError): KeelError {
  return error.status === 403 && error.permitId ? Object.assign(error, { code: 'permit_denied' }) : error;
}

/** An official client's error, made a `KeelError` too if it was Keel that refused and not the provider. */
export function explained<Official extends Error>(
  official: Official,
  status: number,
  headers: Headers,
  body: unknown,
): Official {
  const refusedByKeel = headers.has('x-keel-request-id') && headers.get('x-keel-decision') !== 'allow';
  return refusedByKeel ? adopt(official, asDenial(errorOf(status, headers, body))) : official;
}
