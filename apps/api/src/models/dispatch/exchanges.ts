import { Inject, Injectable } from '@nestjs/common';
import type { Line } from '../../calls/call.js';
import { Outbound } from '../../platform/outbound/outbound.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import type { StopSignal } from '../../platform/stop.js';
import { freeMeter, heldOutputTokens, isUnderMoneyLimit } from '../cost/meter.js';
import type { Prepared } from '../inspect/preparation.js';
import type { Execution, ModelCall, Presenter } from '../model-call.js';
import { withBetas } from '../providers/caller-headers.js';
import { ReplyCache, cacheSlot, recorded, type CachedReply } from '../reply-cache.js';
import { Dispatch, type Exchange, type Exchanged } from './dispatch.js';
import { copied, openReply, scrubberOf, type UpstreamReply } from './upstream-reply.js';

/** An allowed attempt, and the reply that answers it if that is in the cache. */
type Allowed = Prepared & Execution & { cached?: CachedReply };

/** Gets an allowed attempt's reply from the cache or else from its provider, by the same steps. */
@Injectable()
export class Exchanges {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly outbound: Outbound,
    private readonly cache: ReplyCache,
  ) {}

  async make(call: ModelCall, allowed: Allowed, presenter: Presenter, line: Line): Promise<Exchanged> {
    const { permit, cached } = allowed;
    const exchange = this.open(call, allowed, line);
    if (cached) {
      line.copyReply?.(cached.headers).add(cached.body);
      const send = () => Promise.resolve({ ...cached, body: [cached.body] });
      const outcome = await new Dispatch({ ...exchange, send, meter: freeMeter }, presenter, line).run();
      return {
        ...outcome,
        healthy: undefined,
        ending: { ...outcome.ending, cachedFromPermitId: cached.permitId },
      };
    }
    const slot = cacheSlot(call, allowed.target, allowed.attempt);
    if (!slot) return new Dispatch(exchange, presenter, line).run();

    let reply: ReturnType<typeof recorded> | undefined;
    const send = async (signal: StopSignal) => (reply = recorded(await exchange.send(signal)));
    const outcome = await new Dispatch({ ...exchange, send }, presenter, line).run();
    const copy = outcome.ending.status === 'closed' && reply?.copy();
    if (copy) {
      const { constraints, redactions } = permit.verdict;
      const { outputTokens } = outcome.ending.charge;
      const origin = { permitId: permit.id, edits: { constraints, redactions }, outputTokens };
      await this.cache.store(slot, { ...copy, ...origin, body: exchange.scrubber.bytes(copy.body) });
    }
    return outcome;
  }

  private open(call: ModelCall, execution: Allowed, { copyReply }: Line): Exchange {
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
      const reply = openReply(
        await this.outbound.post(url, { headers, body, bodyTimeout }, signal),
        scrubber,
      );
      return copyReply ? copied(reply, copyReply(reply.headers)) : reply;
    };
    return {
      execution,
      stream,
      meter: (reply, extent) => inspection.costing.meter(permit, reply, extent),
      scrubber,
      send,
      replaceable: execution.rest.length > 0,
      readOnTokens: isUnderMoneyLimit(permit.verdict) ? heldOutputTokens(permit) : undefined,
    };
  }
}
