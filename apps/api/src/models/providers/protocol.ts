import type { JsonObject } from '#evidence';
import type { OPERATIONS } from '../../budgets/catalogue/operations.js';
import type { Bucket, Terms, Usage } from '../../budgets/prices.js';
import type { JsonDocument } from '../../platform/http/json-document.js';
import type { Dialect, WireError } from './dialects.js';
import type { Upload } from './multipart.js';
import { textSize } from './reply-fields.js';

/** How text is turned into tokens where the provider has not counted them. */
export const CHARACTERS_PER_TOKEN = 4;

export type Operation = (typeof OPERATIONS)[number];

/** What a payload holds or points to, other than text. */
export interface Contents {
  /** Inline or linked. */
  images: number;
  /** The length of the inline audio. */
  audioCharacters: number;
  /** The length of all inline media, which is not read as text. */
  inlineCharacters: number;
  /** The length of the inline documents and videos. */
  documentCharacters: number;
  /** The pages of the inline PDFs that could be bounded. */
  pages: number;
  /** Tokens that have a bound but that the bytes do not show: those PDFs' text, and tools that the provider defines. */
  extraTokens: number;
  /** The ids of earlier replies, or of their items, which the provider will read. */
  stored: string[];
  /** The paths of recognised input of unknown size, which the provider's count covers. Only the first few. */
  linked: string[];
  /** The paths of what is not recognised, or what no count covers. Only the first few. */
  unknown: string[];
}

/** Another model that may answer in place of the one asked for. */
export interface FallbackModel {
  model: string;
  terms?: Terms;
  /** It runs after another has run, and both can be billed. */
  afterwards?: boolean;
}

/** A model that the provider runs on the way, such as an advisor. */
export interface SubModel {
  model: string;
  /** The payload's own limit, if it sets one. */
  uses: number | null;
  generates: 'text' | 'image';
  outputCap?: number | null;
  quality?: unknown;
  mayIncur?: Bucket[];
}

/** A tool that the provider runs. */
export interface HostedTool {
  name: string;
  fee?: Bucket;
  /** How many of `fee` the whole call can cost, where that is not one for each use. */
  feeUnits?: number;
  /** The payload's own limit, if it sets one. */
  uses: number | null;
  /** The most that it adds to the billed input of the whole call; null for up to the window. */
  inputTokens: number | null;
}

/** What governance needs to know about a provider's payload. */
export interface PayloadFacts {
  operation: Operation | 'count.tokens' | 'moderate.content';
  stream: boolean;
  /** The largest cap that the payload sets on each choice, in any spelling. */
  outputCap: number | null;
  choices: number;
  toolNames?: string[];
  /** The other spellings of those names that the provider takes. */
  toolAliases?: string[];
  terms?: Terms;
  fallbackModels?: FallbackModel[];
  subModels?: SubModel[];
  hostedTools?: HostedTool[];
  /** The dearer rates that the payload asks for. */
  mayIncur?: Bucket[];
  /** Absent for text alone. */
  contents?: Contents;
  /** The payload asks the provider to keep the reply, for a later call to name. */
  stores?: boolean;
  /** It writes a summary of its input, and takes no cap. */
  summarises?: boolean;
  /** A model with no price costs nothing here. */
  freeUnlessPriced?: boolean;
  /** The most that the call can use, for an operation whose output no cap bounds. */
  bound?: Partial<Usage>;
  /** What such a call is taken to have used if the provider does not say; `bound` if absent. */
  expected?: Partial<Usage>;
}

/** The only changes that governance makes to a payload. */
export interface Edits {
  model: string;
  outputCap: number | undefined;
}

/** What another model used on the way. */
export interface SubUsage {
  /** Null for the payload's sub-model of this kind. */
  model: string | null;
  generates: 'text' | 'image';
  usage: Usage;
}

/** What has been learnt from a reply so far. */
export interface ReplyFacts {
  id: string | null;
  /** The model that the provider says answered. */
  model: string | null;
  /** The terms that the provider says it gave. */
  terms?: Terms;
  /** As the provider reported it, with `fees` and without `subUsage`; null until it does. */
  usage: Usage | null;
  /** The billable uses of hosted tools seen so far. Charge them from here only while `usage` is null. */
  fees?: Partial<Usage>;
  /** Billed beside `usage`, at another model's price. It can be known while `usage` is null. */
  subUsage?: SubUsage[];
  /** The provider's own figure for the whole call, rounded up. */
  statedCostMicros?: number;
  /** Whether anything billed was hidden, where the protocol shows that. */
  hidesOutput?: boolean;
  /** The ids of the reply's items, if the provider keeps it for a later call to name. */
  storedItems?: string[];
  /** The UTF-8 bytes of everything generated and seen. */
  outputBytes: number;
  /** The length of everything generated, from which usage is estimated if it is never reported. */
  outputCharacters: number;
}

export const NOTHING_READ: ReplyFacts = {
  id: null,
  model: null,
  usage: null,
  outputBytes: 0,
  outputCharacters: 0,
};

export interface OutputAsset {
  type: 'image' | 'audio';
  mimeType: string;
  /** An https or data URL. */
  uri: string;
}

/** What a reply holds, in no provider's shape. */
export interface Output {
  /** One for each choice. */
  texts?: string[];
  toolCalls?: { id: string | null; name: string; arguments: string }[];
  embeddings?: number[][];
  assets?: OutputAsset[];
}

