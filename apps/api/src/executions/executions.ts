import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Ledger } from '../ledger/ledger.js';
import type { Permit } from '../permits/permit.js';
import { conflict } from '../platform/errors.js';
import { Shutdown } from '../platform/shutdown.js';
import type { StopSignal } from '../platform/stop.js';
import { Admission, type Decided } from './admission.js';
import { CallTaps, type CallTap } from './capture/call-taps.js';
import { freeMeter } from './cost/meter.js';
import { Dispatch, type Outcome } from './dispatch.js';
import { Exchanges } from './exchanges.js';
import type { GovernedCall, Presenter, ReplySink } from './governed-call.js';
import { Preparation } from './preparation.js';
import { ReplyCache, cacheSlot, recorded } from './reply-cache.js';
import { governanceHeaders } from './reply-headers.js';

/** The one path of every call that Keel makes: inspect, decide, dispatch, settle. */
@Injectable()
export class Executions {
  constructor(
    private readonly ledger: Ledger,
    private readonly preparation: Preparation,
    private readonly admission: Admission,
    private readonly cache: ReplyCache,
    private readonly exchanges: Exchanges,
    private readonly shutdown: Shutdown,
    private readonly taps: CallTaps,
  ) {}

  async run(call: GovernedCall, presenter: Presenter, sink: ReplySink): Promise<void> {
    await this.begin(call, await this.admission.admit(call, { gone: sink.gone }), presenter, sink);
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
    await this.begin(call, { ...prepared, permit }, presenter, sink);
  }

  private begin(call: GovernedCall, decided: Decided, presenter: Presenter, sink: ReplySink): Promise<void> {
    const tap = this.taps.open(call, decided, sink);
    if (!tap) return this.carryOut(call, decided, presenter, sink);
    return this.carryOut(call, decided, presenter, tap, tap).finally(() => tap.close());
  }

  private async carryOut(
    call: GovernedCall,
    decided: Decided,
    presenter: Presenter,
    sink: ReplySink,
    tap?: CallTap,
  ): Promise<void> {
    const { permit } = decided;
    tap?.attempt(decided);
    if (permit.state.decision !== 'allow') {
      const refusal = presenter.refused(decided);
      return sink.send({ ...refusal, headers: { ...refusal.headers, ...governanceHeaders(decided) } });
    }

    const outcome = await this.dispatch(call, decided, presenter, sink, tap);
    const { ending, healthy, fault } = outcome;
    tap?.ended(ending);
    let next, concluded;
    try {
      if (healthy || fault) decided.target.report?.(fault);
      if (outcome.mayFallBack && !sink.gone.stopped && !this.shutdown.overdue)
        next = await this.preparation.fallback(call, decided, fault);
      if (!next) concluded = outcome.conclude();
    } finally {
      ending.clientDigest = concluded?.clientDigest ?? null;
      await this.exchanges.close(permit, outcome);
    }
    if (!next) {
      if (presenter.ready) await presenter.ready();
      return concluded?.deliver();
    }
    if (next.target.delayMs) await sleep(next.target.delayMs);
    const child = await this.admission.admitChild(call, permit, next, { gone: sink.gone });
    return this.carryOut(call, child, presenter, sink, tap);
  }

  /** Gets an allowed attempt's reply from the cache or else from its provider, by the same steps. */
  private async dispatch(
    call: GovernedCall,
    decided: Decided,
    presenter: Presenter,
    sink: ReplySink,
    tap: CallTap | undefined,
  ): Promise<Outcome> {
    const { permit, cached } = decided;
    const exchange = this.exchanges.open(call, decided);
    tap?.watch(exchange);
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
}
