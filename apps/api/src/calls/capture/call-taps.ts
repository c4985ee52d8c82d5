import { Injectable } from '@nestjs/common';
import type { Redaction } from '../../firewall/redact.js';
import { FAILED_CLOSURES } from '../../permits/call-record.js';
import type { Ending } from '../../permits/settlements.js';
import type { StopSignal } from '../../platform/stop.js';
import { Firewalls } from '../../policies/firewalls.js';
import { rulesInForce, type RulesInForce } from '../../policies/rules-in-force.js';
import type { Call, Decided } from '../call.js';
import type { Reply, ReplySink } from '../reply.js';
import type { Tapped } from './capturable.js';
import type { CaptureSetting } from './capture.schemas.js';
import { CaptureQueue } from './queue.js';
import { Copy, type Room } from './room.js';
import { CaptureSettings, mayKeep, settingInForce } from './settings.js';

type TappedAttempt = Tapped & Decided;

/** A denial does not say which redaction rules it matched, so all of them apply. */
const everyRedaction = ({ rules }: RulesInForce): Redaction[] =>
  rules.flatMap(({ rule }) =>
    rule.action === 'redact'
      ? [...(rule.params.detectors ?? []).map((id) => ({ id })), ...(rule.params.patterns ?? [])]
      : [],
  );

const mediaTypeIn = (headers: Record<string, string>) =>
  headers['content-type'] ?? 'application/octet-stream';

const hasFailed = ({ permit, ending }: Tapped) =>
  ending ? FAILED_CLOSURES.includes(ending.status) : permit.state.decision !== 'challenge';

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
    this.current = { ...decided, began: new Date() };
  }

  readonly copyReply = (headers: Record<string, string>): Copy => this.copy('providerReply', headers);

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
  open({ origin }: Call, { attempt: first }: Decided, sink: ReplySink): CallTap | undefined {
    const { config } = first;
    const known = this.settings.peek(config);
    if (known?.mode === 'off') return undefined;
    const { session } = first.capturable();
    const lot = session?.name ?? origin.requestId;
    if (known && !mayKeep(known, lot)) return undefined;

    return new CallTap(sink, this.queue.room, (tapped) => {
      const release = () => [tapped.providerReply, tapped.clientReply].forEach((copy) => copy?.release());
      const isWanted = (setting: CaptureSetting) =>
        mayKeep(setting, lot) && (setting.mode !== 'failures' || hasFailed(tapped));
      const setting = this.settings.peek(config);
      if (setting && !isWanted(setting)) return release();
      const capturable = tapped.attempt.capturable();
      this.queue.add(config.projectId, {
        bytes: capturable.bytes,
        release,
        finish: async () => {
          if (!isWanted(await config.get(settingInForce))) return undefined;
          const rules = await tapped.attempt.config.get(rulesInForce);
          const { decision, redactions = [] } = tapped.permit.verdict;
          const masked = decision === 'deny' ? everyRedaction(rules) : redactions;
          return { ...capturable.read(tapped, this.firewalls.under(rules), masked), session };
        },
      });
    });
  }
}
