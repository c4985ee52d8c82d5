import { Controller, Headers, StreamableFile } from '@nestjs/common';
import { Route } from '../../identity/route.js';
import { Telemetry } from './telemetry.js';

@Controller()
export class MetricsController {
  constructor(private readonly telemetry: Telemetry) {}

  @Route('GET', '/metrics', {
    summary: 'Scrape Prometheus metrics, with KEEL_METRICS_TOKEN as the bearer token',
    access: 'public',
    returns: 'text/plain',
  })
  async scrape(@Headers('authorization') authorization: string | undefined) {
    const text = await this.telemetry.scrape(authorization);
    return new StreamableFile(Buffer.from(text), { type: 'text/plain; version=0.0.4; charset=utf-8' });
  }
}
