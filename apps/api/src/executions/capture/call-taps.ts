import { Injectable } from '@nestjs/common';
import type { CaptureSetting } from '../../capture/capture.schemas.js';
import { CaptureQueue } from '../../capture/queue.js';
import { Copy, type Room } from '../../capture/room.js';
import { CaptureSettings, mayKeep, settingInForce } from '../../capture/settings.js';
import { FAILED_CLOSURES } from '../../permits/call-record.js';
import type { Ending } from '../../permits/settlements.js';
import type { StopSignal } from '../../platform/stop.js';
import { Firewalls } from '../../policies/firewalls.js';
import { rulesInForce } from '../../policies/rules-in-force.js';
import type { Decided } from '../admission.js';
import type { Exchange } from '../dispatch.js';
import type { GovernedCall, Reply, ReplySink } from '../governed-call.js';
import { capturedAttempt, type TappedAttempt } from './captured-attempt.js';
import { sessionNamedBy } from './session-names.js';

/** A payload is held as text, as its parsed value, and as the bytes that were sent. */
const PAYLOAD_COPIES = 4;

const mediaTypeIn = (headers: Record<string, string>) =>
  headers['content-type'] ?? 'application/octet-stream';

const hasFailed = ({ decided, ending }: TappedAttempt) =>
  ending ? FAILED_CLOSURES.includes(ending.status) : decided.permit.state.decision !== 'challenge';

/** Stands between a call and its caller, and keeps hold of the bytes that pass. It works on none of them. */
export class CallTap implements ReplySink {
  readonly gone: StopSignal;
  private current: TappedAttempt | undefined;

  constructor(
    private readonly sink: ReplySink,
    private readonly room: Room,
    private readonly handOver: (attempt: TappedAttempt) => void,
  ) {
    this.gone = sink.gone;
  }

  /** Begins an attempt, which ends the one that it replaces. */
  attempt(decided: Decided): void {
    this.close();
    this.current = { decided, began: new Date() };
    if (decided.cached) this.copy('providerReply', decided.cached.headers).add(decided.cached.body);
  }

  /** Has an exchange copy its provider's reply, as far as that is read. */
  watch(exchange: Exchange): void {
    const send = exchange.send.bind(exchange);
    exchange.send = async (signal) => {
      const reply = await send(signal);
      const copy = this.copy('providerReply', reply.headers);
      async function* copied() {
        for await (const chunk of reply.body) {
          copy.add(chunk);
          yield chunk;
        }
      }
      return { ...reply, body: copied() };
    };
  }

  ended(ending: Ending): void {
    if (this.current) this.current.ending = ending;
  }

  close(): void {
    if (this.current) this.handOver(this.current);
    this.current = undefined;
  }

  send(reply: Reply): void {
    this.sink.send(reply);
    this.copy('clientReply', reply.headers).add(reply.body);
  }

  startStream(status: number, headers: Record<string, string>): void {
    this.sink.startStream(status, headers);
    this.copy('clientReply', headers);
  }

  write(bytes: Buffer, signal: StopSignal): Promise<void> | undefined {
    this.current?.clientReply?.add(bytes);
    return this.sink.write(bytes, signal);
  }

  endStream(last: Buffer, whole: boolean): void {
    this.sink.endStream(last, whole);
    this.current?.clientReply?.add(last);
  }

  private copy(which: 'providerReply' | 'clientReply', headers: Record<string, string>): Copy {
    const copy = new Copy(this.room, mediaTypeIn(headers));
    if (this.current) this.current[which] = copy;
    return copy;
  }
}

/** Taps the calls of projects that capture them, and queues each attempt once it has ended. */
@Injectable()
export class CallTaps {
  constructor(
    private readonly settings: CaptureSettings,
    private readonly queue: CaptureQueue,
    private readonly firewalls: Firewalls,
  ) {}

  /** Undefined if the call will not be captured, which then costs it one lookup. */
  open(call: GovernedCall, { config, attempt: first }: Decided, sink: ReplySink): CallTap | undefined {
    const known = this.settings.peek(config);
    if (known?.mode === 'off') return undefined;
    const session = sessionNamedBy(call, first.payload.value);
    const lot = session?.name ?? call.requestId;
    if (known && !mayKeep(known, lot)) return undefined;

    return new CallTap(sink, this.queue.room, (attempt) => {
      const { payload, uploads = [] } = attempt.decided.attempt;
      const release = () => [attempt.providerReply, attempt.clientReply].forEach((copy) => copy?.release());
      const isWanted = (setting: CaptureSetting) =>
        mayKeep(setting, lot) && (setting.mode !== 'failures' || hasFailed(attempt));
      const setting = this.settings.peek(config);
      if (setting && !isWanted(setting)) return release();
      this.queue.add(config.projectId, {
        bytes: uploads.reduce(
          (sum, { bytes }) => sum + 2 * bytes.length,
          PAYLOAD_COPIES * payload.text.length,
        ),
        release,
        finish: async () => {
          if (!isWanted(await config.get(settingInForce))) return undefined;
          const rules = await attempt.decided.config.get(rulesInForce);
          return { ...capturedAttempt(attempt, rules, this.firewalls.under(rules)), session };
        },
      });
    });
  }
}
