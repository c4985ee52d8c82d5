export type FieldType = 'text' | 'a number' | 'true or false' | 'a list' | 'an object';

export function typeOfValue(value: unknown): FieldType {
  if (typeof value === 'string') return 'text';
  if (typeof value === 'number') return 'a number';
  if (typeof value === 'boolean') return 'true or false';
  return Array.isArray(value) ? 'a list' : 'an object';
}

/** Equal for two spellings that a person would read as one, such as `GPT4o` and `gpt-4o`. */
const looseForm = (text: string) => text.toLowerCase().replace(/[\s_-]|(?<=\D)\./g, '');

/** Some values, indexed, because a policy may hold thousands to look up. */
export class ValueSet {
  /** Empty if there are no values. */
  readonly types: FieldType[];
  /** The values, with each list's items in its place. */
  readonly items: ReadonlySet<unknown>;
  private readonly byLooseForm = new Map<string, string[]>();

  constructor(values: readonly unknown[]) {
    this.types = [...new Set(values.map(typeOfValue))];
    this.items = new Set(values.flat());
    for (const item of this.items) {
      if (typeof item !== 'string') continue;
      const loose = looseForm(item);
      const spellings = this.byLooseForm.get(loose) ?? [];
      this.byLooseForm.set(loose, spellings);
      spellings.push(item);
    }
  }

  /** The items that differ from a text at most in case and punctuation. */
  alike(text: string): string[] {
    return this.byLooseForm.get(looseForm(text)) ?? [];
  }
}
