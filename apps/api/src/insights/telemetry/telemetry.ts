import { hash, timingSafeEqual } from 'node:crypto';
import { Inject, Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { attemptChannel, type FinishedAttempt } from '../../calls/attempt-channel.js';
import { ApiError, unauthorized } from '../../platform/errors.js';
import { log } from '../../platform/log.js';
import { Outbound } from '../../platform/outbound/outbound.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import type { Metrics } from './metrics.js';
import type { Observer } from './observer.js';
import { requestLog } from './request-log.js';

const CALLER_LEFT = 499;

const digest = (text: string) => hash('sha256', text, 'buffer');

/** Shows requests and attempts to the observers that are configured. The others are never imported. */
@Injectable()
export class Telemetry implements OnModuleInit, OnApplicationShutdown {
  private readonly observers: Observer[] = [requestLog];
  private metrics: Metrics | undefined;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly http: HttpAdapterHost,
    private readonly outbound: Outbound,
  ) {}

  async onModuleInit(): Promise<void> {
    const { KEEL_METRICS_TOKEN: token, OTEL_EXPORTER_OTLP_ENDPOINT: endpoint } = this.settings;
    if (token) this.observers.push((this.metrics = new (await import('./metrics.js')).Metrics()));
    if (endpoint) this.observers.push(new (await import('./traces.js')).Traces(endpoint, this.outbound));
    if (token || endpoint) attemptChannel.subscribe(this.observeAttempt);
    this.http.httpAdapter.getInstance<FastifyInstance>().addHook('onRequest', (request, reply, done) => {
      this.observeRequest(request, reply);
      done();
    });
  }

  async onApplicationShutdown(): Promise<void> {
    attemptChannel.unsubscribe(this.observeAttempt);
    for (const observer of this.observers) await observer.close?.();
  }

  scrape(authorization = ''): Promise<string> {
    const token = this.settings.KEEL_METRICS_TOKEN;
    if (!token || !this.metrics)
      throw new ApiError(404, 'not_found', 'Metrics are off. Set KEEL_METRICS_TOKEN to turn them on.');
    if (!timingSafeEqual(digest(authorization.replace(/^bearer +/i, '')), digest(token)))
      throw unauthorized('Send "Authorization: Bearer <KEEL_METRICS_TOKEN>".');
    return this.metrics.render();
  }

  /** It waits for `close`, because Fastify's own hooks miss a reply that the caller abandons. */
  private observeRequest(request: FastifyRequest, { raw }: FastifyReply): void {
    const started = performance.now();
    const endings = this.observers.map((observer) => observer.request(request));
    raw.once('close', () => {
      const finished = {
        route: request.routeOptions.url ?? 'unmatched',
        status: raw.writableEnded ? raw.statusCode : CALLER_LEFT,
        durationMs: performance.now() - started,
      };
      for (const end of endings) end(finished);
    });
  }

  /** A subscriber that throws would end the process. */
  private readonly observeAttempt = (attempt: unknown): void => {
    try {
      for (const observer of this.observers) observer.attempt?.(attempt as FinishedAttempt);
    } catch (err) {
      log.warn({ err }, 'could not observe an attempt');
    }
  };
}
