import { Controller } from '@nestjs/common';
import { Route } from '../../../identity/route.js';
import { ProviderHealth, statusSummary } from './provider-health.js';

@Controller()
export class StatusController {
  constructor(private readonly health: ProviderHealth) {}

  @Route('GET', '/v1/public/status/summary', {
    summary: 'Get the health of the server and its providers',
    access: 'public',
    returns: statusSummary,
  })
  summary() {
    return this.health.summary();
  }
}
