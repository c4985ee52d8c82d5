// The one form that every translation passes through, so a new protocol costs one reader and one writer.
import type { JsonObject } from '#evidence';
import type { WireError } from '../providers/dialects.js';

export const ISSUERS = ['openai-chat', 'openai-responses', 'anthropic', 'gemini', 'bedrock'] as const;
export type Issuer = (typeof ISSUERS)[number];

export const EFFORTS = ['none', 'minimal', 'low', 'medium', 'high', 'xhigh', 'max'] as const;
export type Effort = (typeof EFFORTS)[number];

/** Marks the end of a prefix that the provider should cache, and says for how long. */
export interface Cacheable {
  cache?: '5m' | '1h';
}

export interface Text extends Cacheable {
  type: 'text';
  text: string;
}

export interface Media extends Cacheable {
  type: 'media';
  kind: 'image' | 'document' | 'audio';
  source: { mediaType: string; base64: string } | { url: string; mediaType?: string };
  filename?: string;
  detail?: string;
  /** Where the caller wrote it, so that a refusal can say. */
  at: string;
}

/** What a provider needs to take its own reasoning back in a later turn. No other provider can use it. */
export interface Seal {
  issuer: Issuer;
  signature: string;
  /** What the signature belongs to, where the protocol has more than one place for it. */
  on?: string;
  /** The project's name for the provider, where the providers of one protocol cannot read each other's. */
  by?: string;
}

export interface Reasoning {
  type: 'reasoning';
  text: string;
  seal?: Seal;
}

/** Which tool is meant. A provider is only ever given functions with plain names. */
export interface ToolName {
  name: string;
  namespace?: string;
  /** A `custom` tool takes free text, which is carried as the argument `input`. `search` finds more tools. */
  kind?: 'custom' | 'search';
}

export interface ToolCall extends ToolName, Cacheable {
  type: 'tool_call';
  id: string;
  /** JSON text, as the model wrote it. */
  arguments: string;
  /** Sealed reasoning that travels on the call, and belongs before the text that leads to it. */
  reasoning?: Reasoning[];
}

export interface ToolResult extends Cacheable {
  type: 'tool_result';
  callId: string;
  content: (Text | Media)[];
  failed: boolean;
}

export type UserPart = Text | Media | ToolResult;
export type AssistantPart = Text | Reasoning | ToolCall;

export type Turn =
  | { role: 'system'; parts: Text[] }
  | { role: 'user'; parts: UserPart[] }
  | { role: 'assistant'; parts: AssistantPart[] };

export interface Tool extends ToolName, Cacheable {
  description?: string;
  /** JSON Schema. */
  parameters: JsonObject;
  strict: boolean;
}

export const NO_PARAMETERS: JsonObject = { type: 'object', properties: {} };

export interface OutputSchema {
  schema: JsonObject;
  name?: string;
  description?: string;
  strict: boolean;
}

/** With neither `effort` nor `budget`, the model decides how much to think. */
export interface Thinking {
  effort?: Effort;
  budget?: number;
  /** The caller wants to read the reasoning, or a summary of it. */
  shown: boolean;
}

/** What a request may ask for beside its conversation. Not every protocol can say all of it. */
export interface Settings {
  maxOutputTokens?: number;
  temperature?: number;
  topP?: number;
  topK?: number;
  stop?: string[];
  seed?: number;
  frequencyPenalty?: number;
  presencePenalty?: number;
  verbosity?: string;
  toolChoice?: 'auto' | 'none' | 'required' | ToolName;
  oneCallAtATime?: true;
  /** Any JSON object, with no schema. */
  jsonMode?: true;
  outputSchema?: OutputSchema;
  thinking?: Thinking;
  /** Requests with the same key share a prefix. */
  cacheKey?: string;
}

export interface Prompt extends Settings {
  /** The caller counts on its prefix being cached without marks, as OpenAI and Google do it. */
  expectsCaching?: boolean;
  turns: Turn[];
  tools: Tool[];
}

export type StopReason = 'end' | 'length' | 'tool_calls' | 'stop_sequence' | 'filtered';

/** A whole reply is read as the events of a stream, so that both are assembled by the same code. */
export type ReplyEvent =
  | { type: 'text' | 'reasoning'; text: string }
  /** Ends the reasoning before it. */
  | { type: 'seal'; seal: Seal }
  /** Reasoning that has no text of its own. */
  | { type: 'hidden_reasoning'; seal: Seal }
  /** `key` tells apart calls whose arguments arrive interleaved. */
  | ({ type: 'call'; key: number; id: string } & ToolName)
  | { type: 'arguments'; key: number; text: string }
  | { type: 'stop'; reason: StopReason; sequence?: string }
  | { type: 'error'; fault: WireError };

/** The cached tokens are a part of `input`, and the reasoning a part of `output`. */
export interface TokenCounts {
  input: number;
  cacheRead: number;
  cacheWritten: number;
  output: number;
  reasoning: number;
}

export interface Answer {
  parts: AssistantPart[];
  stopReason: StopReason;
  stopSequence: string | null;
  tokens: TokenCounts;
}
