import { Injectable } from '@nestjs/common';
import type { Verdict } from '#policy';
import { Decisions } from '../permits/decisions.js';
import { JsonDocument } from '../platform/http/json-document.js';
import { newRequestId } from '../platform/ids.js';
import { protocolOf } from '../providers/provider.js';
import { CollectingSink } from './collecting-sink.js';
import { Dispatch } from './dispatch.js';
import { Exchanges } from './exchanges.js';
import {
  COUNT_SURFACE,
  type Attempt,
  type GovernedCall,
  type Presenter,
  type Reply,
} from './governed-call.js';
import { permitRequestFor } from './permit-request.js';
import { Preparation, isRefusal, type Prepared } from './preparation.js';

const TIMEOUT_SECONDS = 15;
const NO_REPLY: Reply = { status: 200, headers: {}, body: Buffer.alloc(0) };

/** Providers call their counts estimates, which can be off by a little. */
const withMargin = (tokens: number) => Math.ceil(tokens * 1.02) + 32;

/** Only an allowed count is recorded: nobody asked for it, so nobody should have to review it. */
class NotAllowed extends Error {}

function requireAllow({ decision }: Verdict): void {
  if (decision !== 'allow') throw new NotAllowed();
}

/** Counts a prompt properly, for a call that does not fit under the cheap bound on it. */
@Injectable()
export class Counts {
  constructor(
    private readonly preparation: Preparation,
    private readonly decisions: Decisions,
    private readonly exchanges: Exchanges,
  ) {}

  /**
   * The most tokens that an attempt's prompt comes to, or null if nothing can count it.
   *
   * @param verdict what the call gets if its size is no obstacle. The provider sees the prompt only if that is an allow.
   */
  async of(call: GovernedCall, prepared: Prepared, verdict: Verdict): Promise<number | null> {
    const asked = verdict.decision === 'allow' ? await this.ask(call, prepared, verdict) : null;
    const counted = asked ?? (await prepared.inspection.costing.tokenize());
    return counted === null ? null : withMargin(counted);
  }

  /** The provider's free count, which shows it the prompt and so takes the whole path under a permit of its own. */
  private async ask(original: GovernedCall, prepared: Prepared, verdict: Verdict): Promise<number | null> {
    const { config, connection, target, routing, inspection } = prepared;
    const { counting } = prepared.attempt.protocol;
    const protocol = counting && protocolOf(connection.provider, counting.protocol);
    // Of the body as it would be sent, so that what a rule masks there is masked here.
    const payload =
      protocol && counting.request(JsonDocument.parse(inspection.body(verdict).bytes), target.model);
    if (!payload) return null;
    const attempt: Attempt = { protocol, payload };
    const call: GovernedCall = {
      ...original,
      requestId: newRequestId(),
      surface: COUNT_SURFACE,
      stated: { ...original.stated, action: undefined, resource: inspection.facts.resource },
      attempt: () => attempt,
    };
    try {
      // The target's edits are in the body already.
      const choice = { target: { ...target, edits: undefined }, rest: [], routing };
      const count = await this.preparation.prepare(config, call, choice);
      const request = permitRequestFor(call, count, original.parentPermitId, TIMEOUT_SECONDS);
      // It must get through while other calls hold every micro-dollar.
      const demand = { ...request.demand, unit_cost_micros: 0 };
      const permit = await this.decisions.decide(config, {
        ...request,
        demand,
        inspectVerdict: requireAllow,
      });
      let tokens: number | null = null;
      const presenter: Presenter = {
        answered(_execution, { status, json }) {
          if (status === 200) tokens = counting.read(json);
          return NO_REPLY;
        },
        refused: () => NO_REPLY,
        failed: () => NO_REPLY,
        stream: () => ({ frame: () => '', end: () => '' }),
      };
      const exchange = {
        ...this.exchanges.open(call, { ...count, permit }),
        timeoutMs: TIMEOUT_SECONDS * 1000,
      };
      const outcome = await new Dispatch(exchange, presenter, new CollectingSink()).run();
      outcome.ending.clientDigest = outcome.conclude().clientDigest;
      await this.exchanges.close(permit, outcome);
      return tokens;
    } catch (error) {
      if (error instanceof NotAllowed || isRefusal(error)) return null;
      throw error;
    }
  }
}
