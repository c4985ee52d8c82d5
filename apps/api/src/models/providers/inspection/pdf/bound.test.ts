import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deflated, pagesDrawing, pdfOf, shows, stream } from '../../../../../../../test/support/pdf.js';
import { boundPdf } from './bound.js';
import { Effort } from './effort.js';

const bound = (objects, options?) => boundPdf(pdfOf(objects, options), new Effort());

const ONE_PAGE = pagesDrawing(stream(shows('Hello')));
const [CATALOG, TREE, PAGE, HELLO] = ONE_PAGE;
/** Four bytes of text for each code, and two between codes. */
const FIVE_CODES = 30;

test.each([
  ['plain', HELLO],
  ['compressed', deflated(shows('Hello'))],
  ['in ASCII85', stream('-qIocCi:aF<,)~>', '/Filter[/ASCII85Decode]')],
  ['in hexadecimal', stream('/P <</MCID 0>> BDC <48656c6c6f> Tj EMC')],
  ['in pieces, after a comment', stream('% drawn\n[(He) 20 (l) (lo)] TJ')],
])('five characters of text are five codes: %s', (_name, content) => {
  expect(bound(pagesDrawing(content))).toEqual({ pages: 1, textBytes: FIVE_CODES });
});

test('pages are found in a compressed object stream, and under an escaped name', () => {
  const packed = [CATALOG, TREE, PAGE.replace('Contents', 'Cont#65nts')];
  const index = packed.map((_, n) => `${n + 1} ${packed.slice(0, n).join('').length} `).join('');
  const holder = deflated(index + packed.join(''), `/Type/ObjStm/N 3/First ${index.length}`);

  expect(bound([undefined, undefined, undefined, HELLO, holder])).toEqual({
    pages: 1,
    textBytes: FIVE_CODES,
  });
});

test('a page counts with no type, outside the tree, and with contents that another has too', () => {
  const tree = '<</Kids[3 0 R 5 0 R]>>';

  expect(bound([CATALOG, tree, PAGE, HELLO, '<</Contents[4 0 R 4 0 R]>>', PAGE])).toEqual({
    pages: 3,
    textBytes: 4 * FIVE_CODES,
  });
});

test.each([
  ['a map', ['<</ToUnicode 6 0 R>>', deflated(`1 beginbfchar <48> <${'0041'.repeat(200)}> endbfchar`)]],
  ["a glyph's name", [`<</Differences[72/${Array(200).fill('A').join('_')}]>>`]],
])('a code that %s makes 200 characters long is taken at that length', (_name, font) => {
  expect(bound([...ONE_PAGE, ...font]).textBytes).toBeGreaterThanOrEqual(5 * 200);
});

test("an inline image's bytes cannot hide the text after them", () => {
  const content = `BI /W 1 /H 1 ID % EI <${'41'.repeat(500)}> Tj`;

  expect(bound(pagesDrawing(stream(content))).textBytes).toBeGreaterThanOrEqual(500);
});

test('a title or a note is text too', () => {
  expect(bound([...ONE_PAGE, '<</Title(Tide)>>']).textBytes).toBe(FIVE_CODES + 4 * 3);
});

test('a form that only draws lines is no obstacle', () => {
  expect(bound([...ONE_PAGE, stream('0 0 m 9 9 l S', '/Subtype/Form')])).toEqual({
    pages: 1,
    textBytes: FIVE_CODES,
  });
});

