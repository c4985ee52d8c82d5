import { isJsonObject, type JsonObject } from '../../canonical.js';
import { VerificationFailure } from '../failure.js';
import { NotJson, parseJson } from './parse.js';
import { tooLarge } from './splitter.js';

/** A JSON file that is read whole: its bytes, its text, or what parsing it gave. */
export type JsonFile = Uint8Array | string | object;

export const MAX_DOCUMENT_BYTES = 16 * 2 ** 20;

/** JSON and PEM begin with an ASCII character, so two bytes tell UTF-16 with or without its mark. */
export function utf16Encoding([first, second]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return undefined;
}

/** Undoes what Windows tools do to a text file on saving it. */
export function asPlainUtf8(file: Uint8Array | string): Uint8Array {
  const bytes = typeof file === 'string' ? new TextEncoder().encode(file) : file;
  const encoding = utf16Encoding(bytes);
  if (encoding) return new TextEncoder().encode(new TextDecoder(encoding).decode(bytes));
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

/**
 * @param name the file as a message calls it, such as "The key manifest"
 * @param code of the failure if it is not a JSON object
 */
export function readDocument(
  file: JsonFile,
  name: string,
  code: string,
  limit = MAX_DOCUMENT_BYTES,
): JsonObject {
  let value: unknown = file;
  if (typeof file === 'string' || file instanceof Uint8Array) {
    if (file.length > limit) throw tooLarge(name, limit);
    try {
      value = parseJson(asPlainUtf8(file));
    } catch (error) {
      if (error instanceof NotJson)
        throw new VerificationFailure(code, `${name} is not JSON: ${error.message}.`);
      if (!(error instanceof VerificationFailure)) throw error;
      throw new VerificationFailure(error.code, `${name} is refused. ${error.message}`);
    }
  }
  if (!isJsonObject(value)) throw new VerificationFailure(code, `${name} is not a JSON object.`);
  return value;
}
