import { isJsonObject, type JsonObject } from '#evidence';
import type { Usage } from '../../../budgets/prices.js';
import { errorIn } from '../error-bodies.js';
import { StreamReader, type Frame } from '../protocol.js';
import { carve, count, objectAt, objectsAt, textAt } from '../reply-fields.js';
import { statedCost } from '../stated-cost.js';
import { bucketsOf, reportedFees } from './usage.js';

function tokensOf(usage: JsonObject): Usage {
  const buckets = bucketsOf(usage, 'prompt_tokens', 'completion_tokens');
  const { image_tokens } = objectAt(usage.completion_tokens_details);
  const { rest: output, output_image } = carve(buckets.output, { output_image: image_tokens });
  return output_image > 0 ? { ...buckets, output, output_image } : buckets;
}

const citesTheWeb = ({ annotations }: JsonObject) =>
  objectsAt(annotations).some(({ type }) => type === 'url_citation');

export class ChatReader extends StreamReader {
  private readonly finished = new Set<number>();
  private reported: JsonObject | undefined;
  /** A search model bills one search for a call, and its usage does not say so. */
  private searched: boolean;
  protected expectedChoices: number;

  constructor(protected readonly payload: JsonObject) {
    super();
    this.searched = payload.web_search_options != null;
    this.expectedChoices = count(payload.n) || 1;
  }

  read({ data, json }: Frame): void {
    if (data === '[DONE]') this.end('complete');
    if (errorIn(json) != null) this.end('failed');
    this.take(json, 'delta');
  }

  protected readWhole(reply: JsonObject): void {
    this.take(reply, 'message');
  }

  textOf({ json }: Frame): string {
    return textAt(objectAt(objectsAt(json.choices).find(({ index }) => !index)?.delta).content);
  }

  override isOurs({ json }: Frame): boolean {
    const callerWantsUsage = objectAt(this.payload.stream_options).include_usage === true;
    return !callerWantsUsage && isJsonObject(json.usage) && objectsAt(json.choices).length === 0;
  }

  protected outputOf(choice: JsonObject, member: 'delta' | 'message'): JsonObject {
    const { role, audio, images, ...output } = objectAt(choice[member]);
    return output;
  }

  private take(reply: JsonObject, member: 'delta' | 'message'): void {
    const choices = objectsAt(reply.choices);
    this.id ??= textAt(reply.id) || null;
    this.model ??= textAt(reply.model) || null;
    this.served({ serviceTier: reply.service_tier });
    for (const choice of choices) {
      const output = this.outputOf(choice, member);
      this.generated(output);
      this.searched ||= citesTheWeb(output);
      if (choice.finish_reason) this.finished.add(count(choice.index));
    }
    // Kimi puts a stream's usage in its choice, and Groq under a name of its own.
    const usage = reply.usage ?? choices[0]?.usage ?? objectAt(reply.x_groq).usage;
    if (isJsonObject(usage) && typeof usage.prompt_tokens === 'number') {
      this.reported = usage;
      // Some servers report the usage so far with every piece.
      this.usageIsFinal = choices.length === 0 || this.finished.size >= this.expectedChoices;
    }
    this.statedCostMicros = statedCost(usage) ?? this.statedCostMicros;
    // A call that fails before it has begun an answer has made no search.
    if (this.reported || (this.searched && choices.length > 0)) {
      const fees = (this.reported && reportedFees(this.reported)) ?? { web_searches: Number(this.searched) };
      this.used(this.reported ? tokensOf(this.reported) : null, fees);
    }
  }
}
