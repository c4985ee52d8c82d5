import { EventStreamCodec } from '@smithy/core/event-streams';
import { expect, it } from 'vitest';
import { EventStreamSplitter } from './event-stream.js';

const codec = new EventStreamCodec(String, (text) => Buffer.from(text));

function message(headers, body = '') {
  const typed = Object.entries(headers).map(([name, value]) => [name, { type: 'string', value }]);
  return codec.encode({ headers: Object.fromEntries(typed), body: Buffer.from(body) });
}

it('finds the same messages wherever the stream is cut', () => {
  const stream = Buffer.concat([
    message({ ':event-type': 'contentBlockDelta' }, '{"text":"你好🙂"}'),
    message({ ':message-type': 'error', ':error-message': 'Broken.' }),
  ]);
  for (let cut = 0; cut <= stream.length; cut++) {
    const splitter = new EventStreamSplitter();
    const frames = [...splitter.push(stream.subarray(0, cut)), ...splitter.push(stream.subarray(cut))];

    expect(frames.map(({ event, json }) => [event, json])).toEqual([
      ['contentBlockDelta', { text: '你好🙂' }],
      ['internalServerException', { message: 'Broken.' }],
    ]);
  }
});

it('throws at a message whose length is zero, and does not spin', () => {
  expect(() => new EventStreamSplitter().push(Buffer.alloc(20))).toThrow('too short');
});
