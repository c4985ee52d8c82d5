import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Call } from '../calls/call.js';
import { Calls } from '../calls/calls.js';
import { Freshness } from '../calls/freshness.js';
import { Idempotency } from '../calls/idempotency.js';
import type { ReplySink } from '../calls/reply.js';
import type { ModelCall, Presenter } from '../models/model-call.js';
import { ModelCalls } from '../models/model-calls.js';
import { Shutdown } from '../platform/shutdown.js';
import { httpSink } from './http-sink.js';

/** Takes a call from any HTTP surface down the one path, minding the headers that they all share. */
@Injectable()
export class HttpCalls {
  constructor(
    private readonly calls: Calls,
    private readonly models: ModelCalls,
    private readonly freshness: Freshness,
    private readonly idempotency: Idempotency,
    private readonly shutdown: Shutdown,
  ) {}

  serve(request: FastifyRequest, reply: FastifyReply, call: ModelCall, presenter: Presenter): Promise<void> {
    return this.serveCall(request, reply, this.models.of(call, presenter));
  }

  async serveCall(request: FastifyRequest, reply: FastifyReply, call: Call): Promise<void> {
    const key = call.origin.idempotencyKey;
    await this.freshness.check(call.origin);
    const run = (sink: ReplySink) => this.calls.run(call, sink);
    const [route, sink] = [request.routeOptions.url ?? call.surface, httpSink(reply)];
    const work = key === undefined ? run(sink) : this.idempotency.once(call, route, key, sink, run);
    if (request.holding) request.holding.work = work;
    await this.shutdown.waitFor(work);
  }
}
