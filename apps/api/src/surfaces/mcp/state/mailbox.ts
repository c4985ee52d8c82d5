import { hash, randomUUID } from 'node:crypto';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { rootOf, type CallKey } from '../../../identity/key.js';
import { Background } from '../../../platform/background.js';
import { Database } from '../../../platform/database/database.js';
import { unavailable } from '../../../platform/errors.js';
import { log } from '../../../platform/log.js';
import { Vault } from '../../../platform/secrets/vault.js';
import { Shutdown } from '../../../platform/shutdown.js';

const KEPT_SECONDS = 30;
const SWEEP_PAUSE_MS = 30_000;
const MAX_WAITING = { messages: 1000, bytes: 64 * 1024 * 1024 };
const SHORTEST_PAUSE_MS = 20;
const LONGEST_PAUSE_MS = 500;

/** A box for what is `unlikely`, such as a cancellation, costs a quick call no query. */
type Likelihood = 'expected' | 'unlikely';

interface Box {
  projectId: string;
  likelihood: Likelihood;
  since: number;
  receive(message: unknown): unknown;
}

const placeOf = ({ project_id }: CallKey, address: string) => `${project_id}/${address}`;

/** The longer that a message has not come, the less its delay matters. */
function pauseFor({ likelihood, since }: Box): number {
  if (likelihood === 'unlikely') return LONGEST_PAUSE_MS;
  return Math.min(LONGEST_PAUSE_MS, SHORTEST_PAUSE_MS + (performance.now() - since) / 20);
}

/** Carries a message to the replica that waits for it: by a call if that is this one, and otherwise through Postgres. */
@Injectable()
export class Mailbox implements OnApplicationShutdown {
  private readonly boxes = new Map<string, Box>();
  private next: { at: number; timer: NodeJS.Timeout } | undefined;
  private collecting = false;

  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
    private readonly shutdown: Shutdown,
    background: Background,
  ) {
    background.every('delete unread MCP messages', SWEEP_PAUSE_MS, async () => {
      await database.system.mcpMessage.deleteMany({ where: { expires_at: { lte: new Date() } } });
    });
  }

  /** A call that ended while it was parked still has a box, and a query for that would open the database again. */
  async onApplicationShutdown(): Promise<void> {
    await this.shutdown.idle();
    this.boxes.clear();
  }

  /** Receives each message for an address once, in order. Gives the function that withdraws it. */
  open(key: CallKey, address: string, likelihood: Likelihood, receive: Box['receive']): () => void {
    const place = placeOf(key, address);
    const box = { projectId: key.project_id, likelihood, since: performance.now(), receive };
    this.boxes.set(place, box);
    this.collectWithin(pauseFor(box));
    return () => void (this.boxes.get(place) === box && this.boxes.delete(place));
  }

  isOpenHere(key: CallKey, address: string): boolean {
    return this.boxes.has(placeOf(key, address));
  }

  /** A message that nobody waits for is dropped in time. Throws a 503 if too many of this key's are waiting. */
  async send(key: CallKey, address: string, message: unknown): Promise<void> {
    const place = placeOf(key, address);
    const box = this.boxes.get(place);
    if (box) return void (await box.receive(message));
    const [projectId, keyId] = [key.project_id, rootOf(key)];
    const sealed = this.vault.seal(JSON.stringify(message), place);
    const stored = await this.database.tenant(
      projectId,
      (db) => db.$executeRaw`
        INSERT INTO mcp_messages (project_id, address, id, key_id, sealed_message, expires_at)
        SELECT ${projectId}::uuid, ${hash('sha256', place)}, ${randomUUID()}::uuid, ${keyId}::uuid, ${sealed},
          clock_timestamp() + make_interval(secs => ${KEPT_SECONDS})
        FROM mcp_messages WHERE project_id = ${projectId}::uuid AND key_id = ${keyId}::uuid AND expires_at > now()
        HAVING count(*) < ${MAX_WAITING.messages} AND coalesce(sum(length(sealed_message)), 0) < ${MAX_WAITING.bytes}`,
    );
    if (stored === 0) throw unavailable('This key has too many MCP messages waiting. Try again shortly.');
  }

  // Not a task of `Background`, which ends before the calls that a stopping server waits for.
  private collectWithin(pauseMs: number): void {
    const at = performance.now() + pauseMs;
    if (this.collecting || (this.next && this.next.at <= at)) return;
    clearTimeout(this.next?.timer);
    this.next = { at, timer: setTimeout(() => void this.collectAndGoOn(), pauseMs).unref() };
  }

  private async collectAndGoOn(): Promise<void> {
    [this.next, this.collecting] = [undefined, true];
    await this.collect().catch((err: unknown) => log.debug({ err }, 'could not collect MCP messages'));
    this.collecting = false;
    for (const box of this.boxes.values()) this.collectWithin(pauseFor(box));
  }

  /** One query, which reads no message, serves every project. */
  private async collect(): Promise<void> {
    const due = new Map<string, { place: string; projectId: string }>();
    for (const [place, { projectId, likelihood, since }] of this.boxes)
      if (likelihood === 'expected' || performance.now() - since >= LONGEST_PAUSE_MS / 2)
        due.set(hash('sha256', place), { place, projectId });
    if (due.size === 0) return;
    const projects = [...due.values()].map(({ projectId }) => projectId);
    const waiting = await this.database.system.$queryRaw<{ project_id: string; addresses: string[] }[]>`
      SELECT project_id, array_agg(DISTINCT address) AS addresses
      FROM unnest(${projects}::uuid[], ${[...due.keys()]}::text[]) AS open (project_id, address)
      JOIN mcp_messages USING (project_id, address) GROUP BY project_id`;
    for (const { project_id, addresses } of waiting)
      for (const { address, sealed_message } of await this.take(project_id, addresses)) {
        const place = due.get(address)?.place ?? '';
        const box = this.boxes.get(place);
        if (!box) continue;
        box.since = performance.now();
        box.receive(JSON.parse(this.vault.open(sealed_message, place).toString()));
      }
  }

  private take(projectId: string, addresses: string[]) {
    return this.database.tenant(
      projectId,
      (db) => db.$queryRaw<{ address: string; sealed_message: Uint8Array }[]>`
        WITH taken AS (
          DELETE FROM mcp_messages WHERE project_id = ${projectId}::uuid AND address = ANY(${addresses}::text[]) RETURNING *)
        SELECT address, sealed_message FROM taken WHERE expires_at > now() ORDER BY expires_at`,
    );
  }
}
