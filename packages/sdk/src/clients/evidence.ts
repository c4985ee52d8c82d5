import type { BodyOf, CallOptions, QueryOf } from '../api.js';
import { KeelError } from '../errors.js';
import { paged } from '../pages.js';
import { sleep } from '../retry.js';
import type { Transport } from '../transport.js';

const LONGEST_POLL_MS = 2000;

export type ExportRequest = BodyOf<'post', '/v1/compliance/exports'> &
  QueryOf<'post', '/v1/compliance/exports'>;

/** Signed exports. */
export class Compliance {
  constructor(private readonly transport: Transport) {}

  createExport({ include_chain_entries, ...body }: ExportRequest = {}, options?: CallOptions) {
    return this.transport.json('post', '/v1/compliance/exports', {
      ...options,
      query: { include_chain_entries },
      body,
    });
  }

  listExports(query?: QueryOf<'get', '/v1/compliance/exports'>, options?: CallOptions) {
    return paged((position) =>
      this.transport.json('get', '/v1/compliance/exports', { ...options, query: { ...query, ...position } }),
    );
  }

  getExport(id: string, options?: CallOptions) {
    return this.transport.json('get', '/v1/compliance/exports/{id}', { ...options, params: { id } });
  }

  /** Resolves with the export once it is complete. Throws `export_failed` if it fails. */
  async waitForExport(id: string, options?: CallOptions) {
    for (let pause = 50; ; pause = Math.min(pause * 2, LONGEST_POLL_MS)) {
      const record = await this.getExport(id, options);
      if (record.status === 'completed') return record;
      if (record.status === 'failed')
        throw new KeelError(0, 'export_failed', `The export failed: ${record.error_message}`);
      await sleep(pause, options?.signal);
    }
  }

  /** The exact bytes that the manifest signs, unread, since they may be many. */
  downloadExport(id: string, options?: CallOptions): Promise<Response> {
    return this.transport.open('get', '/v1/compliance/exports/{id}/download', { ...options, params: { id } });
  }

  /** The public keys that verify permits, exports and checkpoints. */
  keys(options?: CallOptions) {
    return this.transport.json('get', '/v1/compliance/keys', options);
  }
}

export class Integrity {
  constructor(private readonly transport: Transport) {}

  checkpointPublicKey(options?: CallOptions) {
    return this.transport.json('get', '/v1/integrity/checkpoint-public-key', options);
  }

  permitBindingPublicKeys(options?: CallOptions) {
    return this.transport.json('get', '/v1/integrity/permit-binding-public-keys', options);
  }
}

export class Requests {
  constructor(private readonly transport: Transport) {}

  /** Everything that happened to a request, in order. */
  timeline(id: string, options?: CallOptions) {
    return this.transport.json('get', '/v1/requests/{id}/timeline', { ...options, params: { id } });
  }
}
