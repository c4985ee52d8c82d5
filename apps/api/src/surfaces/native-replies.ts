import type { Presenter, StreamWriter } from '../executions/governed-call.js';
import type { ErrorBody } from '../platform/http/error.filter.js';
import { toWireError, type Dialect } from '../providers/dialects.js';
import type { Protocol } from '../providers/protocol.js';
import { jsonReply } from './http-sink.js';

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
export function nativeReplies(protocol: Protocol): Presenter {
  return {
    refused({ permit: { id, verdict } }) {
      const details = { permit_id: id, decision: verdict.decision, reason_code: verdict.reason_code };
      return jsonReply(
        403,
        protocol.dialect({ status: 403, code: 'permit_denied', message: verdict.message, details }),
      );
    },
    answered: ({ attempt }, answer) => attempt.translator?.reply(answer) ?? answer,
    failed: (_execution, error) => jsonReply(error.status, protocol.dialect(error)),
    stream: ({ attempt }) => attempt.translator?.stream() ?? passThrough(protocol),
  };
}
