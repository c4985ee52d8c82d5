import { Injectable } from '@nestjs/common';
import type { Verdict } from '#policy';
import type { Reply } from '../calls/reply.js';
import { isRefusal } from '../platform/errors.js';
import { JsonDocument } from '../platform/http/json-document.js';
import { newRequestId } from '../platform/ids.js';
import { Preparation, type Prepared } from './inspect/preparation.js';
import { COUNT_SURFACE, type Attempt, type ModelCall, type Presenter } from './model-call.js';
import { protocolOf } from './providers/provider.js';

const NO_REPLY: Reply = { status: 200, headers: {}, body: Buffer.alloc(0) };

/** Providers call their counts estimates, which can be off by a little. */
const withMargin = (tokens: number) => Math.ceil(tokens * 1.02) + 32;

/** Takes a count down the path, if it is allowed. */
type Make = (count: ModelCall, prepared: Prepared, presenter: Presenter) => Promise<void>;

/** Counts a prompt properly, for a call that does not fit under the cheap bound on it. */
@Injectable()
export class Counts {
  constructor(private readonly preparation: Preparation) {}

  /**
   * The most tokens that an attempt's prompt comes to, or null if nothing can count it.
   *
   * @param verdict what the call gets if its size is no obstacle. The provider sees the prompt only if that is an allow.
   */
  async of(call: ModelCall, prepared: Prepared, verdict: Verdict, make: Make): Promise<number | null> {
    const asked = verdict.decision === 'allow' ? await this.ask(call, prepared, verdict, make) : null;
    const counted = asked ?? (await prepared.inspection.costing.tokenize());
    return counted === null ? null : withMargin(counted);
  }

  /** The provider's free count, which shows it the prompt and so takes the whole path under a permit of its own. */
  private async ask(
    original: ModelCall,
    prepared: Prepared,
    verdict: Verdict,
    make: Make,
  ): Promise<number | null> {
    const { config, connection, target, routing, inspection } = prepared;
    const { counting } = prepared.attempt.protocol;
    const protocol = counting && protocolOf(connection.provider, counting.protocol);
    // Of the body as it would be sent, so that what a rule masks there is masked here.
    const payload =
      protocol && counting.request(JsonDocument.parse(inspection.body(verdict).bytes), target.model);
    if (!payload) return null;
    const attempt: Attempt = { protocol, payload };
    const call: ModelCall = {
      ...original,
      requestId: newRequestId(),
      surface: COUNT_SURFACE,
      cacheSeconds: undefined,
      stated: { ...original.stated, action: undefined, resource: inspection.facts.resource },
      attempt: () => attempt,
    };
    try {
      // The target's edits are in the body already.
      const choice = { target: { ...target, edits: undefined }, rest: [], routing };
      const count = await this.preparation.prepare(config, call, choice);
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
      await make(call, count, presenter);
      return tokens;
    } catch (error) {
      if (isRefusal(error)) return null;
      throw error;
    }
  }
}
