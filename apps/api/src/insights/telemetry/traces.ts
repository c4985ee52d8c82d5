import {
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  defaultTextMapGetter,
  trace,
  type SpanContext,
  type Tracer,
} from '@opentelemetry/api';
import { W3CTraceContextPropagator, setGlobalErrorHandler } from '@opentelemetry/core';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { detectResources, envDetector, resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider, BatchSpanProcessor } from '@opentelemetry/sdk-trace-base';
import type { FastifyRequest } from 'fastify';
import { LRUCache } from 'lru-cache';
import type { FinishedAttempt } from '../../calls/attempt-channel.js';
import { log } from '../../platform/log.js';
import type { Outbound } from '../../platform/outbound/outbound.js';
import { VERSION } from '../../platform/version.js';
import type { FinishedRequest, Observer } from './observer.js';
import { spanTermsOf } from './span-terms.js';

const REMEMBERED_REQUESTS = 50_000;

const reportFailure = (err: unknown) => log.warn({ err }, 'could not export traces');

/** A span for each request, and below it one for each attempt. They are made from permits, which hold no prompt or argument. */
export class Traces implements Observer {
  private readonly provider: BasicTracerProvider;
  private readonly tracer: Tracer;
  private readonly propagator = new W3CTraceContextPropagator();
  /** Kept past a request's end, since a job's attempt or an abandoned one ends later. */
  private readonly requests = new LRUCache<string, SpanContext>({ max: REMEMBERED_REQUESTS });

  constructor(endpoint: string, outbound: Outbound) {
    setGlobalErrorHandler(reportFailure);
    const url = `${endpoint.replace(/\/$/, '')}/v1/traces`;
    const agent = outbound.agentFor(new URL(url));
    const exporter = new OTLPTraceExporter({ url, httpAgentOptions: agent && (() => agent) });
    this.provider = new BasicTracerProvider({
      resource: resourceFromAttributes({ 'service.name': 'keel', 'service.version': VERSION }).merge(
        detectResources({ detectors: [envDetector] }),
      ),
      spanProcessors: [new BatchSpanProcessor(exporter)],
    });
    this.tracer = this.provider.getTracer('keel', VERSION);
  }

  request({ id, method, headers }: FastifyRequest) {
    const parent = this.propagator.extract(ROOT_CONTEXT, headers, defaultTextMapGetter);
    const attributes = { 'http.request.method': method, 'keel.request_id': id };
    const span = this.tracer.startSpan(method, { kind: SpanKind.SERVER, attributes }, parent);
    this.requests.set(id, span.spanContext());
    return ({ route, status }: FinishedRequest) => {
      span.updateName(`${method} ${route}`);
      span.setAttributes({ 'http.route': route, 'http.response.status_code': status });
      if (status >= 500) span.setStatus({ code: SpanStatusCode.ERROR });
      span.end();
    };
  }

  attempt(attempt: FinishedAttempt): void {
    const { permit, ending } = attempt;
    const { name, attributes } = spanTermsOf(attempt);
    const request = this.requests.get(permit.request_id);
    const span = this.tracer.startSpan(
      name,
      {
        kind: ending ? SpanKind.CLIENT : SpanKind.INTERNAL,
        startTime: ending?.startedAt ?? permit.created_at,
        attributes,
      },
      request ? trace.setSpanContext(ROOT_CONTEXT, request) : ROOT_CONTEXT,
    );
    if (attributes['error.type']) span.setStatus({ code: SpanStatusCode.ERROR });
    span.end();
  }

  close(): Promise<void> {
    return this.provider.shutdown().catch(reportFailure);
  }
}
