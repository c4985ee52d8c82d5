import type { JsonObject } from '#evidence';
import type { StopSignal } from '../../platform/stop.js';
import type { Channel } from './channel.js';
import { envelope } from './modern-session.js';
import type { Session } from './session.js';
import { NoAnswer, type Answer, type RequestTerms } from './upstream.js';
import { stopAfter } from './waiting.js';

const SUBSCRIBING_MS = 10_000;
/** Removes any envelope that came with a caller's `_meta`, which would make the request a modern one. */
const NO_ENVELOPE = envelope();

/** The revisions up to 2025-11-25, in which the server keeps a session and puts its questions as requests. */
export class LegacySession implements Session {
  constructor(private readonly channel: Channel) {}

  request(method: string, params: JsonObject, { stop, peer }: RequestTerms): Promise<Answer> {
    return this.channel.call(method, params, { stop, peer, meta: NO_ENVELOPE });
  }

  async listen(): Promise<void> {
    await this.channel.wire.listen?.();
  }

  async watch(uri: string, stop: StopSignal): Promise<void> {
    const send = (method: string) => this.channel.call(method, { uri }, { stop: stopAfter(SUBSCRIBING_MS) });
    const answer = await send('resources/subscribe');
    if ('error' in answer)
      throw new NoAnswer('request_refused', `refused the subscription (error ${answer.error.code})`, false);
    stop.whenStopped(() => void send('resources/unsubscribe').catch(() => undefined));
  }

  ping(stop: StopSignal): Promise<Answer> {
    return this.request('ping', {}, { stop });
  }
}
