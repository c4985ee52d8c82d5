import { ApiError } from '../../../platform/errors.js';
import { JsonDocument } from '../../../platform/http/json-document.js';
import { CODES, badMessage } from './rpc-errors.js';

const ARRAY = /^\uFEFF?\s*\[/;
/** A number with neither so many digits nor such an exponent is always read as it was written. */
const MAY_BE_INEXACT = /\d{16}|\d[eE][+-]?\d{3}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?(\d+(?:\.\d+)?)([eE][+-]?\d+)?/g;

const significant = (digits: string) => /[1-9](?:\d*[1-9])?/.exec(digits.replace('.', ''))?.[0];

/** A fraction is taken to mean the nearest double, as everywhere. A whole number is often an id, and is not. */
function survives(written: string, digits: string, exponent: string | undefined): boolean {
  const value = Math.abs(Number(written));
  if (value === Infinity) return false;
  if (value === 0) return significant(digits) === undefined;
  if (value <= Number.MAX_SAFE_INTEGER || exponent) return true;
  return significant(digits) === significant(value.toExponential().replace(/e.*/, ''));
}

/** Refuses JSON in which a number would be changed by being parsed and written again. */
export function assertExactNumbers(text: string): void {
  if (!MAY_BE_INEXACT.test(text)) return;
  for (const { 0: written, 1: digits, 2: exponent, index } of text.matchAll(STRING_OR_NUMBER))
    if (digits && !survives(written, digits, exponent))
      throw badMessage(
        CODES.invalidParams,
        `The number at position ${index} cannot be passed on exactly. Send it as a string.`,
      );
}

/** One JSON object, with no repeated key. */
export function readBody(bytes: Buffer | undefined): JsonDocument {
  try {
    return JsonDocument.parse(bytes);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (ARRAY.test(bytes?.toString('utf8', 0, 1024) ?? ''))
      throw badMessage(CODES.invalidRequest, 'Keel takes no batches. Send one JSON-RPC message a request.');
    throw badMessage(error.message.includes('not valid') ? CODES.parse : CODES.invalidRequest, error.message);
  }
}
