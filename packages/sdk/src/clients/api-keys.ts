import type { BodyOf, CallOptions, QueryOf } from '../api.js';
import { paged } from '../pages.js';
import type { Transport } from '../transport.js';

/** The project's keys. Needs an admin key. */
export class ApiKeys {
  constructor(private readonly transport: Transport) {}

  /** The reply's `raw_key` is shown only this once. */
  create(body: BodyOf<'post', '/v1/api-keys'> = {}, options?: CallOptions) {
    return this.transport.json('post', '/v1/api-keys', { ...options, body });
  }

  list(query?: QueryOf<'get', '/v1/api-keys'>, options?: CallOptions) {
    return paged((position) =>
      this.transport.json('get', '/v1/api-keys', { ...options, query: { ...query, ...position } }),
    );
  }

  revoke(id: string, options?: CallOptions) {
    return this.transport.json('post', '/v1/api-keys/{id}/revoke', {
      ...options,
      params: { id },
      repeatable: true,
    });
  }
}
