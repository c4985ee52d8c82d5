import type { FastifyRequest } from 'fastify';
import { Counter, Histogram, Registry, collectDefaultMetrics } from 'prom-client';
import type { FinishedAttempt } from '../../calls/attempt-channel.js';
import { BoundedLabels } from './bounded-labels.js';
import type { FinishedRequest, Observer } from './observer.js';
import { askedOfServer, type Asked } from './tool-request.js';

export const MAX_MODELS = 200;
export const MAX_TOOLS = 500;
const SECONDS = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 120, 600];

const outcomeOf = ({ permit, ending }: FinishedAttempt) => ending?.status ?? permit.verdict.decision;
const secondsSince = (start: Date) => (Date.now() - start.getTime()) / 1000;

/** This process's Prometheus metrics. No label holds a project or a subject, and none grows without bound. */
export class Metrics implements Observer {
  private readonly registry = new Registry();
  private readonly models = new BoundedLabels(MAX_MODELS, { provider: 'other', model: 'other' });
  private readonly tools = new BoundedLabels(MAX_TOOLS, { server: 'other', name: 'other' });

  private readonly requests = new Histogram({
    name: 'keel_http_request_duration_seconds',
    help: 'Time from the arrival of a request to the end of its reply.',
    labelNames: ['method', 'route', 'status'],
    buckets: SECONDS,
    registers: [this.registry],
  });
  private readonly attempts = new Counter({
    name: 'keel_attempts_total',
    help: 'Attempts at a call to a model, by closure status, or by decision if it was not allowed.',
    labelNames: ['provider', 'model', 'outcome'],
    registers: [this.registry],
  });
  private readonly providerTime = new Histogram({
    name: 'keel_provider_duration_seconds',
    help: 'Time from dispatch to settlement.',
    labelNames: ['provider', 'model'],
    buckets: SECONDS,
    registers: [this.registry],
  });
  private readonly tokens = new Counter({
    name: 'keel_tokens_total',
    help: 'Tokens charged for.',
    labelNames: ['provider', 'model', 'type'],
    registers: [this.registry],
  });
  private readonly spend = new Counter({
    name: 'keel_spend_usd_micros_total',
    help: 'Money charged, in millionths of a dollar.',
    labelNames: ['provider', 'model'],
    registers: [this.registry],
  });
  private readonly toolRequests = new Counter({
    name: 'keel_mcp_requests_total',
    help: 'Governed requests to MCP servers, by closure status, or by decision if it was not allowed.',
    labelNames: ['method', 'server', 'name', 'outcome'],
    registers: [this.registry],
  });
  private readonly toolTime = new Histogram({
    name: 'keel_mcp_duration_seconds',
    help: 'Time from dispatch to settlement.',
    labelNames: ['method', 'server'],
    buckets: SECONDS,
    registers: [this.registry],
  });
  private readonly toolSpend = new Counter({
    name: 'keel_mcp_spend_usd_micros_total',
    help: 'Money charged for tools, in millionths of a dollar.',
    labelNames: ['server', 'name'],
    registers: [this.registry],
  });

  constructor() {
    collectDefaultMetrics({ register: this.registry });
  }

  request({ method, is404 }: FastifyRequest) {
    return ({ route, status, durationMs }: FinishedRequest) =>
      this.requests.observe({ method: is404 ? 'other' : method, route, status }, durationMs / 1000);
  }

  attempt(attempt: FinishedAttempt): void {
    const request = askedOfServer(attempt.permit);
    if (request) this.toolAttempt(attempt, request);
    else this.modelAttempt(attempt);
  }

  render(): Promise<string> {
    return this.registry.metrics();
  }

  private modelAttempt(attempt: FinishedAttempt): void {
    const { permit, ending } = attempt;
    const labels = this.models.of(
      { provider: permit.provider, model: permit.model },
      ending?.status === 'closed',
    );
    this.attempts.inc({ ...labels, outcome: outcomeOf(attempt) });
    if (!ending) return;
    const { charge, startedAt } = ending;
    this.tokens.inc({ ...labels, type: 'input' }, charge.inputTokens);
    this.tokens.inc({ ...labels, type: 'output' }, charge.outputTokens);
    this.spend.inc(labels, charge.costMicros ?? 0);
    if (startedAt) this.providerTime.observe(labels, secondsSince(startedAt));
  }

  private toolAttempt(attempt: FinishedAttempt, { method, server, name = '', exists }: Asked): void {
    const { ending } = attempt;
    const labels = this.tools.of({ server, name }, exists);
    this.toolRequests.inc({ method, ...labels, outcome: outcomeOf(attempt) });
    if (ending?.charge.costMicros) this.toolSpend.inc(labels, ending.charge.costMicros);
    if (ending?.startedAt)
      this.toolTime.observe({ method, server: labels.server }, secondsSince(ending.startedAt));
  }
}
