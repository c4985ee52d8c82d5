import type { JsonObject } from '#evidence';
import type { ModelFacts } from '../../budgets/prices.js';
import type { Fields } from './fields.js';
import type { Answer, AssistantPart, Issuer, Prompt, ReplyEvent, Settings } from './neutral.js';

/** The model that a request is for. */
export interface Target {
  /** The project's name for its provider. */
  provider?: string;
  model: string;
  facts: ModelFacts;
}

/**
 * Where a reply holds sealed reasoning, for the caller to send back. In `blocks` of its own; in the `signature` of
 * the next call; in that call's `id`; or in `written blocks`, and in the id if it has no text.
 */
export type SealPlace = 'blocks' | 'written blocks' | 'signature' | 'id';

/** What a reply says about itself. */
export interface ReplyHead {
  id: string;
  model: string;
  /** In Unix seconds. */
  created: number;
}

/** Words a stream, one part at a time. Each method returns the events to send, which may be none. */
export interface EventWriter {
  start(): string;
  open(part: AssistantPart): string;
  /** `text` has just been added to the part's text or arguments. */
  delta(part: AssistantPart, text: string): string;
  close(part: AssistantPart): string;
  end(answer: Answer): string;
}

/** A protocol as a caller speaks it to Keel. */
export interface CallerCodec {
  /** What this protocol calls each setting that it has, for refusals and the header. */
  fieldNames: Partial<Record<keyof Settings, string>>;
  /** With `blocks`, a caller that did not ask for thinking still gets no empty block, which it may not expect. */
  seals: Exclude<SealPlace, 'written blocks'>;
  /** It gives a call's arguments as an object, and so has no way to pass on any that are not JSON. */
  parsesArguments: boolean;
  /** The spelling of a field that `readRequest` asks for, where the protocol takes more than one. */
  spelling?: (written: string) => string;
  readRequest(body: Fields): Prompt;
  /** @param request the caller's payload, parts of which some replies repeat */
  writeReply(answer: Answer, head: ReplyHead, request: JsonObject): JsonObject;
  writeStream(head: ReplyHead, request: JsonObject): EventWriter;
}

/** A protocol as Keel speaks it to a provider. */
export interface ProviderCodec {
  /** The name on the seals that it makes, which are the only ones that it takes back. */
  issuer: Issuer;
  /** Many providers speak it, and each can read only its own seals. */
  sealsByProvider?: true;
  /** Settings that it has no way to say. */
  lacks(facts: ModelFacts): readonly (keyof Settings)[];
  leastCap?: number;
  /** The callers' hints that it passes on, beside cache marks. */
  hintsUsed?: readonly string[];
  marksCache(facts: ModelFacts): boolean;
  /** The ids that a tool call may have. */
  callIds: RegExp;
  /** Where a later system message may stand, for a model that takes one. */
  systemTurns?: 'anywhere' | 'after the user';
  /** Whose limits a schema must keep to. Without any, it takes all of JSON Schema. */
  schemas?: 'openai' | 'claude';
  /** Whether the model can think in this request, where the rest of a request can rule that out. */
  canThink?: (prompt: Prompt, facts: ModelFacts) => boolean;
  writeRequest(prompt: Prompt, model: string, facts: ModelFacts): JsonObject;
  /** Whether a request that it wrote has an output cap, if it can write one that the caller did not set. */
  hasCap?: (request: JsonObject) => boolean;
  readReply(reply: JsonObject): ReplyEvent[];
  /** Starts on a stream, and returns the reader of each of its events. */
  readStream(): (data: JsonObject, event: string | undefined) => ReplyEvent[];
}
