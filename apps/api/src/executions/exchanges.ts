import { Inject, Injectable } from '@nestjs/common';
import { RevocationWatch } from '../keys/revocation-watch.js';
import type { Permit } from '../permits/permit.js';
import { Settlements } from '../permits/settlements.js';
import { Outbound } from '../platform/outbound/outbound.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { Shutdown } from '../platform/shutdown.js';
import type { StopSignal } from '../platform/stop.js';
import { withBetas } from '../providers/caller-headers.js';
import { publishAttempt } from './attempt-channel.js';
import { heldOutputTokens, isUnderMoneyLimit, type Meter } from './cost/meter.js';
import type { Exchange, Outcome } from './dispatch.js';
import type { Execution, GovernedCall } from './governed-call.js';
import type { Prepared } from './preparation.js';
import { openReply, scrubberOf, type UpstreamReply } from './upstream-reply.js';
import { WaitingRoom } from './waiting-room.js';

/** Gives an allowed attempt the means to reach its provider, and records how it ended. */
@Injectable()
export class Exchanges {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly outbound: Outbound,
    private readonly settlements: Settlements,
    private readonly shutdown: Shutdown,
    private readonly waitingRoom: WaitingRoom,
    private readonly revocations: RevocationWatch,
  ) {}

  open(call: GovernedCall, execution: Prepared & Execution): Exchange {
    const { permit, attempt, inspection, connection } = execution;
    const { stream } = inspection;
    const scrubber = scrubberOf(connection);
    const send = async (signal: StopSignal): Promise<UpstreamReply> => {
      const { bytes: body, contentType } = inspection.body(permit.verdict);
      const { url, headers } = await connection.address({
        protocol: attempt.protocol,
        model: permit.model,
        stream,
        translated: attempt.translator !== undefined,
        headers: { 'content-type': contentType, 'accept-encoding': 'identity' },
        callerHeaders: withBetas(call.headers, attempt.protocol.betas?.(attempt.payload.value)),
        body,
      });
      const bodyTimeout = this.settings.KEEL_STREAM_IDLE_SECONDS * 1000;
      return openReply(await this.outbound.post(url, { headers, body, bodyTimeout }, signal), scrubber);
    };
    const meter: Meter = (reply, extent) => inspection.costing.meter(permit, reply, extent);
    return {
      execution,
      stream,
      meter,
      scrubber,
      send,
      timeoutMs: this.settings.KEEL_PROVIDER_TIMEOUT_SECONDS * 1000,
      replaceable: execution.rest.length > 0,
      readOnTokens: isUnderMoneyLimit(permit.verdict) ? heldOutputTokens(permit) : undefined,
      shutdown: this.shutdown,
      whenRevoked: (end) => this.revocations.whenRevoked(call.key, end),
    };
  }

  /** Never throws. */
  async close(permit: Permit, { ending, healthy }: Outcome): Promise<void> {
    await this.settlements.settleEventually(permit, ending);
    this.waitingRoom.wake(permit.project_id);
    publishAttempt({ permit, ending, healthy });
  }
}
