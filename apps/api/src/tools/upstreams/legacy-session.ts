import type { JsonObject } from '#evidence';
import type { StopSignal } from '../../platform/stop.js';
import type { Channel } from './channel.js';
import { envelope } from './modern-session.js';
import type { Session } from './session.js';
import { NoAnswer, type Answer, type RequestTerms } from './upstream.js';
import { stopAfter, unlessStopped, within } from './waiting.js';

const SUBSCRIBING_MS = 10_000;
/** How long a call waits for its turn, before it risks having its question refused. */
const TURN_MS = 30_000;
/** Removes any envelope that came with a caller's `_meta`, which would make the request a modern one. */
const NO_ENVELOPE = envelope();

/** The revisions up to 2025-11-25, in which the server keeps a session and puts its questions as requests. */
export class LegacySession implements Session {
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(private readonly channel: Channel) {}

  request(method: string, params: JsonObject, { stop, peer }: RequestTerms): Promise<Answer> {
    const call = () => this.channel.call(method, params, { stop, peer, meta: NO_ENVELOPE });
    if (!this.channel.askers.has(params.name)) return call();
    // Calls that are likely to ask take turns, so that each question can have only one cause.
    const answer = within(TURN_MS, unlessStopped(this.lastTurn, stop)).then(call);
    this.lastTurn = Promise.allSettled([this.lastTurn, answer]).then(() => undefined);
    return answer;
  }

  async listen(): Promise<void> {
    await this.channel.wire.listen?.();
  }

  async watch(uri: string, stop: StopSignal): Promise<void> {
    const send = (method: string) => this.channel.call(method, { uri }, { stop: stopAfter(SUBSCRIBING_MS) });
    const answer = await send('resources/subscribe');
    if ('error' in answer) throw new NoAnswer('request_refused', 'refused the subscription', false);
    stop.whenStopped(() => void send('resources/unsubscribe').catch(() => undefined));
  }

  ping(stop: StopSignal): Promise<Answer> {
    return this.request('ping', {}, { stop });
  }
}
