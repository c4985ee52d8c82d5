import { expect, test } from 'vitest';
import { SseSplitter } from './sse.js';

function split(...chunks) {
  const splitter = new SseSplitter();
  return [...chunks.flatMap((chunk) => splitter.push(Buffer.from(chunk))), ...splitter.end()];
}

test.each(['\n', '\r\n', '\r'])('events ended by %j read the same wherever the stream is cut', (eol) => {
  const stream = Buffer.from(
    ['event: a', 'data: {"t":"你好🙂"}', '', ': ping', '', 'data:1', 'data: 2', '', ''].join(eol),
  );

  for (let cut = 0; cut <= stream.length; cut++) {
    const frames = split(stream.subarray(0, cut), stream.subarray(cut));
    expect(frames.map(({ event, data, json }) => [event, data, json])).toEqual([
      ['a', '{"t":"你好🙂"}', { t: '你好🙂' }],
      [undefined, '', {}],
      [undefined, '1\n2', {}],
    ]);
    expect(
      Buffer.concat(frames.map(({ bytes }) => bytes))
        .toString()
        .trimEnd(),
    ).toBe(stream.toString().trimEnd());
  }
});

test.each([
  ['data: [DONE]\n', ['[DONE]']],
  ['{\n  "error": {"code": 503}\n}\n', ['{"error":{"code":503}}']],
  ['data: {"cut', []],
])('a stream that ends in %j has the last events %j', (rest, data) => {
  expect(split(rest).map((frame) => frame.data)).toEqual(data);
});
