// From an address to a channel on which the handshake is done.
import type { Outbound } from '../../platform/outbound/outbound.js';
import type { StopSignal } from '../../platform/stop.js';
import { Channel, type ChannelEvents } from './channel.js';
import { shakeHands, type Agreement, type Mode } from './handshake.js';
import type { ServerProcess } from './local/server-process.js';
import type { Address } from './upstream.js';
import { within } from './waiting.js';
import { HttpCaller, HttpFailure } from './wires/http.js';
import { Sse } from './wires/sse.js';
import { Stdio } from './wires/stdio.js';
import { StreamableHttp } from './wires/streamable-http.js';
import { StaleConnection, type Dial } from './wires/wire.js';

const EXITING_MS = 1000;

export interface Opened extends Agreement {
  channel: Channel;
}

/** Throws `NoAnswer`, and then leaves nothing open. */
export type Opener = (events: ChannelEvents, stop: StopSignal) => Promise<Opened>;

/** What a server says to the verb of a transport that it does not have. */
const isWrongTransport = (error: unknown) =>
  error instanceof HttpFailure && [400, 404, 405].includes(error.status);

async function open(
  dial: Dial,
  agree: (channel: Channel) => Promise<Agreement>,
  events: ChannelEvents,
  stop: StopSignal,
): Promise<Opened> {
  const channel = await Channel.open(dial, events, stop);
  try {
    return { channel, ...(await agree(channel)) };
  } catch (error) {
    void channel.close();
    throw error;
  }
}

export function remoteOpener(outbound: Outbound, address: Extract<Address, { url: string }>): Opener {
  const url = new URL(address.url);
  const caller = () => new HttpCaller(outbound, address.headers);
  const dialSse: Dial = (inbox, stop) => Sse.open(caller(), url, inbox, stop);
  const dialStreamable: Dial = (inbox) => Promise.resolve(new StreamableHttp(caller(), url, inbox));
  return async (events, stop) => {
    const openSse = () => open(dialSse, (channel) => shakeHands(channel, 'legacy', stop), events, stop);
    if (address.transport === 'sse') return openSse();
    try {
      return await open(dialStreamable, (channel) => shakeHands(channel, 'auto', stop), events, stop);
    } catch (error) {
      if (address.transport || !isWrongTransport(error)) throw error;
      return openSse().catch((second: unknown) => {
        throw isWrongTransport(second) ? error : second;
      });
    }
  };
}

/** The process that is asked which era it speaks is the one that is then used. */
export function localOpener(start: () => Promise<ServerProcess>): Opener {
  let mode: Mode = 'auto';
  return async (events, stop) => {
    let process: ServerProcess | undefined;
    const dial: Dial = async (inbox) => new Stdio((process = await start()), inbox);
    const agree = async (channel: Channel, asked: Mode) => {
      try {
        return await shakeHands(channel, asked, stop);
      } catch (error) {
        // How it exited says more than that its input closed.
        if (error instanceof StaleConnection && process) await within(EXITING_MS, process.exited);
        throw channel.brokenBy ?? error;
      }
    };
    try {
      return await open(dial, (channel) => agree(channel, mode), events, stop);
    } catch (error) {
      if (mode === 'legacy' || !process?.hasExited || stop.stopped) throw error;
      // Some legacy servers exit if their first request is not `initialize`.
      await process.reaped;
      const opened = await open(dial, (channel) => agree(channel, 'legacy'), events, stop);
      mode = 'legacy';
      return opened;
    }
  };
}
