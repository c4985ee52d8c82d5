import { EventStreamCodec } from '@smithy/core/event-streams';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SYNTAX, mistyped, outcomesOf } from '../../../../../test/support/damage.js';
import { ApiError } from '../../platform/errors.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { EventStreamSplitter } from './bedrock/event-stream.js';
import { encodeMultipart, parseMultipart } from './multipart.js';
import { SseSplitter } from './sse.js';

const RUNS = { seed: 9, numRuns: 300 };
const cuts = fc.array(fc.nat(), { maxLength: 8 });
const piecesOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { size: 'medium' }).map((each) => each.join(''));

function split(splitter, bytes, at = []) {
  const ends = [...at.map((each) => each % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  return [
    ...ends.flatMap((end, index) => splitter.push(bytes.subarray(ends[index - 1] ?? 0, end))),
    ...splitter.end(),
  ];
}

const withOneByteChanged = (bytes, at, change) =>
  Buffer.from(bytes.map((byte, index) => (index === at % bytes.length ? byte ^ change : byte)));

test('any text gives the same server-sent events however it is cut', () => {
  const stream = piecesOf(
    'data:',
    'data: ',
    'event:',
    ':',
    '\n',
    '\r',
    '\r\n',
    '\n\n',
    '{"a":1}',
    '[',
    '\0',
    '🙂',
  );
  const read = (frames) =>
    frames.map(({ event, data }) => [event, data]).filter(([event, data]) => event || data);
  fc.assert(
    fc.property(stream, cuts, (text, at) => {
      const bytes = Buffer.from(text);
      expect(read(split(new SseSplitter(), bytes, at))).toEqual(read(split(new SseSplitter(), bytes)));
    }),
    RUNS,
  );
});

test('a damaged AWS event stream gives only messages that were sent, in order, and never all of them', () => {
  const codec = new EventStreamCodec(String, (text) => Buffer.from(text));
  const texts = fc.array(fc.string({ unit: 'binary' }), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(texts, cuts, fc.nat(), fc.integer({ min: 1, max: 255 }), (sent, at, place, change) => {
      const bytes = Buffer.concat(sent.map((text) => codec.encode({ headers: {}, body: Buffer.from(text) })));
      const read = (stream) => split(new EventStreamSplitter(), stream, at).map(({ data }) => data);
      expect(read(bytes)).toEqual(sent);
      let received = [];
      try {
        received = read(withOneByteChanged(bytes, place, change));
      } catch (error) {
        expect(error.message).toMatch(/checksum|too short/);
      }
      expect(received).toEqual(sent.slice(0, Math.min(received.length, sent.length - 1)));
    }),
    RUNS,
  );
});

test('a form reads back as it was written, and a damaged one is read or refused with a 400', async () => {
  const value = piecesOf(
    'a',
    '--',
    '\r\n',
    '\n',
    '"',
    '\0',
    '🙂',
    'Content-Disposition: form-data; name="model"',
  );
  const fields = fc.dictionary(fc.constantFrom('model', 'prompt', 'a b'), value, { noNullPrototype: true });
  await fc.assert(
    fc.asyncProperty(fields, fc.uint8Array(), fc.nat(), fc.nat(255), async (sent, file, place, change) => {
      const upload = { field: 'file', filename: 'a.wav', mediaType: 'audio/wav', bytes: Buffer.from(file) };
      const { bytes, contentType } = encodeMultipart(sent, [upload]);
      const read = await parseMultipart(bytes, contentType);
      expect([read.fields.value, read.uploads]).toEqual([sent, [upload]]);
      await parseMultipart(withOneByteChanged(bytes, place, change), contentType).catch((error) =>
        expect(error instanceof ApiError ? error.status : error).toBe(400),
      );
    }),
    RUNS,
  );
});

test('a mistyped body is read as JSON.parse reads it and can be edited, or is refused with a 400', async () => {
  const body = String.raw`{"model": "a", "n": -1.5e3, "m\u00e9": [{"a": "\\"}, {"a": "\",:}"}], "meta": {"a": null}}`;
  const outcomes = await outcomesOf(mistyped(body, [...SYNTAX, '"model":1,', '"a"']), 1500, (text) => {
    let document;
    try {
      document = JsonDocument.parse(text);
    } catch (error) {
      expect(error.status).toBe(400);
      if (error.message.includes('appears twice')) return 'repeated';
      expect(() => JSON.parse(text)).toThrow();
      return 'refused';
    }
    const { n, ...rest } = JSON.parse(text);
    expect(JSON.parse(document.with({ model: 'b', n: undefined }).text)).toEqual({ ...rest, model: 'b' });
    return 'read';
  });
  expect(outcomes).toEqual(['read', 'refused', 'repeated']);
});
