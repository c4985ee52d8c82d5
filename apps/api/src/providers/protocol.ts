import type { JsonObject } from '#evidence';
import type { Usage } from '../budgets/prices.js';
import type { JsonDocument } from '../platform/http/json-document.js';
import type { SseFrame } from './sse.js';

/** What governance needs to know about a provider's payload. */
export interface PayloadFacts {
  operation: string;
  stream: boolean;
  /** The largest cap that the payload sets on each choice, in any spelling. */
  outputCap: number | null;
  choices: number;
}

/** The only changes that governance makes to a payload. */
export interface Edits {
  model: string;
  outputCap: number | undefined;
}

/** What has been learnt from a reply so far. */
export interface ReplyFacts {
  id: string | null;
  /** As the provider reported it; null until it does. */
  usage: Usage | null;
  /** The length of the generated text, from which usage is estimated if it is never reported. */
  outputCharacters: number;
}

/** Follows one streamed reply. */
export interface StreamReader extends ReplyFacts {
  /** `failed` once the provider has sent an error event, `complete` once it has sent its terminator. */
  state: 'open' | 'complete' | 'failed';
  /** Takes in a frame, and says whether the caller should see it. */
  read(frame: SseFrame): boolean;
}

/** One endpoint of one wire protocol. Differences between providers live here and nowhere else. */
export interface Protocol {
  /** Below the provider's base URL. */
  path: string;
  /** Throws a 400 for a payload that cannot be governed. */
  inspect(payload: JsonDocument): PayloadFacts;
  govern(payload: JsonDocument, edits: Edits): JsonDocument;
  readReply(reply: JsonObject): ReplyFacts & { text: string };
  /** @param payload as the caller sent it */
  readStream(payload: JsonDocument): StreamReader;
  /** An event that makes this protocol's official client throw. */
  errorFrame(code: string, message: string): string;
}
