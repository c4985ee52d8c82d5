// Real files, as base64, that are small in bytes for what they cost to read.
import { crc32, deflateSync } from 'node:zlib';

function uint32(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

const join = (...pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece, 'latin1')));

/** A black picture. */
export function png(width, height) {
  const chunk = (type, data) => join(uint32(data.length), type, data, uint32(crc32(join(type, data))));
  const header = join(uint32(width), uint32(height), [1, 0, 0, 0, 0]);
  const rows = deflateSync(Buffer.alloc(height * (1 + Math.ceil(width / 8))));
  const chunks = [chunk('IHDR', header), chunk('IDAT', rows), chunk('IEND', '')];
  return join('\x89PNG\r\n\x1a\n', ...chunks).toString('base64');
}

/** Silence, in one channel of 8,000 one-byte samples a second. */
export function wav(seconds) {
  const little = (value) => uint32(value).reverse();
  const samples = Buffer.alloc(8000 * seconds, 128);
  const format = join(little(16), [1, 0, 1, 0], little(8000), little(8000), [1, 0, 8, 0]);
  const body = join('WAVEfmt ', format, 'data', little(samples.length), samples);
  return join('RIFF', little(body.length), body).toString('base64');
}

/** Blank pages. With `packed`, they lie in a compressed object stream, as most programs write them. */
export function pdf(pages, packed = false) {
  const kids = Array.from({ length: pages }, (_, n) => `${n + 3} 0 R`);
  const objects = [
    '<</Type/Catalog/Pages 2 0 R>>',
    `<</Type/Pages/Count ${pages}/Kids[${kids.join(' ')}]>>`,
    ...kids.map(() => '<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]>>'),
  ];
  const stream = (fields, data) =>
    `<<${fields}/Length ${data.length}>>stream\n${data.toString('latin1')}\nendstream`;
  const entry = (type, place, index = 0) => join([type], uint32(place), uint32(index));

  let file = '%PDF-1.5\n';
  const entries = [entry(0, 0, 65_535)];
  const add = (object) => {
    entries.push(entry(1, file.length));
    file += `${entries.length - 1} 0 obj\n${object}\nendobj\n`;
  };
  if (packed) {
    const index = objects.map((_, n) => `${n + 1} ${objects.slice(0, n).join('').length} `).join('');
    entries.push(...objects.map((_, n) => entry(2, objects.length + 1, n)));
    const fields = `/Type/ObjStm/N ${objects.length}/First ${index.length}/Filter/FlateDecode`;
    add(stream(fields, deflateSync(index + objects.join(''))));
  } else objects.forEach(add);

  const start = file.length;
  const table = deflateSync(join(...entries, entry(1, start)));
  add(stream(`/Type/XRef/Size ${entries.length + 1}/W[1 4 4]/Root 1 0 R/Filter/FlateDecode`, table));
  return join(file, `startxref\n${start}\n%%EOF\n`).toString('base64');
}
