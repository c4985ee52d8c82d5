import type { JsonObject } from '#evidence';
import type { Attributes, Facts } from '#policy';
import type { ModelFacts } from '../budgets/prices.js';
import type { CallOrigin } from '../calls/origin.js';
import type { Reply } from '../calls/reply.js';
import type { ProjectConfig } from '../ledger/config.js';
import type { Permit } from '../permits/permit.js';
import type { JsonDocument } from '../platform/http/json-document.js';
import type { Metered } from './cost/meter.js';
import type { Fault } from './providers/blame.js';
import type { WireError } from './providers/dialects.js';
import type { Upload } from './providers/multipart.js';
import type { Frame, Operation, Protocol, StreamReader } from './providers/protocol.js';
import type { Provider } from './providers/provider.js';
import type { ModelRequest, RoutingRecord } from './routing/routing.js';

/** The surface of a count of tokens that Keel itself asks a provider for. */
export const COUNT_SURFACE = 'count';

/** A call to a model, as every surface words it. */
export interface ModelCall extends CallOrigin {
  surface: string;
  wanted: ModelRequest;
  /** What the caller says of the call, on a surface that lets it. Attributes that the payload shows win. */
  stated?: Partial<Pick<Facts, 'action' | 'resource'>> & { attrs?: Attributes };
  /** Words the call for one target. It may be asked more than once, and throws a 400 if it cannot. */
  attempt(provider: Provider, model: string, facts: ModelFacts): Attempt;
}

/** A call in the words of one provider. */
export interface Attempt {
  protocol: Protocol;
  /** The provider's own payload, with Keel's fields already removed. */
  payload: JsonDocument;
  /** If present, the payload is sent as a form with these files. */
  uploads?: readonly Upload[];
  /** Where the payload lies in the caller's request, so that errors can name its fields. */
  at?: string;
  /** What the call is for, where its protocol serves more than one operation. */
  operation?: Operation;
  /** The caller set no output cap, and the payload has one only because its protocol needs it. */
  capIsOurs?: boolean;
  /** What the caller asked for that was left out or changed to suit the model, by the caller's names. */
  unusedHints?: readonly string[];
  /** For each tool that the payload names differently from the caller, the names by which policy knows it. */
  toolNames?: ReadonlyMap<string, string[]>;
  /** Present when the payload is a translation, and so its reply needs one too. */
  translator?: Translator;
  /** The caller's own payload, if this is a translation. Only the firewall reads it. */
  translatedFrom?: JsonDocument;
}

/** Rewords a provider's replies in the caller's protocol. */
export interface Translator {
  /** For a whole reply, the provider's errors included. */
  reply(answer: Answer): Reply;
  stream(): StreamWriter;
}

/** A provider's whole reply, which may be an error of its own. */
export interface Answer extends Reply, Metered {
  /** The body parsed; empty if it is not a JSON object. */
  json: JsonObject;
  /** Set if it is an error. */
  fault?: Fault;
}

export interface StreamEnd extends Metered {
  /** `broken` if the stream stopped with neither its terminator nor an error event of the provider's. */
  state: 'complete' | 'failed' | 'broken';
  /** Why the stream is not complete, unless it is. */
  error: WireError;
}

/** Words one stream for the caller. */
export interface StreamWriter {
  /** Added to the stream's headers, or put in their place. */
  headers?: Record<string, string>;
  /** Is given every frame of the provider's, after `reader` has taken it in. */
  frame(frame: Frame, reader: StreamReader): Buffer | string;
  end(end: StreamEnd): string;
}

/** An attempt that has been decided. */
export interface Execution {
  /** The configuration that it was decided under. */
  config: ProjectConfig;
  attempt: Attempt;
  permit: Permit;
  routing: RoutingRecord;
  /** Set where the caller asked for the cache. */
  cache?: 'hit' | 'miss';
}

/** How a surface words each result. */
export interface Presenter {
  /** A denial, a throttle or a challenge. */
  refused(execution: Execution): Reply;
  answered(execution: Execution, answer: Answer): Reply;
  /** The provider gave no usable answer. */
  failed(execution: Execution, error: WireError, metered: Metered): Reply;
  stream(execution: Execution): StreamWriter;
  /** The end of the reply waits for this, which never rejects. */
  ready?(): Promise<void> | undefined;
}
