import { asObject, type JsonObject } from '../api.js';
import { errorOf } from '../errors.js';
import { eventsOf } from '../events.js';
import { withPermitId } from '../permit-id.js';
import { failureOf, type Transport } from '../transport.js';
import { governedCall, type GovernedCallOptions } from './governed-call.js';

type Provider = 'openai' | 'anthropic' | 'google' | 'xai' | 'meta';

/** A provider's own request and reply. Name the reply's type if you have it: `proxy.openai<ChatCompletion>(…)`. */
export class Proxy {
  readonly openai = this.plain('openai');
  readonly anthropic = this.plain('anthropic');
  readonly google = this.plain('google');
  readonly xai = this.plain('xai');
  readonly meta = this.plain('meta');
  readonly openaiStream = this.streamed('openai');
  readonly anthropicStream = this.streamed('anthropic');
  readonly googleStream = this.streamed('google');
  readonly xaiStream = this.streamed('xai');
  readonly metaStream = this.streamed('meta');

  constructor(private readonly transport: Transport) {}

  private plain(provider: Provider) {
    return async <Reply = JsonObject>(payload: object, options?: GovernedCallOptions): Promise<Reply> => {
      const exchange = await this.transport.exchange(
        'post',
        `/v1/proxy/${provider}`,
        governedCall(payload, options),
        'read',
      );
      if (!exchange.response.ok) throw failureOf(exchange);
      return withPermitId(exchange.body as Reply, exchange.response.headers);
    };
  }

  private streamed(provider: Provider) {
    return <Chunk = JsonObject>(payload: object, options?: GovernedCallOptions) =>
      this.chunks<Chunk>(provider, payload, options);
  }

  private async *chunks<Chunk>(
    provider: Provider,
    payload: object,
    options?: GovernedCallOptions,
  ): AsyncGenerator<Chunk> {
    const response = await this.transport.open(
      'post',
      `/v1/proxy/${provider}`,
      governedCall({ ...payload, stream: true }, options),
    );
    for await (const { data } of eventsOf(response, options?.signal)) {
      if (data === '[DONE]') continue;
      const chunk: unknown = JSON.parse(data);
      if (asObject(chunk).error) throw errorOf(502, response.headers, chunk);
      yield withPermitId(chunk as Chunk, response.headers);
    }
  }
}
