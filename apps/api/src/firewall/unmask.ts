/** Replaces each match of `pattern` with what it stands for. */
export interface Rewrite {
  pattern: RegExp;
  replace: (written: string) => string;
}

export type Span = readonly [start: number, end: number];

const ESCAPED = new Map(Object.entries({ n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' }));

function unescape(written: string): string {
  if (written[written.length - 2] !== '\\') return String.fromCharCode(parseInt(written.slice(-4), 16));
  const letter = written.charAt(written.length - 1);
  return ESCAPED.get(letter) ?? letter;
}

/** The escapes of one JSON string, exactly. */
export const JSON_ESCAPES: Rewrite = { pattern: /\\(?:u[\da-fA-F]{4}|.)/g, replace: unescape };

/** Escapes as JSON inside a string leaves them, up to four levels deep. It need not be whole or valid. */
const NESTED_ESCAPES: Rewrite = { pattern: /\\{1,15}(?:u[\da-fA-F]{4}|[nrt"/])/g, replace: unescape };

const INVISIBLE = String.raw`\ufe00-\ufe0f\xad\u061c\u180e\u200b-\u200f\u202a-\u202e\u2060-\u206f\ufeff`;
const DASHES = String.raw`\u2010-\u2013\u2212`;
const SPACES_AND_WIDE_FORMS = String.raw`\xa0\u2000-\u200a\u202f\u205f\u3000\u24b6-\u24e9\uff01-\uff5e`;
const MATHEMATICAL_AND_TAGS = String.raw`[\ud835\udb40][\udc00-\udfff]`;
const [IS_INVISIBLE, IS_DASH] = [new RegExp(`[${INVISIBLE}]`), new RegExp(`[${DASHES}]`)];
const FIRST_TAG = 0xe0000;

function plainForm(character: string): string {
  const tag = (character.codePointAt(0) ?? 0) - FIRST_TAG;
  // Tag characters are an invisible copy of ASCII, which models can read.
  if (tag >= 0) return tag >= 0x20 && tag < 0x7f ? String.fromCharCode(tag) : '';
  if (IS_INVISIBLE.test(character)) return '';
  return IS_DASH.test(character) ? '-' : character.normalize('NFKC');
}

const plainForms = new Map<string, string>();

const DISGUISES: Rewrite = {
  pattern: new RegExp(`[${INVISIBLE}${DASHES}${SPACES_AND_WIDE_FORMS}]|${MATHEMATICAL_AND_TAGS}`, 'g'),
  replace(character) {
    let plain = plainForms.get(character);
    if (plain === undefined) plainForms.set(character, (plain = plainForm(character)));
    return plain;
  },
};

export function rewrite(text: string, { pattern, replace }: Rewrite): string {
  return text.search(pattern) === -1 ? text : text.replace(pattern, replace);
}

const unescaped = (text: string) => (text.includes('\\') ? rewrite(text, NESTED_ESCAPES) : text);

/** The text as a model would understand it: no escapes, no invisible characters, no wide forms. */
export function unmask(text: string): string {
  return rewrite(unescaped(text), DISGUISES);
}

/** Turns spans of `rewrite(text, step)` into the spans of `text` that they came from. */
export function spansBefore<Found extends { span: Span }>(
  text: string,
  step: Rewrite,
  found: Found[],
): Found[] {
  if (found.length === 0) return found;
  // No rewrite lengthens a text, so its length is enough for both.
  const [starts, ends] = [new Uint32Array(text.length), new Uint32Array(text.length)];
  let [read, written] = [0, 0];
  const copyUpTo = (index: number) => {
    for (; read < index; written++) [starts[written], ends[written]] = [read, ++read];
  };
  for (const { 0: match, index } of text.matchAll(step.pattern)) {
    copyUpTo(index);
    const { length } = step.replace(match);
    starts.fill(read, written, written + length);
    ends.fill((read += match.length), written, (written += length));
  }
  copyUpTo(text.length);
  return found.map((each) => ({ ...each, span: [starts[each.span[0]] ?? 0, ends[each.span[1] - 1] ?? 0] }));
}

/** Turns spans of `unmask(text)` into spans of `text`. */
export function spansBeforeUnmasking<Found extends { span: Span }>(text: string, found: Found[]): Found[] {
  if (found.length === 0) return found;
  return spansBefore(text, NESTED_ESCAPES, spansBefore(unescaped(text), DISGUISES, found));
}