/** One event of a stream, with the exact bytes that carried it. */
export interface Frame {
  bytes: Buffer;
  event: string | undefined;
  data: string;
  /** `data` parsed; empty if it is not a JSON object. */
  json: JsonObject;
}

/** Cuts one stream into frames. It throws if the framing is broken. */
export interface Splitter {
  push(chunk: Buffer): Frame[];
  /** Whatever whole frames are left when the stream ends. */
  end(): Frame[];
}

/** Follows one reply, streamed or whole. */
export abstract class StreamReader implements ReplyFacts {
  id: string | null = null;
  model: string | null = null;
  terms?: Terms;
  usage: Usage | null = null;
  /** The final usage has arrived, whether or not the terminator has. */
  usageIsFinal = false;
  fees?: Partial<Usage>;
  subUsage?: SubUsage[];
  statedCostMicros?: number;
  hidesOutput?: boolean;
  storedItems?: string[];
  outputBytes = 0;
  outputCharacters = 0;
  /** `failed` once the provider has sent an error event, `complete` once it has sent its terminator. */
  state: 'open' | 'complete' | 'failed' = 'open';

  abstract read(frame: Frame): void;

  /** Takes in a reply that came all at once. */
  protected abstract readWhole(reply: JsonObject): void;

  /** What a whole reply shows, which is what a stream of it would. */
  factsOf(reply: JsonObject): ReplyFacts {
    this.readWhole(reply);
    const { id, model, terms, usage, fees, subUsage, statedCostMicros } = this;
    const { hidesOutput, storedItems, outputBytes, outputCharacters } = this;
    return {
      id,
      model,
      terms,
      usage,
      fees,
      subUsage,
      statedCostMicros,
      hidesOutput,
      storedItems,
      outputBytes,
      outputCharacters,
    };
  }

  /** The answer's text in a frame. */
  abstract textOf(frame: Frame): string;

  /** Whether a frame exists only because governance asked for it. */
  isOurs(_frame: Frame): boolean {
    return false;
  }

  /** Notes the text in a piece of output, which is at least one token however short it is. */
  protected generated(output: unknown): void {
    const characters = textSize(output, (text) => text.length);
    if (characters === 0) return;
    this.outputCharacters += Math.max(characters, CHARACTERS_PER_TOKEN);
    this.outputBytes += textSize(output, (text) => Buffer.byteLength(text));
  }

  /** Notes the terms that a reply names. The latest word on each stands. */
  protected served(terms: { [Name in keyof Terms]: unknown }): void {
    for (const name of ['serviceTier', 'speed', 'region'] as const) {
      const value = terms[name];
      if (value && typeof value === 'string') (this.terms ??= {})[name] = value;
    }
  }

  /** Notes all the tokens reported so far, and all the billable uses of hosted tools. */
  protected used(tokens: Usage | null, uses: Partial<Usage>): void {
    const billable = Object.entries(uses).filter(([, quantity]) => quantity > 0);
    this.fees = billable.length > 0 ? Object.fromEntries(billable) : undefined;
    this.usage = tokens && { ...tokens, ...this.fees };
  }

  protected end(state: 'complete' | 'failed'): void {
    if (this.state !== 'failed') this.state = state;
  }
}

export interface Streaming {
  /** The content type of a streamed reply, and how to cut it. Server-sent events if absent. */
  framing?: { mediaType: string; splitter(): Splitter };
  /** @param payload as it was before governance edited it */
  reader(payload: JsonDocument): StreamReader;
  /** An event that makes this protocol's official client throw. */
  errorFrame(error: WireError): string;
  /** The whole stream for a prompt that is too long, where clients look for that error there and not in a 400. */
  tooLong?(error: WireError): string;
  /** The type of an event that follows a provider's error event, and that some clients read in its place. */
  afterError?: string;
}

/** The provider's free count of a payload's input. */
export interface Counting {
  /** The name of the protocol that counts, which a provider may lack. */
  protocol: string;
  /** @returns undefined if the count would leave out some of the input */
  request(payload: JsonDocument, model: string): JsonDocument | undefined;
  read(reply: JsonObject): number | null;
}

/** One endpoint of one wire protocol. Differences between providers live here and nowhere else. */
export interface Protocol {
  /** The same for every provider's variant of an endpoint, such as `openai.chat`. */
  name: string;
  dialect: Dialect;
  /** Below the provider's base URL. */
  path(model: string, stream: boolean): string;
  /** Throws a 400 for a payload that cannot be governed. In every protocol, `stream: true` asks for a stream. */
  inspect(payload: JsonDocument, uploads: readonly Upload[]): PayloadFacts;
  govern(payload: JsonDocument, edits: Edits): JsonDocument;
  /**
   * @param reply empty if the reply is not JSON
   * @param payload what it answers, on which some fees depend
   */
  readReply(reply: JsonObject, payload?: JsonDocument): ReplyFacts;
  readOutput(reply: JsonObject, raw: { mediaType: string; body: Buffer }): Output;
  /** The Anthropic betas that a payload needs because of what Keel may have put in it. */
  betas?(payload: JsonObject): string[];
  /** The model of a request that names none, where the protocol allows that. */
  defaultModel?: string;
  /** No turn of a request is new, so the firewall masks a match in any of them. */
  onlyHistory?: boolean;
  /** A request may be a form with files. */
  takesUploads?: boolean;
  /** A successful reply may be something other than JSON. */
  rawReplies?: boolean;
  streaming?: Streaming;
  counting?: Counting;
}