test.each([
  ['is encrypted', ONE_PAGE, { trailer: '/Encrypt<</V 1>>' }],
  ['has an unknown filter', pagesDrawing(stream('abc', '/Filter/LZWDecode'))],
  ['has a predictor on a page', pagesDrawing(deflated('abc', '/DecodeParms<</Predictor 12>>'))],
  ['has a damaged stream', pagesDrawing(stream('abc', '/Filter/FlateDecode'))],
  ['understates the length of a stream', pagesDrawing(HELLO.replace(/Length \d+/, 'Length 2'))],
  ['keeps a stream in another file', pagesDrawing(stream('', '/F(other.txt)'))],
  ['has text in a form', [...ONE_PAGE, deflated(shows('Again'), '/Subtype/Form')]],
  ['has named replacement text', [...ONE_PAGE, '<</Properties<</A<</ActualText(long)>>>>>>']],
  ['has an attachment', [...ONE_PAGE, '<</EF<</F 4 0 R>>>>']],
  [
    'embeds a font with a long ligature',
    [...ONE_PAGE, '<</FontFile 6 0 R>>', deflated('dup 72 /a_b_c_d_e put')],
  ],
  ['lists a page twice', [CATALOG, '<</Kids[3 0 R 3 0 R]>>', PAGE, HELLO]],
  ['has a tree that holds itself', [CATALOG, '<</Kids[2 0 R]>>', PAGE, HELLO]],
  ['claims more pages than it has', [CATALOG, '<</Count 90/Kids[3 0 R]>>', PAGE, HELLO]],
  ['lacks an object', [CATALOG, TREE, PAGE]],
  ['has no page', ['<</Type/Catalog>>']],
  ['replaces an object', ONE_PAGE, { after: `4 0 obj\n${HELLO}\nendobj` }],
  ['hides a replacement in a stream', [...ONE_PAGE, stream(`4 0 obj\n${HELLO}\nendobj`)]],
  ['repeats a key', [CATALOG, TREE, '<</Contents 4 0 R/Contents[]>>', HELLO]],
  [
    'points its index into a number',
    [...ONE_PAGE, ...Array(10).fill('null')],
    { shift: (n) => Number(n === 14) },
  ],
  ['nests without end', [...ONE_PAGE, '['.repeat(100_000)]],
  ['inflates past the limit', pagesDrawing(deflated(' '.repeat(20_000_000)))],
  [
    'draws one stream past the limit',
    [CATALOG, TREE, `<</Contents[${'4 0 R '.repeat(900)}]>>`, deflated(' '.repeat(9000))],
  ],
  ['is large', [...ONE_PAGE, stream('x'.repeat(2_000_000))]],
])('there is no bound on a PDF that %s', (_name, objects, options?) => {
  expect(bound(objects, options)).toBeUndefined();
});

test('an index in a stream is checked too', () => {
  const objects = [...ONE_PAGE, ...Array(10).fill('null')];
  const start = Buffer.from(pdfOf(objects), 'base64').indexOf('14 0 obj');
  const indexAt = (offset) =>
    deflated(
      String.fromCharCode(2, 1, offset >> 8, offset & 255, 0),
      '/W[1 2 1]/DecodeParms<</Predictor 12/Columns 4>>',
    );

  expect(bound([...objects, indexAt(start)])).toBeDefined();
  expect(bound([...objects, indexAt(start + 1)])).toBeUndefined();
});

test('the files of one payload share one limit on work', () => {
  const effort = new Effort();
  const file = pdfOf(pagesDrawing(deflated(' '.repeat(900_000))));

  expect([1, 2, 3].map(() => boundPdf(file, effort)?.pages)).toEqual([1, 1, undefined]);
});

test('any pages of any text are bounded, and never too low', () => {
  const page = fc.tuple(fc.stringMatching(/^[A-Z .,%<>/]{0,300}$/), fc.constantFrom(stream, deflated));
  fc.assert(
    fc.property(fc.array(page, { minLength: 1, maxLength: 8 }), (pages) => {
      const found = bound(pagesDrawing(...pages.map(([text, write]) => write(shows(text)))));
      expect(found.pages).toBe(pages.length);
      expect(found.textBytes).toBeGreaterThanOrEqual(pages.map(([text]) => text).join('').length);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('a file with any one byte changed is bounded or given up, and never throws', () => {
  const file = Buffer.from(pdfOf(pagesDrawing(HELLO, deflated(shows('Hello')))), 'base64');
  const change = fc.tuple(fc.nat(file.length - 1), fc.constantFrom(...Buffer.from('()<>[]/%\\ 09-.R\0')));
  const outcomes = fc.sample(change, { seed: 1, numRuns: 1500 }).map(([at, byte]) => {
    const changed = Buffer.from(file).fill(byte, at, at + 1);
    return typeof boundPdf(changed.toString('base64'), new Effort());
  });

  expect(new Set(outcomes)).toEqual(new Set(['object', 'undefined']));
});
