import type { Findings } from './findings.js';
import { boundPdf } from './pdf/bound.js';
import { text } from './shapes.js';

const DATA_URL = /^data:([^,;]{0,200})[^,]{0,200},/i;
const TEXT_TYPE = /^(text\/|application\/(json|xml|x-yaml|x-javascript|x-typescript|x-python-code)$)/;
/** A reader looks for a PDF's header in the first kilobyte. */
const HEAD_CHARACTERS = 1400;
const NOT_TEXT = /%PDF-|\0/;
const PDF_IN_BASE64 = 'JVBERi';

const looksLikeText = (base64: string) =>
  !NOT_TEXT.test(Buffer.from(base64.slice(0, HEAD_CHARACTERS), 'base64').toString('latin1'));

function noteDocument(base64: string, found: Findings): void {
  const { contents } = found;
  contents.documentCharacters += base64.length;
  const bound = base64.startsWith(PDF_IN_BASE64) ? boundPdf(base64, found.pdfEffort) : undefined;
  if (!bound) return found.linked();
  contents.pages += bound.pages;
  contents.extraTokens += bound.textBytes;
}

/** Notes a file that the payload carries. A provider may go by its first bytes, and not by its stated type. */
export function noteInline(mediaType: string, base64: string, found: Findings): void {
  const type = base64.startsWith(PDF_IN_BASE64) ? 'application/pdf' : mediaType.toLowerCase();
  if (TEXT_TYPE.test(type) && looksLikeText(base64)) return;
  const { contents } = found;
  contents.inlineCharacters += base64.length;
  if (type.startsWith('image/')) contents.images++;
  else if (type.startsWith('audio/')) contents.audioCharacters += base64.length;
  else noteDocument(base64, found);
}

/** @returns whether it was a data URL */
function noteDataUrl(url: string, usualType: string, found: Findings): boolean {
  const [head, mediaType] = DATA_URL.exec(url) ?? [];
  if (head) noteInline(mediaType || usualType, url.slice(head.length), found);
  return head !== undefined;
}

const isUrl = (value: string) => /^[a-z][a-z\d+.-]{0,20}:/i.test(value);

/** The URL or the id of an image. An image has a bound wherever it is kept. */
export const IMAGE = text((url, found) => {
  if (!noteDataUrl(url, 'image/*', found)) found.contents.images++;
});

/** A file as a data URL or as bare base64. Some servers take a link in the same place. */
export const file = (usualType: string) =>
  text((data, found) => {
    if (noteDataUrl(data, usualType, found)) return;
    if (isUrl(data)) found.linked();
    else noteInline(usualType, data, found);
  });

export const DOCUMENT = file('application/octet-stream');
