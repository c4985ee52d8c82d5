import { createHmac } from 'node:crypto';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Background } from '../../platform/background.js';
import { Database } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import { Vault } from '../../platform/secrets/vault.js';

const WINDOW_SECONDS = 15 * 60;

/** How many wrong passwords something may produce in one window. */
export type Allowance = readonly [name: string, guesses: number];

/** Counts password guesses in Postgres, so that more replicas give a guesser nothing more. */
@Injectable()
export class Throttle implements OnApplicationBootstrap {
  private readonly secret: Buffer;

  constructor(
    private readonly database: Database,
    private readonly background: Background,
    vault: Vault,
  ) {
    this.secret = vault.derive('sign_in_counters');
  }

  onApplicationBootstrap(): void {
    this.background.every('forget old sign-in attempts', WINDOW_SECONDS * 1000, async () => {
      await this.database.system.$executeRaw`DELETE FROM sign_in_counters WHERE expires_at <= now()`;
    });
  }

  /**
   * Makes a guess if every allowance has room. It is counted beforehand, so that guesses sent together
   * cannot all slip through, and given back unless it proves wrong.
   */
  async attempt(allowances: Allowance[], guess: () => Promise<boolean>): Promise<boolean> {
    const taken: string[] = [];
    let wrong = false;
    try {
      for (const allowance of allowances) taken.push(await this.take(allowance));
      wrong = !(await guess());
      return !wrong;
    } finally {
      if (!wrong) for (const key of taken) await this.giveBack(key);
    }
  }

  private async take([name, guesses]: Allowance): Promise<string> {
    // Keyed, because people type passwords into the address field.
    const key = createHmac('sha256', this.secret).update(name).digest('base64url');
    const { system } = this.database;
    const counted = await system.$executeRaw`
      INSERT INTO sign_in_counters AS c VALUES (${key}, 1, now() + make_interval(secs => ${WINDOW_SECONDS}))
      ON CONFLICT (key) DO UPDATE SET
        attempts = CASE WHEN c.expires_at > now() THEN c.attempts + 1 ELSE 1 END,
        expires_at = CASE WHEN c.expires_at > now() THEN c.expires_at ELSE EXCLUDED.expires_at END
      WHERE c.attempts < ${guesses} OR c.expires_at <= now()`;
    if (counted > 0) return key;
    const full = await system.signInCounter.findUnique({ where: { key } });
    const seconds = Math.max(1, Math.ceil(((full?.expires_at.getTime() ?? 0) - Date.now()) / 1000));
    throw new ApiError(
      429,
      'too_many_attempts',
      `Too many wrong passwords. Try again in ${seconds} seconds.`,
      {
        retryAfterSeconds: seconds,
      },
    );
  }

  private async giveBack(key: string): Promise<void> {
    await this.database.system.signInCounter.updateMany({
      where: { key, attempts: { gt: 0 } },
      data: { attempts: { decrement: 1 } },
    });
  }
}
