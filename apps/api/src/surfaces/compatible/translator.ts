import type { StreamWriter, Translator } from '../../models/model-call.js';
import type { WireError } from '../../models/providers/dialects.js';
import type { Protocol } from '../../models/providers/protocol.js';
import { TOO_LONG, readFault } from '../../models/translation/faults.js';
import type { Translation, Worded } from '../../models/translation/translation.js';
import { jsonReply } from '../http-sink.js';

function streamWriter({ stream }: Translation, { streaming }: Protocol): StreamWriter {
  const translation = stream?.();
  if (!translation || !streaming) throw new Error('Only a conversation is streamed.');
  let failed = false;
  const send = ({ text, error }: Worded) => {
    failed = error !== undefined;
    return error ? text + streaming.errorFrame(error) : text;
  };
  return {
    frame: (frame) => (failed ? '' : send(translation.push(frame))),
    // The terminator is written only here, so that half an answer never looks whole.
    end: ({ state, error, usage }) =>
      failed ? '' : send(state === 'complete' ? translation.end(usage) : { text: '', error }),
  };
}

/** Words a provider's replies, and its errors, in the caller's protocol. */
export function translatorFor(translation: Translation, caller: Protocol, wantsStream: boolean): Translator {
  return {
    reply({ status, headers, body, json, usage }) {
      const failure = (error: WireError, advice = {}) => {
        const reply = jsonReply(error.status, caller.dialect(error));
        return { ...reply, headers: { ...headers, ...advice, ...reply.headers } };
      };
      if (status >= 300) {
        const fault = readFault(json, status);
        const events = wantsStream && fault.code === TOO_LONG && caller.streaming?.tooLong?.(fault);
        if (!events) return failure(fault);
        return {
          status: 200,
          headers: { ...headers, 'content-type': 'text/event-stream' },
          body: Buffer.from(events),
        };
      }
      const { text, error } = translation.reply({ json, data: body.toString() }, usage);
      // The provider has charged for this answer, and would charge for each that a client's retries fetched.
      if (error) return failure(error, { 'x-should-retry': 'false' });
      const type = wantsStream ? 'text/event-stream' : 'application/json';
      return { status, headers: { ...headers, 'content-type': type }, body: Buffer.from(text) };
    },
    stream: () => streamWriter(translation, caller),
  };
}
