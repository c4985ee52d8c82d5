import { Controller } from '@nestjs/common';
import { z } from 'zod';
import { Route } from '../identity/route.js';
import { Database } from '../platform/database/database.js';
import { VERSION } from '../platform/version.js';

const ok = z.object({ status: z.literal('ok') });

@Controller()
export class HealthController {
  constructor(private readonly database: Database) {}

  @Route('GET', ['/healthz', '/health'], {
    summary: 'Check that the process is alive',
    access: 'public',
    returns: ok,
  })
  alive() {
    return { status: 'ok' };
  }

  @Route('GET', ['/readyz', '/v1/ready'], {
    summary: 'Check that requests can be served',
    access: 'public',
    returns: ok,
  })
  async ready() {
    await this.database.ledgerPool.query('SELECT');
    return { status: 'ok' };
  }

  @Route('GET', '/v1/version', {
    summary: "Get the server's version",
    access: 'public',
    returns: z.object({ version: z.string() }),
  })
  version() {
    return { version: VERSION };
  }
}
