import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** Postgres's ReadyForQuery outside a transaction: all that came before it is committed. */
const COMMITTED = 'Z\0\0\0\x05I';
const RECORD_HASH = /[0-9a-f]{64}/;

/** A TCP proxy in front of Postgres, through which a test breaks the network. */
export async function startPostgresProxy(databaseUrl) {
  const target = new URL(databaseUrl);
  const links = new Set();
  let state = 'open';
  let trap;

  const server = createServer({ noDelay: true }, (keel) => {
    if (state === 'cut') return keel.resetAndDestroy();
    const postgres = connect({ host: target.hostname, port: Number(target.port), noDelay: true });
    const link = {
      dead: state === 'stalled',
      sever: () => [keel, postgres].forEach((each) => each.destroy()),
    };
    let awaitingCommit;
    const spring = ({ resolve }) => {
      link.dead = true;
      resolve(link);
    };
    keel.on('data', (bytes) => {
      if (trap && bytes.includes(trap.eventType) && RECORD_HASH.test(bytes.toString('latin1'))) {
        if (trap.when === 'before') spring(trap);
        else awaitingCommit = trap;
        trap = undefined;
      }
      if (!link.dead) postgres.write(bytes);
    });
    postgres.on('data', (bytes) => {
      if (awaitingCommit && bytes.includes(COMMITTED)) spring(awaitingCommit);
      if (!link.dead) keel.write(bytes);
    });
    links.add(link);
    keel.on('error', () => {}).on('close', () => links.delete(link) && link.sever());
    postgres.on('error', () => {}).on('close', () => link.dead || keel.end());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  const cut = () => {
    state = 'cut';
    for (const link of links) link.sever();
  };
  onTestFinished(() => {
    server.close();
    cut();
  });
  return {
    url: Object.assign(new URL(databaseUrl), { port: server.address().port }).href,
    /** Resets every connection, and each new one. */
    cut,
    /** Swallows every byte and closes nothing. These connections never work again. */
    stall() {
      state = 'stalled';
      for (const link of links) link.dead = true;
    },
    mend: () => void (state = 'open'),
    /**
     * Silences the next connection that writes such a chain entry, either `before` Postgres has the statement or
     * `after` it has committed but before it says so. Resolves then, with that connection's `sever`.
     */
    trapCommit: (when, eventType) => new Promise((resolve) => (trap = { when, eventType, resolve })),
  };
}
