// A prompt is read into blocks, `{ key, tokens, audio?, video?, ttl? }`. Equal content has an equal `key`, `audio` and
// `video` are the parts of `tokens` that are of that kind, and `ttl` asks for the prompt up to here to be cached.
import { inflateSync } from 'node:zlib';
import { refuse } from './refusal.js';

/** What a message's role and delimiters add. */
export const FRAMING = { key: 'message', tokens: 4 };

export const total = (blocks, kind = 'tokens') => blocks.reduce((sum, block) => sum + (block[kind] ?? 0), 0);

/** Four bytes of ASCII make a token, and two bytes of any other script. */
export function text(value) {
  const other = Buffer.byteLength(value.replace(/[\0-\x7f]+/g, ''));
  return { key: value, tokens: Math.ceil((Buffer.byteLength(value) - other) / 4 + other / 2) };
}

export const json = (value) => text(JSON.stringify(value));

function pagesIn(bytes) {
  const source = bytes.toString('latin1');
  const packed = [...source.matchAll(/\/ObjStm.*?stream\n(.*?)\nendstream/gs)].map(([, stream]) =>
    inflateSync(Buffer.from(stream, 'latin1')).toString('latin1'),
  );
  return [source, ...packed].join().match(/\/Type\s*\/Page\b/g).length;
}

/** An inline PNG, WAV or PDF, as base64 or a data URL. Its price follows what it shows, not its size in bytes. */
export function media(model, data) {
  const key = data.replace(/^data:.*?,/, '');
  const bytes = Buffer.from(key, 'base64');
  const magic = bytes.toString('latin1', 0, 4);
  if (magic === '\x89PNG' && model.image)
    return { key, tokens: model.image(bytes.readUInt32BE(16), bytes.readUInt32BE(20)) };
  if (magic === '%PDF' && model.page) return { key, tokens: model.page * pagesIn(bytes) };
  if (magic === 'RIFF' && model.audioSecond) {
    const tokens = Math.ceil((model.audioSecond * bytes.readUInt32LE(40)) / bytes.readUInt32LE(28));
    return { key, tokens, audio: tokens };
  }
  return refuse('This model cannot read the attached data.');
}
