const CUE_LENGTH = 3;
export const CHUNK = 8192;

/** Each ASCII character as one of 32 symbols: a letter of either case, any digit, or 0 for the rest. */
const SYMBOLS = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /[a-z]/i.test(character) ? code & 31 : /\d/.test(character) ? 27 : 0;
});
const symbolAt = (text: string, index: number) => {
  const code = text.charCodeAt(index);
  return code < 128 ? (SYMBOLS[code] ?? 0) : 0;
};

// Text is copied here a chunk at a time, since V8 reads an array several times as fast as a string.
const units = new Uint16Array(CHUNK + CUE_LENGTH);
const unitBytes = Buffer.from(units.buffer);
/** The symbol of each UTF-16 unit, in whichever byte order this machine reads it. */
const UNIT_SYMBOLS = new Uint8Array(1 << 16);
for (const [code, symbol] of SYMBOLS.entries()) {
  unitBytes.writeUInt16LE(code);
  UNIT_SYMBOLS[units[0] ?? 0] = symbol;
}
/** For each cue in the chunk: where it ends, and in the low 15 bits its three symbols. */
const hits = new Int32Array(CHUNK + CUE_LENGTH);

/** Fills `hits`, and gives their number. */
function findHits(isCue: Uint8Array, length: number, symbolBefore: number): number {
  let count = 0;
  // The last four symbols. They equal a cue only when the oldest is 0, which is to say at a word's start.
  let window = 0xfffe0 | symbolBefore;
  for (let at = 0; at < length; at++) {
    window = ((window << 5) | (UNIT_SYMBOLS[units[at] ?? 0] ?? 0)) & 0xfffff;
    if (isCue[window & 0x7fff] === 1 && window < 0x8000) hits[count++] = (at << 15) | window;
  }
  return count;
}

/** Finds the words of a text that begin as one of many patterns does, at a cost that their number does not change. */
export class Cues<Entry> {
  private readonly isCue = new Uint8Array(1 << 15);
  /** `followers` has a bit for each symbol that may come after the first three. */
  private readonly entries = new Map<number, { entry: Entry; followers: number }[]>();

  add(start: string, entry: Entry): void {
    const cue = (symbolAt(start, 0) << 10) | (symbolAt(start, 1) << 5) | symbolAt(start, 2);
    const followers = start.length > CUE_LENGTH ? 1 << symbolAt(start, CUE_LENGTH) : ~0;
    const entries = this.entries.get(cue) ?? [];
    const last = entries.at(-1);
    if (last?.entry === entry) last.followers |= followers;
    else entries.push({ entry, followers });
    this.isCue[cue] = 1;
    this.entries.set(cue, entries);
  }

  /** Visits each entry wherever it may begin, in order, until `visit` gives true. That must not start another search. */
  some(text: string, visit: (entry: Entry, at: number) => boolean): boolean {
    for (let from = 0; from < text.length; from += CHUNK) {
      const length = unitBytes.write(text.slice(from, from + CHUNK + CUE_LENGTH - 1), 'utf16le') >> 1;
      const count = findHits(this.isCue, length, from === 0 ? 0 : symbolAt(text, from - 1));
      for (let index = 0; index < count; index++) {
        const hit = hits[index] ?? 0;
        const at = from + (hit >> 15) - CUE_LENGTH + 1;
        const next = 1 << symbolAt(text, at + CUE_LENGTH);
        for (const { entry, followers } of this.entries.get(hit & 0x7fff) ?? [])
          if ((followers & next) !== 0 && visit(entry, at)) return true;
      }
    }
    return false;
  }
}
