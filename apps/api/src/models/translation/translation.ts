import type { JsonObject } from '#evidence';
import type { Usage } from '../../budgets/prices.js';
import { invalidRequest } from '../../platform/errors.js';
import type { JsonDocument } from '../../platform/http/json-document.js';
import type { WireError } from '../providers/dialects.js';
import type { Protocol } from '../providers/protocol.js';
import type { Target } from './codec.js';
import { Untranslatable } from './untranslatable.js';

/** A provider's reply, whole or one event of it: its text, and that text parsed. */
export interface Received {
  data: string;
  json: JsonObject;
  event?: string | undefined;
}

/** What to send the caller. With an error, it is as much as could be translated before that. */
export interface Worded {
  text: string;
  error?: WireError | undefined;
}

/** Rewords one streamed reply. Nothing more is to be sent after an error. */
export interface StreamTranslation {
  push(received: Received): Worded;
  /** Called only once the provider's stream is complete. */
  end(usage: Usage): Worded;
}

/** One request in a provider's protocol, and the way back for its reply. */
export interface Translation {
  protocol: Protocol;
  payload: JsonDocument;
  /** The caller set no output cap, but the payload has one because its protocol needs it. */
  capIsOurs: boolean;
  /** What the caller asked for that was left out or changed, by the caller's names. */
  unusedHints: string[];
  /** For each tool that the payload names differently, the names by which policy knows it. */
  toolNames?: ReadonlyMap<string, string[]>;
  /** For a whole reply. If the caller asked for a stream, the text is that stream. */
  reply(received: Received, usage: Usage): Worded;
  stream?: () => StreamTranslation;
}

export interface Route extends Target {
  /** The caller's protocol. */
  from: Protocol;
  /** The provider's. */
  to: Protocol;
  /** The provider's Responses protocol, if it has one, for a request that the model refuses in chat. */
  responses?: Protocol;
}

/** Runs a translation, and words anything that it cannot carry as the 400 that names it. */
export function refusingByName<Result>(
  { to }: Route,
  fieldNames: Partial<Record<string, string>>,
  translate: () => Result,
): Result {
  try {
    return translate();
  } catch (error) {
    if (!(error instanceof Untranslatable)) throw error;
    const { where, what = 'this field' } = error;
    throw invalidRequest(
      typeof where === 'string' ? where : (fieldNames[where.setting] ?? where.setting),
      `${what} cannot be translated to ${to.name}; leave it out, or use a model that speaks this route's protocol`,
    );
  }
}
