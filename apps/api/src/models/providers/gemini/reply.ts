import { isJsonObject, type JsonObject } from '#evidence';
import { NO_USAGE, type Usage } from '../../../budgets/prices.js';
import { StreamReader, type Frame } from '../protocol.js';
import { carve, count, objectAt, objectsAt, textAt } from '../reply-fields.js';
import { Grounding } from './grounding.js';
import { tierOf } from './request.js';

const TIERS_OF_TRAFFIC = new Map<unknown, string>([
  ['ON_DEMAND', 'standard'],
  ['ON_DEMAND_PRIORITY', 'priority'],
  ['ON_DEMAND_FLEX', 'flex'],
]);

const tokens = (details: unknown, modality: string) =>
  count(objectsAt(details).find((each) => each.modality === modality)?.tokenCount);

/** Cached tokens are inside the prompt's count; tool results and thoughts are beside their counts. */
export function bucketsOf(usage: JsonObject, toolResults = 0): Usage {
  const prompt = usage.promptTokensDetails ?? usage.promptTokenDetails;
  const cachedAudio = tokens(usage.cacheTokensDetails, 'AUDIO');
  const { rest: input, ...read } = carve(count(usage.promptTokenCount), {
    cache_read: count(usage.cachedContentTokenCount) - cachedAudio,
    cache_read_audio: cachedAudio,
    input_audio: tokens(prompt, 'AUDIO') - cachedAudio,
    input_image: tokens(prompt, 'IMAGE') - tokens(usage.cacheTokensDetails, 'IMAGE'),
  });
  const { rest: output, ...generated } = carve(count(usage.candidatesTokenCount), {
    output_audio: tokens(usage.candidatesTokensDetails, 'AUDIO'),
    output_image: tokens(usage.candidatesTokensDetails, 'IMAGE'),
  });
  return {
    ...NO_USAGE,
    ...read,
    ...generated,
    input: input + toolResults,
    output,
    reasoning: count(usage.thoughtsTokenCount),
  };
}

export const partsOf = (candidate: JsonObject | undefined) => objectsAt(objectAt(candidate?.content).parts);

export const answerOf = (candidate: JsonObject | undefined) =>
  partsOf(candidate)
    .map(({ text, thought }) => (thought ? '' : textAt(text)))
    .join('');

/** The protocol has no terminator: a stream is whole when every candidate has said why it ended. */
export class GenerateReader extends StreamReader {
  private readonly finished = new Set<number>();
  private readonly grounding = new Grounding();
  private reported: JsonObject | undefined;

  constructor(private readonly choices: number) {
    super();
  }

  read({ json }: Frame): void {
    for (const { index, finishReason } of objectsAt(json.candidates))
      if (finishReason) this.finished.add(count(index));
    if (this.finished.size >= this.choices || objectAt(json.promptFeedback).blockReason) this.end('complete');
    if (json.error != null) this.end('failed');
    this.readWhole(json);
  }

  /** Each piece of a stream has the shape of a whole reply. */
  protected readWhole({ responseId, modelVersion, candidates, usageMetadata: usage }: JsonObject): void {
    this.id ??= textAt(responseId) || null;
    this.model ??= textAt(modelVersion) || null;
    for (const candidate of objectsAt(candidates)) {
      const parts = partsOf(candidate);
      this.grounding.take(candidate, parts);
      this.generated(
        parts.map((part) => part.text ?? JSON.stringify(part.functionCall ?? part.executableCode)),
      );
    }
    if (isJsonObject(usage)) {
      const tier = tierOf(textAt(usage.serviceTier));
      this.served({
        serviceTier: tier && tier !== 'unspecified' ? tier : TIERS_OF_TRAFFIC.get(usage.trafficType),
      });
      if (typeof usage.promptTokenCount === 'number') {
        this.reported = usage;
        this.usageIsFinal = this.state === 'complete';
      }
    }
    const { reported, grounding } = this;
    const toolResults = grounding.isSearchAlone ? 0 : count(reported?.toolUsePromptTokenCount);
    this.used(reported ? bucketsOf(reported, toolResults) : null, grounding.fees);
  }

  textOf({ json }: Frame): string {
    return answerOf(objectsAt(json.candidates).find(({ index }) => !index));
  }
}
