import { createHash } from 'node:crypto';
import type { JsonObject } from '#evidence';
import { invalidRequest } from '../../platform/errors.js';
import { JsonDocument } from '../../platform/http/json-document.js';

const MAX_PARTS = 256;

/** A file of a multipart request. The request's other fields are its payload. */
export interface Upload {
  field: string;
  filename: string;
  mediaType: string;
  bytes: Buffer;
}

export function isMultipart(contentType: string | undefined): contentType is string {
  return /^multipart\/form-data\b/i.test(contentType ?? '');
}

/** Counts before parsing, so that a body of a million empty parts costs next to nothing. */
function assertFewParts(body: Buffer, contentType: string): void {
  const delimiter = `--${/boundary="?([^";]+)/i.exec(contentType)?.[1] ?? ''}`;
  let parts = 0;
  for (let at = body.indexOf(delimiter); at !== -1; at = body.indexOf(delimiter, at + delimiter.length)) {
    if (parts++ > MAX_PARTS) throw invalidRequest('body', `has more than ${MAX_PARTS} parts`);
  }
}

/** Reads a form. Only a field named like `include[]` may repeat, and it becomes a list. */
export async function parseMultipart(body: Buffer, contentType: string) {
  assertFewParts(body, contentType);
  const form = await new Response(body, { headers: { 'content-type': contentType } }).formData().catch(() => {
    throw invalidRequest('body', 'is not valid multipart/form-data');
  });
  const fields = new Map<string, string | string[]>();
  const uploads: Upload[] = [];
  for (const [field, value] of form) {
    if (typeof value !== 'string') {
      const bytes = Buffer.from(await value.arrayBuffer());
      uploads.push({ field, filename: value.name, mediaType: value.type, bytes });
    } else if (field.endsWith('[]')) {
      fields.set(field, [fields.get(field) ?? [], value].flat());
    } else if (fields.has(field)) {
      throw invalidRequest(field.slice(0, 100), 'appears twice in the form');
    } else {
      fields.set(field, value);
    }
  }
  return { fields: JsonDocument.of(Object.fromEntries(fields)), uploads };
}

const quoted = (name: string) => `"${name.replace(/["\r\n\\]/g, encodeURIComponent)}"`;

/** Writes a form. The boundary is a hash of the content, so the same form always has the same bytes. */
export function encodeMultipart(fields: JsonObject, uploads: readonly Upload[]) {
  const texts = Object.entries(fields).flatMap(([name, value]) =>
    [value ?? []].flat().map((each: unknown) => ({
      head: `name=${quoted(name)}`,
      bytes: Buffer.from(typeof each === 'string' ? each : JSON.stringify(each)),
    })),
  );
  const files = uploads.map(({ field, filename, mediaType, bytes }) => ({
    head: `name=${quoted(field)}; filename=${quoted(filename)}\r\nContent-Type: ${mediaType || 'application/octet-stream'}`,
    bytes,
  }));
  const parts = [...texts, ...files];
  const boundary = parts
    .reduce((digest, { head, bytes }) => digest.update(head).update(bytes), createHash('sha256'))
    .digest('hex');
  const bytes = Buffer.concat([
    ...parts.flatMap(({ head, bytes }) => [
      Buffer.from(`--${boundary}\r\nContent-Disposition: form-data; ${head}\r\n\r\n`),
      bytes,
      Buffer.from('\r\n'),
    ]),
    Buffer.from(`--${boundary}--\r\n`),
  ]);
  return { bytes, contentType: `multipart/form-data; boundary=${boundary}` };
}
