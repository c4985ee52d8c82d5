import { parseDollars } from '../text/money.js';

/** What was entered in a form, by field name. */
export class Entries {
  constructor(private readonly data: FormData) {}

  /** Untrimmed, as a password or a pattern must be. */
  exact(name: string): string {
    return this.all(name)[0] ?? '';
  }

  text(name: string): string {
    return this.exact(name).trim();
  }

  optional(name: string): string | undefined {
    return this.text(name) || undefined;
  }

  /** The value of a select, whose options the caller has typed. */
  choice<Value extends string>(name: string): Value {
    return this.exact(name) as Value;
  }

  all<Value extends string = string>(name: string): Value[] {
    return this.data.getAll(name).filter((value) => typeof value === 'string') as Value[];
  }

  checked(name: string): boolean {
    return this.data.has(name);
  }

  number(name: string): number | undefined {
    return this.text(name) === '' ? undefined : Number(this.text(name));
  }

  list(name: string): string[] {
    return this.text(name)
      .split(/[,\n]/)
      .map((each) => each.trim())
      .filter(Boolean);
  }

  micros(name: string): number {
    const micros = parseDollars(this.text(name));
    if (micros === undefined)
      throw new Error(
        `"${this.text(name)}" is not an amount in dollars. Write one such as 12.50, with up to six decimals.`,
      );
    return micros;
  }

  optionalMicros(name: string): number | undefined {
    return this.text(name) === '' ? undefined : this.micros(name);
  }
}
