import { createParser, type ParserCallbacks } from 'eventsource-parser';
import type { IncomingReply } from '../../../platform/outbound/incoming-reply.js';
import { Lines, type LineReader } from './lines.js';
import { MAX_MESSAGE_BYTES } from './oversized.js';
import { tooLarge } from './wire.js';

const REFUSING: Omit<LineReader, 'line'> = {
  overflow() {
    throw tooLarge();
  },
};

/** Reads server-sent events to their end. One that is too large ends the reading, unless `oversized` deals with it. */
export async function readEvents(
  body: IncomingReply['body'],
  callbacks: ParserCallbacks,
  oversized = REFUSING,
): Promise<void> {
  const parser = createParser(callbacks);
  let eventBytes = 0;
  const lines = new Lines(MAX_MESSAGE_BYTES, {
    ...oversized,
    line(text) {
      eventBytes = text ? eventBytes + Buffer.byteLength(text) : 0;
      if (eventBytes > MAX_MESSAGE_BYTES) throw tooLarge();
      parser.feed(`${text.replace(/^\ufeff/, '')}\n`);
    },
  });
  for await (const chunk of body) lines.push(chunk);
}
