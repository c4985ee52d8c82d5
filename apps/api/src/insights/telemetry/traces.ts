import {
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  defaultTextMapGetter,
  trace,
  type Attributes,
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

const REMEMBERED_REQUESTS = 50_000;

/** Where the GenAI conventions have a name of their own. */
const OPERATION_NAMES = new Map([
  ['generate.text', 'chat'],
  ['embed.text', 'embeddings'],
]);
const PROVIDER_NAMES = new Map([
  ['google', 'gcp.gemini'],
  ['xai', 'x_ai'],
  ['bedrock', 'aws.bedrock'],
  ['azure', 'azure.ai.openai'],
  ['mistral', 'mistral_ai'],
]);

const reportFailure = (err: unknown) => log.warn({ err }, 'could not export traces');

function attributesOf({ permit, ending }: FinishedAttempt): Attributes {
  return {
    'gen_ai.provider.name': PROVIDER_NAMES.get(permit.provider) ?? permit.provider,
    'gen_ai.request.model': permit.model,
    'gen_ai.response.id': ending?.providerResponseId ?? undefined,
    'gen_ai.usage.input_tokens': ending?.charge.inputTokens,
    'gen_ai.usage.output_tokens': ending?.charge.outputTokens,
    'keel.project_id': permit.project_id,
    'keel.request_id': permit.request_id,
    'keel.permit_id': permit.id,
    'keel.decision': permit.verdict.decision,
    'keel.reason_code': permit.verdict.reason_code,
    'keel.cost_usd_micros': ending?.charge.costMicros ?? undefined,
  };
}

/** A span for each request, and below it one for each attempt. They are made from permits, which hold no prompt. */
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
    const own = String(permit.signed.canonical_payload.operation);
    const operation = OPERATION_NAMES.get(own) ?? own;
    const request = this.requests.get(permit.request_id);
    const span = this.tracer.startSpan(
      `${operation} ${permit.model}`,
      {
        kind: ending ? SpanKind.CLIENT : SpanKind.INTERNAL,
        startTime: ending?.startedAt ?? permit.created_at,
        attributes: { 'gen_ai.operation.name': operation, ...attributesOf(attempt) },
      },
      request ? trace.setSpanContext(ROOT_CONTEXT, request) : ROOT_CONTEXT,
    );
    if (ending && ending.status !== 'closed')
      span.setAttribute('error.type', ending.status).setStatus({ code: SpanStatusCode.ERROR });
    span.end();
  }

  close(): Promise<void> {
    return this.provider.shutdown().catch(reportFailure);
  }
}
