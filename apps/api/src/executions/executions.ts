import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { Ledger } from '../ledger/ledger.js';
import type { Permit } from '../permits/permit.js';
import { Settlements } from '../permits/settlements.js';
import { conflict } from '../platform/errors.js';
import { Outbound } from '../platform/outbound/outbound.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { Shutdown } from '../platform/shutdown.js';
import type { StopSignal } from '../platform/stop.js';
import { Admission, type Decided } from './admission.js';
import { publishAttempt } from './attempt-channel.js';
import { Dispatch, type Exchange, type Outcome } from './dispatch.js';
import type { GovernedCall, Presenter, ReplySink } from './governed-call.js';
import { freeMeter } from './meter.js';
import { Preparation } from './preparation.js';
import { ReplyCache, cacheSlot, recorded } from './reply-cache.js';
import { governanceHeaders } from './reply-headers.js';
import { openReply, scrubberOf, type UpstreamReply } from './upstream-reply.js';

/** The one path of every call that Keel makes: inspect, decide, dispatch, settle. */
@Injectable()
export class Executions {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly ledger: Ledger,
    private readonly outbound: Outbound,
    private readonly preparation: Preparation,
    private readonly admission: Admission,
    private readonly cache: ReplyCache,
    private readonly settlements: Settlements,
    private readonly shutdown: Shutdown,
  ) {}

  async run(call: GovernedCall, presenter: Presenter, sink: ReplySink): Promise<void> {
    await this.carryOut(call, await this.admission.admit(call), presenter, sink);
  }

  /**
   * Makes a call that `Admission.admit` allowed earlier. The caller sees to it that this happens once,
   * and while the hold is open. If it throws before the permit is settled, nothing was sent.
   */
  async resume(call: GovernedCall, permit: Permit, presenter: Presenter, sink: ReplySink): Promise<void> {
    await this.admission.assertKeyInForce(call);
    const prepared = await this.ledger.withConfig(permit.project_id, (config) =>
      this.admission.recall(config, call, permit),
    );
    if (
      prepared.inspection.body(permit.verdict).digest !== permit.signed.canonical_payload.final_request_hash
    )
      throw conflict('This is not the request that the permit signed.');
    await this.carryOut(call, { ...prepared, permit }, presenter, sink);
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
      return sink.send({ ...refusal, headers: { ...refusal.headers, ...governanceHeaders(decided) } });
    }

    const outcome = await this.dispatch(call, decided, presenter, sink);
    const { ending, healthy } = outcome;
    let next, concluded;
    try {
      if (healthy !== undefined) decided.target.report?.(healthy);
      if (outcome.mayFallBack && !sink.gone.stopped && !this.shutdown.overdue)
        next = await this.preparation.fallback(call, decided);
      if (!next) concluded = outcome.conclude();
    } finally {
      ending.clientDigest = concluded?.clientDigest ?? null;
      await this.settlements.settleEventually(permit, ending);
      publishAttempt({ permit, ending, healthy });
    }
    if (!next) return concluded?.deliver();
    if (next.target.delayMs) await sleep(next.target.delayMs);
    return this.carryOut(call, await this.admission.admitChild(call, permit, next), presenter, sink);
  }

  /** Gets an allowed attempt's reply from the cache or else from its provider, by the same steps. */
  private async dispatch(
    call: GovernedCall,
    decided: Decided,
    presenter: Presenter,
    sink: ReplySink,
  ): Promise<Outcome> {
    const { permit, cached } = decided;
    const exchange = this.exchange(call, decided);
    if (cached) {
      const send = () => Promise.resolve({ ...cached, body: [cached.body] });
      const outcome = await new Dispatch({ ...exchange, send, meter: freeMeter }, presenter, sink).run();
      return {
        ...outcome,
        healthy: undefined,
        ending: { ...outcome.ending, cachedFromPermitId: cached.permitId },
      };
    }
    const slot = cacheSlot(call, decided.target, decided.attempt);
    if (!slot) return new Dispatch(exchange, presenter, sink).run();

    let reply: ReturnType<typeof recorded> | undefined;
    const send = async (signal: StopSignal) => (reply = recorded(await exchange.send(signal)));
    const outcome = await new Dispatch({ ...exchange, send }, presenter, sink).run();
    const copy = outcome.ending.status === 'closed' && reply?.copy();
    if (copy) {
      const { constraints, redactions } = permit.verdict;
      const { outputTokens } = outcome.ending.charge;
      const origin = { permitId: permit.id, edits: { constraints, redactions }, outputTokens };
      await this.cache.store(slot, { ...copy, ...origin, body: exchange.scrubber.bytes(copy.body) });
    }
    return outcome;
  }

  private exchange(call: GovernedCall, execution: Decided): Exchange {
    const { permit, attempt, inspection, connection } = execution;
    const { stream, meter } = inspection;
    const scrubber = scrubberOf(connection);
    const send = async (signal: StopSignal): Promise<UpstreamReply> => {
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
      return openReply(await this.outbound.post(url, { headers, body, bodyTimeout }, signal), scrubber);
    };
    const timeoutMs = this.settings.KEEL_PROVIDER_TIMEOUT_SECONDS * 1000;
    const replaceable = execution.rest.length > 0;
    return { execution, stream, meter, scrubber, send, timeoutMs, replaceable, shutdown: this.shutdown };
  }
}
