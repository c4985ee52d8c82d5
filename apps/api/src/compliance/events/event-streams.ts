import type { ServerResponse } from 'node:http';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ApiKeys } from '../../identity/api-keys.js';
import type { ProjectCaller } from '../../identity/caller.js';
import { credentialOf } from '../../identity/credential.js';
import { Projects } from '../../identity/projects.js';
import { UserTokens } from '../../identity/sign-in/user-tokens.js';
import { findEntry } from '../../ledger/find-entry.js';
import { Database } from '../../platform/database/database.js';
import { ApiError, forbidden, invalidRequest, unavailable } from '../../platform/errors.js';
import { toApiError } from '../../platform/http/error.filter.js';
import { headOf, searchChain } from './chain-search.js';
import type { GovernanceEvent, StreamQuery } from './events.schemas.js';
import { toEvents } from './governance-event.js';
import { HeadWatch } from './head-watch.js';

const EVENTS_PER_WRITE = 200;
const HEARTBEAT_MS = 15_000;
const MAX_STALL_MS = 60_000;
/** On each replica. Every stream reads the database for itself. */
const MAX_STREAMS_PER_PROJECT = 100;

const frame = (event: GovernanceEvent) =>
  `id: ${event.event_id}\nevent: ${event.event_type}\ndata: ${JSON.stringify(event)}\n\n`;

/** Resolves once the reader has taken `text`, or is gone. One that takes nothing for too long is dropped. */
function send(response: ServerResponse, text: string, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted || response.write(text)) return resolve();
    const finish = () => {
      clearTimeout(timer);
      signal.removeEventListener('abort', finish);
      response.off('drain', finish);
      resolve();
    };
    const timer = setTimeout(() => response.destroy(), MAX_STALL_MS);
    signal.addEventListener('abort', finish);
    response.on('drain', finish);
  });
}

/**
 * Live feeds of the chain. A stream is only a position in it, so any replica can resume one, and a slow
 * reader falls behind in the database and not in memory.
 */
@Injectable()
export class EventStreams implements OnModuleDestroy {
  private readonly open = new Map<AbortController, string>();
  private stopping = false;

  constructor(
    private readonly database: Database,
    private readonly headWatch: HeadWatch,
    private readonly apiKeys: ApiKeys,
    private readonly userTokens: UserTokens,
    private readonly projects: Projects,
  ) {}

  /** Runs before the server waits for its requests to end, which these never would. */
  onModuleDestroy(): void {
    this.stopping = true;
    for (const stream of this.open.keys()) stream.abort();
  }

  async serve(
    caller: ProjectCaller,
    query: StreamQuery,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<void> {
    const start = await this.startOf(caller.projectId, query, request);
    this.assertRoom(caller.projectId);
    const response = reply.hijack().raw;
    if (response.destroyed) return;
    const stream = new AbortController();
    this.open.set(stream, caller.projectId);
    response.once('close', () => stream.abort());
    response.writeHead(200, {
      'content-type': 'text/event-stream',
      'cache-control': 'no-cache',
      'x-accel-buffering': 'no',
      connection: 'close',
    });
    response.write(': connected\n\n');
    try {
      for await (const text of this.follow(caller.projectId, query, start, stream.signal)) {
        // After the read, so that nothing which happened after a revocation is ever sent.
        await this.assertStillAdmitted(caller, request);
        await send(response, text, stream.signal);
      }
    } catch (error) {
      if (!stream.signal.aborted)
        response.write(`event: error\ndata: ${JSON.stringify(toApiError(error, request))}\n\n`);
    } finally {
      this.open.delete(stream);
      // A reader that has stopped reading would keep the socket, and so the process, alive.
      response.end();
      if (response.writableLength > 0) response.destroy();
    }
  }

  /** What to send next. It may be empty, which lets the caller look at the credential whenever the chain grows. */
  private async *follow(projectId: string, query: StreamQuery, start: number, signal: AbortSignal) {
    const filter = {
      categories: query.categories?.length ? query.categories : undefined,
      event_types: query.event_types?.length ? query.event_types : undefined,
    };
    let [position, lastSentAt] = [start, Date.now()];
    while (!signal.aborted) {
      const { events, head, stoppedAt } = await this.database.tenant(projectId, async (db) => {
        const head = await headOf(db, projectId);
        const range = { first: position + 1, last: head, limit: EVENTS_PER_WRITE, order: 'ASC' } as const;
        const { entries, stoppedAt } = await searchChain(db, projectId, filter, range);
        return { events: await toEvents(db, projectId, entries), head, stoppedAt };
      });
      position = stoppedAt ?? head;
      const text =
        events.map(frame).join('') || (Date.now() - lastSentAt >= HEARTBEAT_MS ? ': keep-alive\n\n' : '');
      if (text) lastSentAt = Date.now();
      yield text;
      if (!stoppedAt) await this.headWatch.grownPast(projectId, position, HEARTBEAT_MS, signal);
    }
  }

  private startOf(projectId: string, query: StreamQuery, { headers }: FastifyRequest): Promise<number> {
    // A browser that reconnects repeats its first URL, and sends the newer id in the header.
    const header = headers['last-event-id'];
    const [field, eventId] = header
      ? ['Last-Event-ID', String(header)]
      : ['last_event_id', query.last_event_id];
    return this.database.tenant(projectId, async (db) => {
      if (eventId === undefined) return headOf(db, projectId);
      const entry = await findEntry(db, projectId, eventId);
      if (!entry)
        throw invalidRequest(field, 'is not an event of this project; leave it out to start from now');
      return Number(entry.sequence_number);
    });
  }

  private assertRoom(projectId: string): void {
    if (this.stopping) throw unavailable('This server is stopping. Try again shortly.');
    if ([...this.open.values()].filter((each) => each === projectId).length < MAX_STREAMS_PER_PROJECT) return;
    const message = `This project already has ${MAX_STREAMS_PER_PROJECT} event streams open. Close one first.`;
    throw new ApiError(429, 'too_many_streams', message, { retryAfterSeconds: 5 });
  }

  private async assertStillAdmitted(caller: ProjectCaller, request: FastifyRequest): Promise<void> {
    const credential = credentialOf(request);
    if (caller.kind === 'key') await this.apiKeys.authenticate(credential, false);
    else if (!(await this.projects.admits(await this.userTokens.authenticate(credential), caller.projectId)))
      throw forbidden('You are no longer a member of this project.');
  }
}
