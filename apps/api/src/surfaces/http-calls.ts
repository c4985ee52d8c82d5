import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Executions } from '../executions/executions.js';
import type { GovernedCall, Presenter } from '../executions/governed-call.js';
import { httpSink } from './http-sink.js';

/** Takes a call from any HTTP surface down the one path, minding the headers that they all share. */
@Injectable()
export class HttpCalls {
  constructor(private readonly executions: Executions) {}

  serve(
    _request: FastifyRequest,
    reply: FastifyReply,
    call: GovernedCall,
    presenter: Presenter,
  ): Promise<void> {
    return this.executions.run(call, presenter, httpSink(reply));
  }
}
