import { z } from 'zod';
import { jsonScalars } from '../firewall/json-pieces.js';
import { invalidRequest } from '../platform/errors.js';
import type { JsonDocument } from '../platform/http/json-document.js';

/** No shorter run of digits can be rounded. */
const LONG_DIGITS = /\d{16}/;

/** A tool's arguments travel as parsed values, so an integer that parsing has rounded would reach it as another. */
export function assertExactIntegers({ text }: JsonDocument, field: string): void {
  if (!LONG_DIGITS.test(text)) return;
  for (const { path, literal } of jsonScalars(text)) {
    if (/^-?\d{16,}$/.test(literal) && String(Number(literal)) !== literal) {
      const at = z.core.toDotPath([field, ...path]).slice(0, 200);
      throw invalidRequest(at, 'is too large to pass on exactly; send it as a string');
    }
  }
}
