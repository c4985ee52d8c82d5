import type { BodyOf, CallOptions, QueryOf, ReplyOf } from '../api.js';
import { randomId } from '../connection.js';
import { KeelError } from '../errors.js';
import { paged } from '../pages.js';
import { sleep } from '../retry.js';
import type { Transport } from '../transport.js';

/** `project_id` defaults to the client's. */
export type PermitRequest = Omit<BodyOf<'post', '/v1/permits'>, 'project_id'> & { project_id?: string };
export type Permit = ReplyOf<'post', '/v1/permits'>;
export type UsageReport = BodyOf<'post', '/v1/permits/{id}/usage'>;

export interface WaitOptions {
  /** How long to wait. By default, until the challenge is settled or expires. */
  timeoutMs?: number;
  intervalMs?: number;
  signal?: AbortSignal;
}

export function denial({ id, message, reason_code, decision }: Permit): KeelError {
  return new KeelError(403, 'permit_denied', message, {
    permitId: id,
    reasonCode: reason_code,
    details: { decision },
  });
}

/** Decisions on calls that you make yourself. */
export class Permits {
  constructor(private readonly transport: Transport) {}

  /** Resolves for a deny and a challenge too: check `decision`. */
  async create(request: PermitRequest, options?: CallOptions): Promise<Permit> {
    const body = { ...this.inProject(request), idempotency_key: request.idempotency_key ?? randomId() };
    return this.transport.json('post', '/v1/permits', { ...options, body, repeatable: true });
  }

  /** The decision that `create` would make. Nothing is stored or held. */
  async dryRun(request: PermitRequest, options?: CallOptions) {
    return this.transport.json('post', '/v1/permits/dry-run', {
      ...options,
      body: this.inProject(request),
      repeatable: true,
    });
  }

  list(query?: QueryOf<'get', '/v1/permits'>, options?: CallOptions) {
    return paged((position) =>
      this.transport.json('get', '/v1/permits', {
        ...options,
        query: { ...query, ...(position.cursor && { ...position, before: undefined }) },
      }),
    );
  }

  get(id: string, options?: CallOptions): Promise<Permit> {
    return this.transport.json('get', '/v1/permits/{id}', { ...options, params: { id } });
  }

  /** An unsigned bundle, or CSV text. For signed evidence, use `compliance.createExport`. */
  export(
    query: QueryOf<'get', '/v1/permits/export'> & { format: 'csv' },
    options?: CallOptions,
  ): Promise<string>;
  export(
    query?: QueryOf<'get', '/v1/permits/export'>,
    options?: CallOptions,
  ): Promise<ReplyOf<'get', '/v1/permits/export'>>;
  async export(query?: QueryOf<'get', '/v1/permits/export'>, options?: CallOptions): Promise<unknown> {
    const response = await this.transport.open('get', '/v1/permits/export', { ...options, query });
    return query?.format === 'csv' ? response.text() : response.json();
  }

  reportUsage(id: string, report: UsageReport, options?: CallOptions) {
    const body = { ...report, usage_idempotency_key: report.usage_idempotency_key ?? randomId() };
    return this.transport.json('post', '/v1/permits/{id}/usage', {
      ...options,
      params: { id },
      body,
      repeatable: true,
    });
  }

  verifyUsage(id: string, body: BodyOf<'post', '/v1/permits/{id}/usage/verify'>, options?: CallOptions) {
    return this.transport.json('post', '/v1/permits/{id}/usage/verify', { ...options, params: { id }, body });
  }

  /** Approves or rejects a challenge. */
  attest(id: string, body: BodyOf<'post', '/v1/permits/{id}/attest'>, options?: CallOptions) {
    return this.transport.json('post', '/v1/permits/{id}/attest', { ...options, params: { id }, body });
  }

  /** Withdraws a permit, and releases what it holds. */
  revoke(id: string, body: BodyOf<'post', '/v1/permits/{id}/revoke'>, options?: CallOptions) {
    return this.transport.json('post', '/v1/permits/{id}/revoke', { ...options, params: { id }, body });
  }

  addEvidence(id: string, body: BodyOf<'post', '/v1/permits/{id}/evidence'>, options?: CallOptions) {
    return this.transport.json('post', '/v1/permits/{id}/evidence', { ...options, params: { id }, body });
  }

  listEvidence(id: string, options?: CallOptions) {
    return this.transport.json('get', '/v1/permits/{id}/evidence', { ...options, params: { id } });
  }

  lineage(id: string, options?: CallOptions) {
    return this.transport.json('get', '/v1/permits/{id}/lineage', { ...options, params: { id } });
  }

  bundle(id: string, options?: CallOptions) {
    return this.transport.json('get', '/v1/permits/{id}/bundle', { ...options, params: { id } });
  }

  /**
   * Resolves with the permit once it is approved. Throws `permit_denied` if it is rejected, revoked or expires, and
   * `approval_timeout` if it is still open after `timeoutMs`.
   */
  async waitForApproval(
    id: string,
    { timeoutMs = Infinity, intervalMs = 1000, signal }: WaitOptions = {},
  ): Promise<Permit> {
    const deadline = Date.now() + timeoutMs;
    for (;;) {
      const permit = await this.get(id, { signal });
      if (permit.status === 'expired' || permit.status === 'revoked')
        throw denial({ ...permit, message: `The permit is ${permit.status}.` });
      if (permit.decision === 'allow') return permit;
      if (permit.decision === 'deny') throw denial(permit);
      if (Date.now() >= deadline)
        throw new KeelError(
          0,
          'approval_timeout',
          `Nobody settled the permit within ${timeoutMs} ms. It is still open.`,
          { permitId: id },
        );
      await sleep(Math.min(intervalMs, deadline - Date.now()), signal);
    }
  }

  private inProject(request: PermitRequest) {
    return { ...request, project_id: request.project_id ?? this.transport.projectId };
  }
}
