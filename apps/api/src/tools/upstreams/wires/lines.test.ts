import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Lines } from './lines.js';
import { skippingOversized } from './oversized.js';

function feed(lines, text, size) {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += size) lines.push(bytes.subarray(at, at + size));
  lines.end();
}

test('gives the lines that fit, however the bytes are cut', () => {
  const texts = fc.string({
    unit: fc.constantFrom('a', 'é', '😀', '\n', '\r', '\r\n'),
    maxLength: 60,
    size: 'max',
  });
  fc.assert(
    fc.property(texts, fc.integer({ min: 1, max: 40 }), (text, size) => {
      const [read, overflow] = [[], vi.fn()];
      feed(new Lines(8, { line: (line) => read.push(line), overflow }), `${text}.`, size);
      const all = `${text}.`.split(/\r\n|\r|\n/);
      expect(read).toEqual(all.filter((line) => Buffer.byteLength(line) <= 8));
      expect(overflow).toHaveBeenCalledTimes(all.length - read.length);
    }),
    { seed: 1, numRuns: 300 },
  );
});

const BULK = `{"id":9,"text":"${'x'.repeat(5000)}","id":9}`;

test.each([
  [`{"jsonrpc":"2.0","id":7,"result":${BULK}}`, [7], false],
  [`{"id": 7, "jsonrpc": "2.0", "error": ${BULK}}`, [7], false],
  [`data: {"result":${BULK},"jsonrpc":"2.0","id":7}`, [7], false],
  [`{"result":${BULK},"id":7,"jsonrpc":"2.0"}`, [7], false],
  [`{"method":"notifications/message","params":${BULK},"jsonrpc":"2.0"}`, [], false],
  [`{"method":"sampling/createMessage","params":${BULK},"jsonrpc":"2.0","id":7}`, [], false],
  [`{"result":${BULK}}`, [], true],
])(
  'fails only the request that oversized message %# answers, if it can be told',
  (message, ids, isBroken) => {
    const [inbox, line] = [{ fail: vi.fn(), broken: vi.fn() }, vi.fn()];
    feed(new Lines(1000, { ...skippingOversized(inbox), line }), `${message}\nnext`, 700);
    expect(inbox.fail.mock.calls.map(([id]) => id)).toEqual(ids);
    expect(inbox.broken.mock.calls.length > 0).toBe(isBroken);
    expect(line.mock.calls).toEqual([['next']]);
  },
);
