import type { Presenter, StreamWriter } from '../models/model-call.js';
import { toWireError, type Dialect } from '../models/providers/dialects.js';
import type { Protocol } from '../models/providers/protocol.js';
import type { ErrorBody } from '../platform/http/error.filter.js';
import { jsonReply } from './http-sink.js';
import { refusalOf } from './refusal.js';

/** For `@ProviderBody`: words a route's own errors as one provider's clients expect. */
export const errorsIn =
  (dialect: Dialect): ErrorBody =>
  (error) =>
    dialect(toWireError(error));

function passThrough({ streaming }: Protocol): StreamWriter {
  return {
    frame: (frame, reader) => (reader.isOurs(frame) ? '' : frame.bytes),
    // Official clients take a stream that simply stops for a whole answer.
    end: ({ state, error }) => (state === 'broken' && streaming ? streaming.errorFrame(error) : ''),
  };
}

/** Words every result in the protocol that the caller speaks, through the attempt's translator if it has one. */
export function nativeReplies(protocol: Protocol, dialect = protocol.dialect): Presenter {
  return {
    refused({ permit }) {
      const { error, beside } = refusalOf(permit, 'permit_denied');
      return jsonReply(error.status, { ...dialect(error), ...beside });
    },
    answered: ({ attempt }, answer) => attempt.translator?.reply(answer) ?? answer,
    failed: (_execution, error) => jsonReply(error.status, dialect(error)),
    stream: ({ attempt }) => attempt.translator?.stream() ?? passThrough(protocol),
  };
}
