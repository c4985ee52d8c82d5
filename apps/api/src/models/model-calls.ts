import { Inject, Injectable } from '@nestjs/common';
import type { Call } from '../calls/call.js';
import { Calls } from '../calls/calls.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { Counts } from './counts.js';
import { Exchanges } from './dispatch/exchanges.js';
import { Preparation, type Prepared } from './inspect/preparation.js';
import { ModelAttempt, type Means } from './model-attempt.js';
import type { ModelCall, Presenter } from './model-call.js';
import { ReplyCache } from './reply-cache.js';

const COUNT_SECONDS = 15;

/** The kind of call that asks a model. */
@Injectable()
export class ModelCalls {
  private readonly means: Means;

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly calls: Calls,
    preparation: Preparation,
    exchanges: Exchanges,
    cache: ReplyCache,
    counts: Counts,
  ) {
    this.means = {
      seconds: settings.KEEL_PROVIDER_TIMEOUT_SECONDS,
      preparation,
      exchanges,
      cache,
      count: (call, prepared, verdict) => counts.of(call, prepared, verdict, this.makeCount),
    };
  }

  /** A call as the path takes it, with its replies in a surface's words. */
  of(call: ModelCall, presenter: Presenter): Call {
    const { preparation } = this.means;
    const attempt = (prepared: Prepared) => new ModelAttempt(this.means, call, presenter, prepared);
    return {
      origin: call,
      surface: call.surface,
      streams: call.wanted.stream,
      inspect: (config) => preparation.first(config, call).then(attempt),
      recall: (config, permit) => preparation.recall(config, call, permit).then(attempt),
    };
  }

  private readonly makeCount = (count: ModelCall, prepared: Prepared, presenter: Presenter) => {
    const attempt = new ModelAttempt(this.means, count, presenter, prepared);
    attempt.seconds = COUNT_SECONDS;
    // It must get through while other calls hold every micro-dollar.
    attempt.demand = { ...attempt.demand, unit_cost_micros: 0 };
    return this.calls.runAside(this.of(count, presenter), attempt);
  };
}
