import type { Method, PathFor, ReplyOf, RouteOptions } from './api.js';
import { ApiKeys } from './clients/api-keys.js';
import { Compliance, Integrity, Requests } from './clients/evidence.js';
import { Execute, Executions } from './clients/executions.js';
import { GovernanceEvents } from './clients/governance-events.js';
import { Jobs } from './clients/jobs.js';
import { Mcp } from './clients/mcp.js';
import { Permits, type PermitRequest } from './clients/permits.js';
import { Proxy } from './clients/proxy.js';
import { withPermit, type Grant, type Permitted, type WithPermitOptions } from './permit-first.js';
import { Transport, type KeelClientOptions } from './transport.js';

/**
 * Keel's HTTP API.
 *
 * @example
 * const keel = new KeelClient({ baseUrl: 'http://127.0.0.1:4000', apiKey: process.env.KEEL_API_KEY });
 * for await (const permit of keel.permits.list({ decision: 'deny' })) console.log(permit.reason_code);
 */
export class KeelClient {
  readonly permits: Permits;
  readonly executions: Executions;
  readonly execute: Execute;
  readonly proxy: Proxy;
  readonly jobs: Jobs;
  readonly mcp: Mcp;
  readonly apiKeys: ApiKeys;
  readonly requests: Requests;
  readonly events: GovernanceEvents;
  readonly compliance: Compliance;
  readonly integrity: Integrity;
  private readonly transport: Transport;

  constructor(options: KeelClientOptions = {}) {
    const transport = (this.transport = new Transport(options));
    this.permits = new Permits(transport);
    this.executions = new Executions(transport);
    this.execute = new Execute(transport);
    this.proxy = new Proxy(transport);
    this.jobs = new Jobs(transport);
    this.mcp = new Mcp(transport);
    this.apiKeys = new ApiKeys(transport);
    this.requests = new Requests(transport);
    this.events = new GovernanceEvents(transport);
    this.compliance = new Compliance(transport);
    this.integrity = new Integrity(transport);
  }

  get baseUrl(): string {
    return this.transport.baseUrl;
  }

  /**
   * Any JSON route of the OpenAPI document, typed by its method and path.
   *
   * @example
   * await keel.request('patch', '/v1/policies/{id}', { params: { id }, body: { is_active: false } });
   */
  request<M extends Method, P extends PathFor<M>>(
    method: M,
    path: P,
    options?: RouteOptions<M, P>,
  ): Promise<ReplyOf<M, P>> {
    return this.transport.json(method, path, options);
  }

  /** The unread reply of a route that gives a file, such as the chargeback CSV. */
  download<P extends PathFor<'get'>>(path: P, options?: RouteOptions<'get', P>): Promise<Response> {
    return this.transport.open('get', path, options);
  }

  /**
   * Gets a permit, runs your own provider call under it, and reports what the call used. If the call throws, the
   * hold is released. If the permit is denied, the call never runs.
   *
   * @example
   * const { result } = await keel.withPermit(request, ({ maxOutputTokens }) =>
   *   openai.chat.completions.create({ model, messages, max_completion_tokens: maxOutputTokens }),
   * );
   */
  withPermit<Result>(
    request: PermitRequest,
    call: (grant: Grant) => Result | PromiseLike<Result>,
    options?: WithPermitOptions<Result>,
  ): Promise<Permitted<Result>> {
    return withPermit(this.permits, request, call, options);
  }
}
