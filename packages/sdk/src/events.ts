import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { KeelError } from './errors.js';

export const interrupted = (cause?: unknown) =>
  new KeelError(0, 'stream_interrupted', 'The stream ended before it was complete.', { cause });

/** The server-sent events of a reply. Leaving the loop closes the connection. */
export async function* eventsOf(
  response: Response,
  signal?: AbortSignal,
): AsyncGenerator<EventSourceMessage> {
  if (!response.body) return;
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const ready: EventSourceMessage[] = [];
  const parser = createParser({ onEvent: (event) => ready.push(event) });
  try {
    for (;;) {
      const { done, value } = await reader.read().catch((error: unknown) => {
        signal?.throwIfAborted();
        throw interrupted(error);
      });
      if (done) return;
      parser.feed(value);
      yield* ready.splice(0);
    }
  } finally {
    // A stream that has failed rejects this too, with the error that is already on its way.
    await reader.cancel().catch(() => {});
  }
}
