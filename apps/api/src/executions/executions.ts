import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import type { Permit } from '../permits/permit.js';
import { Settlements, type Ending } from '../permits/settlements.js';
import { conflict } from '../platform/errors.js';
import { log } from '../platform/log.js';
import { Outbound } from '../platform/outbound/outbound.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { Admission, type Decided } from './admission.js';
import { publishAttempt } from './attempt-channel.js';
import { Dispatch, type Exchange } from './dispatch.js';
import type { GovernedCall, Presenter, ReplySink } from './governed-call.js';
import { governanceHeaders } from './reply-headers.js';
import { Scrubber, openReply } from './upstream-reply.js';

/** The one path of every call that Keel makes: inspect, decide, dispatch, settle. */
@Injectable()
export class Executions {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly outbound: Outbound,
    private readonly admission: Admission,
    private readonly settlements: Settlements,
  ) {}

  async run(call: GovernedCall, presenter: Presenter, sink: ReplySink): Promise<void> {
    await this.carryOut(call, await this.admission.admit(call), presenter, sink);
  }

  /**
   * Makes a call that `Admission.admit` allowed earlier. The caller sees to it that this happens once,
   * and while the hold is open. If it throws, nothing was sent.
   */
  async resume(call: GovernedCall, permit: Permit, presenter: Presenter, sink: ReplySink): Promise<void> {
    await this.admission.assertKeyInForce(call);
    const decided = await this.admission.recall(call, permit);
    if (decided.inspection.body(permit.verdict).digest !== permit.signed.canonical_payload.final_request_hash)
      throw conflict('This is not the request that the permit signed.');
    await this.carryOut(call, decided, presenter, sink);
  }

  private async carryOut(
    call: GovernedCall,
    decided: Decided,
    presenter: Presenter,
    sink: ReplySink,
  ): Promise<void> {
    const { permit } = decided;
    if (permit.state.decision !== 'allow') {
      const refusal = presenter.refused(decided);
      const headers = { ...refusal.headers, ...governanceHeaders(decided), 'x-should-retry': 'false' };
      return sink.send({ ...refusal, headers });
    }

    const outcome = await new Dispatch(this.exchange(call, decided), presenter, sink).run();
    if (outcome.healthy !== undefined) decided.target.report?.(outcome.healthy);
    const next = outcome.mayFallBack && !sink.gone.aborted && (await this.admission.nextAfter(call, decided));
    if (next) {
      await this.settle(permit, outcome.ending, outcome.healthy);
      if (next.target.delayMs) await sleep(next.target.delayMs);
      return this.carryOut(call, await this.admission.admitChild(call, permit, next), presenter, sink);
    }

    let concluded;
    try {
      concluded = outcome.conclude();
    } finally {
      await this.settle(
        permit,
        { ...outcome.ending, clientDigest: concluded?.clientDigest ?? null },
        outcome.healthy,
      );
    }
    concluded.deliver();
  }

  private exchange(call: GovernedCall, execution: Decided): Exchange {
    const { permit, attempt, inspection, connection } = execution;
    const { stream, meter } = inspection;
    const scrubber = new Scrubber(connection.secrets);
    const send = async (signal: AbortSignal) => {
      const { bytes: body, contentType } = inspection.body(permit.verdict);
      const { url, headers } = await connection.address({
        protocol: attempt.protocol,
        model: permit.model,
        stream,
        headers: { 'content-type': contentType, 'accept-encoding': 'identity' },
        callerHeaders: call.headers,
        body,
      });
      const bodyTimeout = this.settings.KEEL_STREAM_IDLE_SECONDS * 1000;
      return openReply(
        await this.outbound.request(url, { method: 'POST', headers, body, signal, bodyTimeout }),
        scrubber,
      );
    };
    const timeoutMs = this.settings.KEEL_PROVIDER_TIMEOUT_SECONDS * 1000;
    return { execution, stream, meter, scrubber, send, timeoutMs, replaceable: execution.rest.length > 0 };
  }

  /** An answer that is paid for is delivered even if this fails. The sweeper then ends the hold. */
  private async settle(permit: Permit, ending: Ending, healthy: boolean | undefined): Promise<void> {
    await this.settlements
      .settle(permit, ending)
      .catch((err: unknown) => log.error({ err, permit_id: permit.id }, 'could not settle a call'));
    publishAttempt({ permit, ending, healthy });
  }
}
