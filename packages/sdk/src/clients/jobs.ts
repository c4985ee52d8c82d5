import type { BodyOf, CallOptions } from '../api.js';
import { randomId } from '../connection.js';
import type { Transport } from '../transport.js';
import type { PermitRequest } from './permits.js';

export type JobRequest = Omit<BodyOf<'post', '/v1/jobs'>, 'permit'> & { permit: PermitRequest };

/** Governed calls that run in the background. */
export class Jobs {
  constructor(private readonly transport: Transport) {}

  async create({ permit, ...job }: JobRequest, options?: CallOptions) {
    const project_id = permit.project_id ?? this.transport.projectId;
    const body = {
      ...job,
      permit: { ...permit, project_id, idempotency_key: permit.idempotency_key ?? randomId() },
    };
    return this.transport.json('post', '/v1/jobs', { ...options, body, repeatable: true });
  }

  get(id: string, options?: CallOptions) {
    return this.transport.json('get', '/v1/jobs/{id}', { ...options, params: { id } });
  }
}
