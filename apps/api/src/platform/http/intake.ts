import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { invalidRequest, unavailable, type ApiError } from '../errors.js';
import type { Settings } from '../settings.js';
import type { Shutdown } from '../shutdown.js';
import { decoderFor, tooLarge, type BodyDecoder } from './content-encoding.js';

/** A body up to this size is taken from anyone, and however much memory larger ones hold. */
export const SMALL_BODY_BYTES = 16 * 1024;

/** An overloaded process is still alive, and restarting it would only add to the load. */
const LIVENESS_ROUTES = new Set<string | undefined>(['/healthz', '/health']);

const overloaded = (what: string) => unavailable(`This server has too many ${what}. Try again shortly.`);

function joined(chunks: Buffer[]): Buffer {
  const [first] = chunks;
  return first && chunks.length === 1 ? first : Buffer.concat(chunks);
}

/** What one open request holds. */
interface Holding {
  open: boolean;
  bodyBytes: number;
  /** Work that may go on after the reply has closed, as a call does whose caller has left. It keeps the place. */
  work?: Promise<unknown> | undefined;
}

declare module 'fastify' {
  interface FastifyRequest {
    holding?: Holding;
    /** Counts stored input that the body names as more of the body. Throws a 503 if there is no room. */
    holdMore(bytes: number): void;
  }
}

/** Bounds what callers can make the process hold: open requests, their bodies, and unread replies. */
export class Intake {
  /** A reply that is pipelined behind another is not told when the connection ends. */
  private readonly pipelined = new WeakMap<Socket, Set<Holding>>();
  private openRequests = 0;
  private bodyBytes = 0;

  constructor(
    private readonly settings: Settings,
    private readonly shutdown: Shutdown,
  ) {}

  /** Counts a request until its reply and its work have ended, or gives the reason for refusing it. */
  admit(request: FastifyRequest, { raw }: FastifyReply): ApiError | undefined {
    if (this.shutdown.begun) return unavailable('This server is stopping. Try again shortly.');
    if (
      this.openRequests >= this.settings.KEEL_MAX_REQUESTS &&
      !LIVENESS_ROUTES.has(request.routeOptions.url)
    )
      return overloaded('requests open');
    this.openRequests++;
    const holding = (request.holding = { open: true, bodyBytes: 0 });
    const queued = raw.socket ? undefined : this.pipelinedOn(request.raw.socket).add(holding);
    raw.on('close', () => {
      this.release(holding);
      queued?.delete(holding);
    });
    // Silence with nothing left to send is a slow provider, and not a slow client.
    raw.setTimeout(this.settings.KEEL_CLIENT_TIMEOUT_SECONDS * 1000, () => {
      if (raw.writableLength > 0) raw.destroy();
    });
    return undefined;
  }

  /** A request's body, decompressed. The limit holds for it both as it was sent and as it is decoded. */
  readBody(request: FastifyRequest, payload: Readable): Promise<Buffer> {
    const decoder = decoderFor(request.headers['content-encoding']);
    const received = this.receive(request, payload);
    return decoder ? received.then((bytes) => this.decode(request, bytes, decoder)) : received;
  }

  holdMore({ holding }: FastifyRequest, bytes: number): void {
    const refusal = this.hold(holding, bytes, Infinity);
    if (refusal) throw refusal;
  }

  /** Bytes count as they arrive, so that merely announcing a large body takes no room from others. */
  private receive(request: FastifyRequest, payload: Readable): Promise<Buffer> {
    const limit = request.routeOptions.bodyLimit;
    if (Number(request.headers['content-length']) > limit) return Promise.reject(tooLarge(limit));
    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      const refuse = (error: ApiError) => {
        payload.off('data', take);
        chunks.length = 0;
        reject(error);
      };
      const take = (chunk: Buffer) => {
        const refusal = this.hold(request.holding, chunk.length, limit);
        if (refusal) refuse(refusal);
        else chunks.push(chunk);
      };
      payload.on('data', take);
      payload.on('error', () => refuse(invalidRequest('body', 'was cut short')));
      payload.on('end', () => {
        resolve(joined(chunks));
        chunks.length = 0;
      });
    });
  }

  /** Stops at the first piece that does not fit, so a small body that would swell costs no more than a large one. */
  private async decode(request: FastifyRequest, bytes: Buffer, decoder: BodyDecoder): Promise<Buffer> {
    if (bytes.length === 0) return bytes;
    const { holding, routeOptions } = request;
    const pieces: Buffer[] = [];
    let size = 0;
    for await (const piece of decoder(bytes, routeOptions.bodyLimit)) {
      size += piece.length;
      // The decoded body takes the place of the one that was sent.
      const refusal = this.hold(
        holding,
        Math.max(0, size - (holding?.bodyBytes ?? 0)),
        routeOptions.bodyLimit,
      );
      if (refusal) throw refusal;
      pieces.push(piece);
    }
    return joined(pieces);
  }

  /** Counts more of a body, or gives the reason for refusing it. */
  private hold(holding: Holding | undefined, bytes: number, limit: number): ApiError | undefined {
    if (!holding?.open) return invalidRequest('body', 'was cut short');
    const size = holding.bodyBytes + bytes;
    if (size > limit) return tooLarge(limit);
    if (size > SMALL_BODY_BYTES && this.bodyBytes + bytes > this.settings.KEEL_BODY_MEMORY_MIB * 2 ** 20)
      return overloaded('large requests open');
    holding.bodyBytes = size;
    this.bodyBytes += bytes;
    return undefined;
  }

  private release(holding: Holding): void {
    if (!holding.open) return;
    holding.open = false;
    const free = () => {
      this.openRequests--;
      this.bodyBytes -= holding.bodyBytes;
    };
    if (holding.work) holding.work.then(free, free);
    else free();
  }

  private pipelinedOn(socket: Socket): Set<Holding> {
    const known = this.pipelined.get(socket);
    if (known) return known;
    const holdings = new Set<Holding>();
    this.pipelined.set(socket, holdings);
    socket.once('close', () => holdings.forEach((holding) => this.release(holding)));
    return holdings;
  }
}
