import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { log } from '../log.js';
import { PrismaClient, type Prisma } from './generated/client.js';
import { StallWatch } from './stall-watch.js';

/** A transaction that can see and change the rows of one project only. */
export type TenantDb = Prisma.TransactionClient;

const CONNECT_TIMEOUT_MS = 3000;
const LEDGER_QUERY_TIMEOUT_MS = 10_000;
const TRANSACTION_TIMEOUT_MS = 60_000;

// Prisma shifts timestamps in any other zone, and a commit that is not yet on disk is no commit.
const SESSION = `SET TimeZone = 'UTC';
  SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`;
const APPLICATION_SESSION = `${SESSION}; SET ROLE keel_app`;

function openPool(session: string, config: pg.PoolConfig): pg.Pool {
  const pool = new pg.Pool({
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it, though its type says void
    onConnect: async (client) => {
      client.on('error', () => {}); // a checked-out client reports a lost connection through its next query
      await client.query(session);
    },
    ...config,
  });
  return pool.on('error', (err) => log.debug({ err }, 'an idle database connection was lost'));
}

/** The three ways into Postgres, from least to most privileged. */
export class Database {
  /** For the ledger's batch SQL, under the application's role. Reads `bigint` as a number. */
  readonly ledgerPool: pg.Pool;
  /** As the schema's owner, outside row-level security. Only for what belongs to no one project. */
  readonly system: PrismaClient;
  /** For a pool that a library makes, so that its connections are broken in a stall too. */
  readonly connection: Pick<pg.PoolConfig, 'connectionString' | 'stream'>;
  private readonly application: PrismaClient;
  private readonly stallWatch: StallWatch;

  constructor(url: string) {
    this.stallWatch = new StallWatch(url);
    this.connection = { connectionString: url, stream: this.stallWatch.socket };
    const shared = {
      ...this.connection,
      // A frozen replica must not keep a lock.
      idle_in_transaction_session_timeout: TRANSACTION_TIMEOUT_MS,
    };
    const prisma = (pool: pg.Pool) =>
      new PrismaClient({
        adapter: new PrismaPg(pool, { disposeExternalPool: true }),
        transactionOptions: { maxWait: CONNECT_TIMEOUT_MS * 2, timeout: TRANSACTION_TIMEOUT_MS },
      });
    const types = new pg.TypeOverrides();
    types.setTypeParser(pg.types.builtins.INT8, Number);
    this.ledgerPool = openPool(APPLICATION_SESSION, {
      ...shared,
      max: 10,
      types,
      query_timeout: LEDGER_QUERY_TIMEOUT_MS,
      idle_in_transaction_session_timeout: LEDGER_QUERY_TIMEOUT_MS,
    });
    this.application = prisma(openPool(APPLICATION_SESSION, { ...shared, max: 10 }));
    this.system = prisma(openPool(SESSION, { ...shared, max: 4 }));
  }

  /** Runs `work` in one transaction under row-level security. Changes go through the ledger instead. */
  tenant<Result>(projectId: string, work: (db: TenantDb) => Promise<Result>): Promise<Result> {
    return this.application.$transaction(async (db) => {
      await db.$executeRaw`SELECT set_config('keel.project_id', ${projectId}, true)`;
      return work(db);
    });
  }

  async close(): Promise<void> {
    await Promise.all([this.ledgerPool.end(), this.application.$disconnect(), this.system.$disconnect()]);
    await this.stallWatch.close();
  }
}
