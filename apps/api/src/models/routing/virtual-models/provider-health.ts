import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { z } from 'zod';
import { attemptChannel, type FinishedAttempt } from '../../../calls/attempt-channel.js';
import { Database } from '../../../platform/database/database.js';
import { timestamp } from '../../../platform/http/validation.js';
import { ANY_COMPATIBLE, KINDS } from '../../providers/endpoints/kinds.js';

const REMEMBERED_ATTEMPTS = 20;
const REMEMBERED_MS = 5 * 60_000;
const DOWN_AFTER_FAILURES = 5;
const DEGRADED_SHARE = 0.25;

const providerStatus = z
  .enum(['ok', 'degraded', 'down', 'unknown'])
  .describe('Unknown with no call in five minutes.');

export const statusSummary = z
  .object({
    status: z
      .enum(['ok', 'degraded', 'down'])
      .describe('Down if calls cannot be decided; degraded if a provider is failing.'),
    ready: z.boolean(),
    checked_at: timestamp,
    providers: z.array(z.object({ provider: z.string(), status: providerStatus })),
  })
  .meta({ id: 'StatusSummary' });

/** @param outcomes whether each recent attempt worked, oldest first */
export function statusOf(outcomes: boolean[]): z.infer<typeof providerStatus> {
  if (outcomes.length === 0) return 'unknown';
  if (outcomes.length - 1 - outcomes.lastIndexOf(true) >= DOWN_AFTER_FAILURES) return 'down';
  return outcomes.filter((healthy) => !healthy).length >= outcomes.length * DEGRADED_SHARE
    ? 'degraded'
    : 'ok';
}

/** How providers have been answering this process. It is public, so it knows only names that Keel itself gives. */
@Injectable()
export class ProviderHealth implements OnModuleDestroy {
  private readonly recent = new Map<string, { healthy: boolean; at: number }[]>(
    [...KINDS.keys()].filter((name) => name !== ANY_COMPATIBLE).map((name) => [name, []]),
  );

  private readonly note = (message: unknown): void => {
    const { permit, healthy } = message as FinishedAttempt;
    const attempts = this.recent.get(permit.provider);
    if (!attempts || healthy === undefined) return;
    if (attempts.push({ healthy, at: performance.now() }) > REMEMBERED_ATTEMPTS) attempts.shift();
  };

  constructor(private readonly database: Database) {
    attemptChannel.subscribe(this.note);
  }

  onModuleDestroy(): void {
    attemptChannel.unsubscribe(this.note);
  }

  async summary(): Promise<z.infer<typeof statusSummary>> {
    const ready = await this.database.ledgerPool.query('SELECT').then(
      () => true,
      () => false,
    );
    const since = performance.now() - REMEMBERED_MS;
    const providers = [...this.recent].map(([provider, attempts]) => ({
      provider,
      status: statusOf(attempts.filter(({ at }) => at > since).map(({ healthy }) => healthy)),
    }));
    const failing = providers.some(({ status }) => status === 'degraded' || status === 'down');
    return {
      status: ready ? (failing ? 'degraded' : 'ok') : 'down',
      ready,
      checked_at: new Date().toISOString(),
      providers,
    };
  }
}
