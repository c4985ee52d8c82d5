import type { JSONRPCMessage } from '@modelcontextprotocol/server';
import type { FastifyReply } from 'fastify';
import type { ReplySink } from '../../../calls/reply.js';
import type { StopSignal } from '../../../platform/stop.js';
import { writeJson } from '../../../tools/long-integers.js';
import { httpSink } from '../../http-sink.js';

const EVENT_STREAM = 'text/event-stream';
/** Well within the minute for which proxies commonly bear silence. */
const KEEP_ALIVE_MS = 15_000;
/** A client with this much unread is sent no more notifications. */
const MAX_BACKLOG_BYTES = 1024 * 1024;

const frameOf = (message: JSONRPCMessage) => `event: message\ndata: ${writeJson(message)}\n\n`;

/** The reply to one HTTP request. It is plain JSON, unless something must be said before the answer. */
export class Exchange {
  readonly gone: StopSignal;
  readonly mayStream: boolean;
  readonly headers: Record<string, string> = {};
  private state: 'unsent' | 'streaming' | 'ended' = 'unsent';
  private readonly sink: ReplySink;
  private readonly keepAlive: NodeJS.Timeout | undefined;

  constructor(private readonly reply: FastifyReply) {
    this.sink = httpSink(reply);
    this.gone = this.sink.gone;
    this.mayStream = reply.request.headers.accept?.includes(EVENT_STREAM) ?? false;
    if (this.mayStream) this.keepAlive = setInterval(() => this.write(': keep-alive\n\n'), KEEP_ALIVE_MS);
  }

  /** Its status has been sent. */
  get begun(): boolean {
    return this.state !== 'unsent';
  }

  startStream(): void {
    if (this.begun) return;
    this.state = 'streaming';
    const ours = { 'content-type': EVENT_STREAM, 'x-keel-request-id': this.reply.request.id };
    this.sink.startStream(200, { ...this.headers, ...ours });
  }

  notify(method: string, params?: Record<string, unknown>): void {
    if (this.reply.raw.writableLength < MAX_BACKLOG_BYTES) this.send({ jsonrpc: '2.0', method, params });
  }

  /** Sends what is not the answer. */
  send(message: JSONRPCMessage): void {
    if (this.mayStream) this.write(frameOf(message));
  }

  /** A notification, a request that was cancelled and a stream of notices all end with no `answer`. */
  end(answer?: JSONRPCMessage, status = 200): void {
    if (this.state === 'streaming') this.reply.raw.end(answer && frameOf(answer));
    else if (this.state === 'unsent' && !answer)
      this.sink.send({ status: 202, headers: {}, body: Buffer.alloc(0) });
    else if (this.state === 'unsent') {
      const headers = { 'content-type': 'application/json', ...this.headers };
      this.sink.send({ status, headers, body: Buffer.from(writeJson(answer)) });
    }
    this.release();
  }

  /** Nothing more is written through this object. */
  release(): void {
    this.state = 'ended';
    clearInterval(this.keepAlive);
  }

  private write(text: string): void {
    this.startStream();
    if (this.state === 'streaming') this.reply.raw.write(text);
  }
}
