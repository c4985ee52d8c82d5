import type { BodyOf, CallOptions, QueryOf } from '../api.js';
import { paged } from '../pages.js';
import type { Transport } from '../transport.js';

/** The project's keys. All but `derive` and `revokeDerived` need an admin key. */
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

  /** Replaces each field that is given, such as `limits`. */
  update(id: string, body: BodyOf<'patch', '/v1/api-keys/{id}'>, options?: CallOptions) {
    return this.transport.json('patch', '/v1/api-keys/{id}', {
      ...options,
      params: { id },
      body,
      repeatable: true,
    });
  }

  /**
   * A short-lived key that spends from this client's own, for a browser, a sub-agent or one run.
   *
   * @example
   * const { raw_key } = await keel.apiKeys.derive({ ttl_seconds: 900, subject: { type: 'user', id: '42' } });
   */
  derive(body: BodyOf<'post', '/v1/api-keys/derive'>, options?: CallOptions) {
    return this.transport.json('post', '/v1/api-keys/derive', { ...options, body });
  }

  revokeDerived(id: string, options?: CallOptions) {
    return this.transport.json('post', '/v1/api-keys/derived/{id}/revoke', {
      ...options,
      params: { id },
      repeatable: true,
    });
  }

  revoke(id: string, options?: CallOptions) {
    return this.transport.json('post', '/v1/api-keys/{id}/revoke', {
      ...options,
      params: { id },
      repeatable: true,
    });
  }
}
