import { inflateSync } from 'node:zlib';
import { Unsure, type Effort } from './effort.js';
import type { Value } from './syntax.js';

/** Starting to inflate takes about as long as scanning this many bytes. */
const INFLATE_EFFORT = 4000;

function inflate(data: Buffer, effort: Effort): Buffer {
  effort.spend(INFLATE_EFFORT);
  try {
    return inflateSync(data, { maxOutputLength: effort.left });
  } catch {
    // How much was inflated before it failed is not known, so no other PDF may try as much again.
    effort.left = 0;
    throw new Unsure('a stream is damaged or too large');
  }
}

function fromAscii85(data: Buffer, effort: Effort): Buffer {
  // A `z` stands for five digits.
  effort.spend(5 * data.length);
  const written = data.toString('latin1').replace(/\s/g, '');
  if (!/^[!-u]*~>$/.test(written.replaceAll('z', ''))) throw new Unsure('not ASCII85');
  const digits = written.slice(0, -2).replaceAll('z', '!!!!!');
  const groups = Math.ceil(digits.length / 5);
  const padded = digits.padEnd(groups * 5, 'u');
  const bytes = Buffer.alloc(groups * 4);
  for (let group = 0; group < groups; group++) {
    let word = 0;
    for (let at = group * 5; at < group * 5 + 5; at++) word = word * 85 + padded.charCodeAt(at) - 33;
    bytes.writeUInt32BE(word >>> 0, group * 4);
  }
  return bytes.subarray(0, bytes.length - (padded.length - digits.length));
}

const FILTERS = new Map<Value, typeof inflate>([
  ['FlateDecode', inflate],
  ['ASCII85Decode', fromAscii85],
]);

export function decode(data: Buffer, filters: Value[], effort: Effort): Buffer {
  effort.spend(data.length);
  return filters.reduce((encoded: Buffer, name) => {
    const filter = FILTERS.get(name);
    if (!filter) throw new Unsure('an unknown filter');
    const decoded = filter(encoded, effort);
    effort.spend(decoded.length);
    return decoded;
  }, data);
}
