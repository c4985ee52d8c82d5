import type { FastifyRequest } from 'fastify';
import { Counter, Histogram, Registry, collectDefaultMetrics } from 'prom-client';
import type { FinishedAttempt } from '../../calls/attempt-channel.js';
import type { FinishedRequest, Observer } from './observer.js';

export const MAX_MODELS = 200;
const SECONDS = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 120, 600];
const OTHER_MODEL = { provider: 'other', model: 'other' };

/** This process's Prometheus metrics. No label holds a project or a subject, and none grows without bound. */
export class Metrics implements Observer {
  private readonly registry = new Registry();
  private readonly models = new Set<string>();

  private readonly requests = new Histogram({
    name: 'keel_http_request_duration_seconds',
    help: 'Time from the arrival of a request to the end of its reply.',
    labelNames: ['method', 'route', 'status'],
    buckets: SECONDS,
    registers: [this.registry],
  });
  private readonly attempts = new Counter({
    name: 'keel_attempts_total',
    help: 'Attempts at a governed call, by closure status, or by decision if it was not allowed.',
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

  constructor() {
    collectDefaultMetrics({ register: this.registry });
  }

  request({ method, is404 }: FastifyRequest) {
    return ({ route, status, durationMs }: FinishedRequest) =>
      this.requests.observe({ method: is404 ? 'other' : method, route, status }, durationMs / 1000);
  }

  attempt(attempt: FinishedAttempt): void {
    const { permit, ending } = attempt;
    const labels = this.labelsOf(attempt);
    this.attempts.inc({ ...labels, outcome: ending?.status ?? permit.verdict.decision });
    if (!ending) return;
    const { charge, startedAt } = ending;
    this.tokens.inc({ ...labels, type: 'input' }, charge.inputTokens);
    this.tokens.inc({ ...labels, type: 'output' }, charge.outputTokens);
    this.spend.inc(labels, charge.costMicros ?? 0);
    if (startedAt) this.providerTime.observe(labels, (Date.now() - startedAt.getTime()) / 1000);
  }

  render(): Promise<string> {
    return this.registry.metrics();
  }

  /** Callers can name any model, so a name earns a label only once a provider has served it. */
  private labelsOf({ permit: { provider, model }, ending }: FinishedAttempt) {
    const name = `${provider}/${model}`;
    if (ending?.status === 'closed' && this.models.size < MAX_MODELS) this.models.add(name);
    return this.models.has(name) ? { provider, model } : OTHER_MODEL;
  }
}
