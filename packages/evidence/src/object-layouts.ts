/** An object's keys as they came, and in canonical order with the text that leads up to each value. */
interface Layout {
  keys: readonly string[];
  members: { key: string; lead: string; laterLead: string }[];
}

const MAX_FIRST_KEYS = 256;
const LAYOUTS_PER_FIRST_KEY = 8;
/** Callers choose some keys, so what is remembered must be small. */
const MAX_REMEMBERED_CHARACTERS = 2048;

const NEEDS_NO_ESCAPE = /^[ !#-[\]-~]*$/;

/** A string as canonical JSON. */
export function quoted(text: string): string {
  if (NEEDS_NO_ESCAPE.test(text)) return `"${text}"`;
  if (!text.isWellFormed()) throw new RangeError('A string holds a lone surrogate');
  return JSON.stringify(text);
}

function sameKeys(a: readonly string[], b: readonly string[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** Evidence repeats a few sets of keys a million times, and sorting them anew would be most of the work. */
export class ObjectLayouts {
  private readonly byFirstKey = new Map<string | undefined, Layout[]>();

  /** @param order by UTF-16 code unit, if absent */
  constructor(private readonly order?: (a: string, b: string) => number) {}

  membersOf(keys: readonly string[]): Layout['members'] {
    const alike = this.byFirstKey.get(keys[0]) ?? [];
    for (const layout of alike) if (sameKeys(layout.keys, keys)) return layout.members;
    const members = keys
      .toSorted(this.order)
      .map((key) => ({ key, lead: `${quoted(key)}:`, laterLead: `,${quoted(key)}:` }));
    if (keys.join().length <= MAX_REMEMBERED_CHARACTERS) {
      if (this.byFirstKey.size >= MAX_FIRST_KEYS) this.byFirstKey.clear();
      this.byFirstKey.set(keys[0], [{ keys, members }, ...alike.slice(0, LAYOUTS_PER_FIRST_KEY - 1)]);
    }
    return members;
  }
}
