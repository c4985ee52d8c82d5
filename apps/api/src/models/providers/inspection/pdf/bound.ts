import { checkCrossReferences } from './cross-references.js';
import { Unsure, type Effort } from './effort.js';
import { PdfObjects } from './objects.js';
import { Characters, endOfString, type Dictionary, type Value } from './syntax.js';

export interface PdfBound {
  pages: number;
  /** The most UTF-8 that a reader can extract. No token is shorter than a byte. */
  textBytes: number;
}

/** Opening a file takes about as long as scanning this many bytes. */
const FILE_EFFORT = 5000;
const MOST_PAGES = 1000;
/** Each means text that is encrypted, or kept somewhere other than the pages. */
const HIDES_TEXT = ['Encrypt', 'XFA', 'EF', 'UseCMap'];
const BYTES_PER_CHARACTER = 3;
/** A reader may end a line after any character. */
const SEPARATOR_BYTES = 2;
/** In an embedded font, a glyph's name that stands for more than three characters. */
const LONG_LIGATURE = /(_[a-z\d]{1,64}){3}|uni[\dA-F]{8}/i;
const INLINE_IMAGE = /(?<![a-zA-Z])BI(?![a-zA-Z])/;

function pagesOf(pdf: PdfObjects): Set<Dictionary> {
  const pages = new Set<Dictionary>();
  const seen = new Set<Value>();
  const waiting = pdf.dictionaries
    .filter((each) => each.has('Pages'))
    .flatMap((each) => pdf.listAt(each, 'Pages'));
  let stated = 0;
  for (const node of waiting) {
    if (!(node instanceof Map) || seen.has(node)) throw new Unsure('a page is missing or used twice');
    seen.add(node);
    stated = Math.max(stated, Math.abs(Number(pdf.resolve(node.get('Count')))));
    const kids = pdf.listAt(node, 'Kids');
    if (kids.length === 0) pages.add(node);
    else if (node.has('Contents')) throw new Unsure('contents that pages may inherit');
    if (waiting.length + kids.length > 2 * MOST_PAGES) throw new Unsure('too many pages');
    waiting.push(...kids);
  }
  // A reader that repairs a file finds its pages by their type.
  for (const each of pdf.dictionaries) if (pdf.resolve(each.get('Type')) === 'Page') pages.add(each);
  if (!(pages.size > 0 && pages.size <= MOST_PAGES && stated <= pages.size))
    throw new Unsure('a wrong count of pages');
  return pages;
}

/** The most character codes that drawing instructions show: the bytes of all their strings. */
function codesIn(content: string): number {
  // An image's bytes may look like the start of a string or a comment.
  if (INLINE_IMAGE.test(content)) return content.length;
  const opening = /\(|<<|<[^>]*>?|%[^\r\n]*/g;
  let codes = 0;
  for (let match; (match = opening.exec(content));) {
    const [token] = match;
    if (token === '(') {
      opening.lastIndex = endOfString(content, match.index);
      codes += opening.lastIndex - match.index - 2;
    } else if (token !== '<<') {
      // Readers differ on where a comment or a malformed string ends.
      if (/[(<]/.test(token.slice(1))) return content.length;
      if (token.startsWith('<')) codes += (token.length - 1) >> 1;
    }
  }
  return codes;
}

/** The most UTF-8 that one code stands for in a font's map to Unicode. */
function longestMapping(map: string, effort: Effort): number {
  const mappings = map.slice(Math.max(0, map.search(/begin(bf|cid)/)));
  if (/usecmap/.test(map) || /\(|\/\w{32}/.test(mappings)) throw new Unsure('an unusual map of characters');
  let longest = 0;
  for (const [written] of mappings.matchAll(/<[^>]*/g)) {
    effort.spend(4 * written.length);
    const units =
      written
        .slice(1)
        .replace(/\s/g, '')
        .match(/.{1,4}/g) ?? [];
    // A range counts up from the last character, which may so leave ASCII.
    const leading = units
      .slice(0, -1)
      .reduce((sum, unit) => sum + (unit < '0080' ? 1 : BYTES_PER_CHARACTER), 0);
    longest = Math.max(longest, leading + BYTES_PER_CHARACTER);
  }
  return longest;
}

/** A font can make one code stand for a long text, by a map or by a glyph's name such as `f_f_i`. */
function bytesPerCode(pdf: PdfObjects): number {
  let most = BYTES_PER_CHARACTER + 1;
  for (const each of pdf.dictionaries) {
    const map = pdf.resolve(each.get('ToUnicode'));
    if (map instanceof Map) most = Math.max(most, longestMapping(pdf.textOf(map), pdf.effort));
    for (const program of [...pdf.listAt(each, 'FontFile'), ...pdf.listAt(each, 'FontFile3')]) {
      if (LONG_LIGATURE.test(pdf.textOf(program))) throw new Unsure('a glyph with a long name');
      most = Math.max(most, 3 * BYTES_PER_CHARACTER);
    }
    for (const name of pdf.listAt(each, 'Differences'))
      if (typeof name === 'string' && /_|^uni[\dA-F]{8}/i.test(name)) most = Math.max(most, 2 * name.length);
  }
  return most + SEPARATOR_BYTES;
}

/** A form or a pattern can be drawn any number of times, and so can a page's named replacement text. */
function refuseReusableText(pdf: PdfObjects): void {
  for (const stream of pdf.streams)
    if (
      (stream.has('BBox') || pdf.resolve(stream.get('Subtype')) === 'Form') &&
      codesIn(pdf.textOf(stream)) > 0
    )
      throw new Unsure('text in a form');
  const has = (key: string) => pdf.dictionaries.some((each) => each.has(key));
  if (HIDES_TEXT.some(has) || (has('Properties') && has('ActualText'))) throw new Unsure('hidden text');
}

/** Titles, notes and the values of fields. */
function textBesidePages({ dictionaries }: PdfObjects): number {
  let length = 0;
  for (const each of dictionaries)
    for (const value of each.values()) if (value instanceof Characters) length += value.bytes;
  return length * BYTES_PER_CHARACTER;
}

/** The most pages and text that a reader can find in a PDF, or undefined if that is not quick and certain. */
export function boundPdf(base64: string, effort: Effort): PdfBound | undefined {
  if (base64.length + FILE_EFFORT > effort.left) return undefined;
  try {
    const file = Buffer.from(base64, 'base64');
    effort.spend(base64.length + FILE_EFFORT);
    // Decoders differ on what follows padding or a stray character.
    if (file.length !== Buffer.byteLength(base64, 'base64')) return undefined;
    const pdf = new PdfObjects(file, effort);
    checkCrossReferences(pdf);
    refuseReusableText(pdf);
    const pages = pagesOf(pdf);
    let codes = 0;
    for (const page of pages)
      codes += codesIn(
        pdf
          .listAt(page, 'Contents')
          .map((stream) => pdf.textOf(stream))
          .join('\n'),
      );
    return { pages: pages.size, textBytes: codes * bytesPerCode(pdf) + textBesidePages(pdf) };
  } catch (error) {
    if (!(error instanceof Unsure)) throw error;
    return undefined;
  }
}
