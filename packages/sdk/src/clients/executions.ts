import { asObject, type BodyOf, type CallOptions, type ReplyOf } from '../api.js';
import { eventsOf, interrupted } from '../events.js';
import { failureOf, type Exchange, type Transport } from '../transport.js';
import { governedCall, type GovernedCallOptions } from './governed-call.js';

export type ExecutionRequest = Omit<BodyOf<'post', '/v1/executions'>, 'mode'>;
export type Execution = ReplyOf<'post', '/v1/executions'>;

export type ExecutionEvent =
  | { event: 'execution.started'; data: { id: string } }
  | { event: 'content.delta'; data: { delta: { type: 'output_text_delta'; text: string } } }
  | { event: 'execution.completed' | 'execution.denied' | 'execution.error'; data: Execution }
  | { event: 'done'; data: { id: string } };

/** A denied or failed execution is a result. A throttle, or a request that never became an execution, is thrown. */
function envelopeOf<Envelope = Execution>(exchange: Exchange): Envelope {
  if (asObject(exchange.body).object !== 'execution' || exchange.response.status === 429)
    throw failureOf(exchange);
  return exchange.body as Envelope;
}

/** The text of an execution's output, or undefined if it has none. */
export function textOf({ output }: Pick<Execution, 'output'>): string | undefined {
  const blocks = output?.content.flatMap((block) => ('text' in block ? block.text : [])) ?? [];
  return blocks.length > 0 ? blocks.join('') : undefined;
}

/** Calls in one shape for every provider. */
export class Executions {
  constructor(private readonly transport: Transport) {}

  async create(request: ExecutionRequest, options?: GovernedCallOptions): Promise<Execution> {
    return envelopeOf(
      await this.transport.exchange('post', '/v1/executions', governedCall(request, options), 'read'),
    );
  }

  /** Ends with one of `execution.completed`, `execution.denied` and `execution.error`, and then `done`. */
  async *stream(request: ExecutionRequest, options?: GovernedCallOptions): AsyncGenerator<ExecutionEvent> {
    const call = governedCall({ ...request, mode: 'stream' }, options);
    const exchange = await this.transport.exchange('post', '/v1/executions', call, 'unread');
    if (!exchange.response.ok) {
      const data = envelopeOf(exchange);
      yield { event: data.status === 'denied' ? 'execution.denied' : 'execution.error', data };
      yield { event: 'done', data: { id: data.id } };
      return;
    }
    let ended = false;
    for await (const { event, data } of eventsOf(exchange.response, options?.signal)) {
      ended ||= event === 'done';
      yield { event, data: JSON.parse(data) as unknown } as ExecutionEvent;
    }
    if (!ended) throw interrupted();
  }

  get(id: string, options?: CallOptions) {
    return this.transport.json('get', '/v1/executions/{id}', { ...options, params: { id } });
  }
}

/** Calls in a provider's own request shape, answered with Keel's envelope. */
export class Execute {
  constructor(private readonly transport: Transport) {}

  async run(
    request: BodyOf<'post', '/v1/execute'>,
    options?: GovernedCallOptions,
  ): Promise<ReplyOf<'post', '/v1/execute'>> {
    return envelopeOf(
      await this.transport.exchange('post', '/v1/execute', governedCall(request, options), 'read'),
    );
  }
}
