import type { FastifyRequest } from 'fastify';
import type { FinishedAttempt } from '../../calls/attempt-channel.js';

export interface FinishedRequest {
  /** The route's pattern. Never the URL, which holds ids and may hold a key. */
  route: string;
  /** 499 if the caller left before the reply ended. */
  status: number;
  durationMs: number;
}

/** Something that watches the server for its operator. */
export interface Observer {
  /** Called as a request arrives. What it returns is called once, when the request has ended. */
  request(request: FastifyRequest): (finished: FinishedRequest) => void;
  attempt?(attempt: FinishedAttempt): void;
  close?(): Promise<void>;
}
