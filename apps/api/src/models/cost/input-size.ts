import type { ModelFacts } from '../../budgets/prices.js';
import type { JsonDocument } from '../../platform/http/json-document.js';
import { CHARACTERS_PER_TOKEN, type PayloadFacts } from '../providers/protocol.js';

/** Stands in for the context window of a model that the catalogue gives none for. */
const ASSUMED_CONTEXT_TOKENS = 200_000;

const USUAL_IMAGE_TOKENS = 1000;
/** Characters of base64 for each token of audio at 128 kbit/s, and of a document. */
const USUAL_AUDIO_CHARACTERS = 660;
const USUAL_DOCUMENT_CHARACTERS = 100;
/** Characters of base64 for a second of audio at 8 kbit/s. */
const LEAST_CHARACTERS_PER_SECOND = 1280;

/** What is known of the size of a call's prompt, before any tool that the provider runs adds to it. */
export interface InputSize {
  /** What it is likely to come to. Rules read this. */
  estimate: number;
  /** The most that it can come to. */
  most: number;
  /** The model's context window. */
  window: number;
  /** Where the payload has input of unknown size, for which the whole window is held. */
  unseen?: string;
}

/** What the payload's own content is likely to come to. */
export function estimateInput({ text }: JsonDocument, { contents }: Pick<PayloadFacts, 'contents'>): number {
  if (!contents) return Math.ceil(text.length / CHARACTERS_PER_TOKEN);
  return Math.ceil(
    (text.length - contents.inlineCharacters) / CHARACTERS_PER_TOKEN +
      contents.images * USUAL_IMAGE_TOKENS +
      contents.audioCharacters / USUAL_AUDIO_CHARACTERS +
      contents.documentCharacters / USUAL_DOCUMENT_CHARACTERS,
  );
}

/** What the provider adds to the payload's text, other than stored input, as far as that has a bound. */
export function tokensBesideText({ contents, toolNames }: PayloadFacts, model: ModelFacts): number {
  const preamble = toolNames?.length ? model.toolPreambleTokens : 0;
  if (!contents) return preamble;
  const seconds = contents.audioCharacters / LEAST_CHARACTERS_PER_SECOND;
  return (
    preamble +
    contents.extraTokens +
    contents.images * model.imageTokens +
    contents.pages * model.pageTokens +
    Math.ceil(seconds * model.audioTokensPerSecond)
  );
}

/**
 * The cheap bound, which reads no text and asks no provider.
 *
 * @param models the facts of each model that may read the prompt
 * @param stored the tokens of the earlier replies that it names; null if Keel did not meter one of them
 */
export function inputSize(
  payload: JsonDocument,
  read: PayloadFacts,
  models: readonly ModelFacts[],
  stored: number | null,
): InputSize {
  const { contents } = read;
  let [window, beside] = [0, 0];
  for (const model of models) {
    window = Math.max(window, model.contextWindow ?? ASSUMED_CONTEXT_TOKENS);
    beside = Math.max(beside, tokensBesideText(read, model));
  }
  // No token is shorter than a byte, so this bounds the text however it is tokenised.
  const text = payload.bytes.length - (contents?.inlineCharacters ?? 0);
  const unseen =
    contents?.unknown[0] ?? contents?.linked[0] ?? (stored === null ? 'the stored input' : undefined);
  const whole = unseen === undefined ? Math.min(text + beside + (stored ?? 0), window) : window;
  return {
    estimate: estimateInput(payload, read) + (stored ?? 0),
    most: Math.max(text, whole),
    window,
    unseen,
  };
}
