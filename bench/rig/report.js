const rounded = (value) =>
  typeof value === 'number' ? Number(value.toFixed(Math.abs(value) >= 100 ? 0 : 2)) : value;

/** Prints each result as it comes, and remembers what fell short. */
export class Report {
  #shortfalls = [];

  note(text) {
    console.log(text);
  }

  /** @param rows figures by the name of their row, of which `columns` are shown */
  table(title, rows, columns) {
    const shown = JSON.parse(JSON.stringify(rows, (_, value) => rounded(value)));
    console.log(title);
    console.table(shown, columns);
  }

  atLeast(name, value, limit) {
    this.target(`${name}: ${rounded(value)} (at least ${rounded(limit)})`, value >= limit);
  }

  atMost(name, value, limit) {
    this.target(`${name}: ${rounded(value)} (at most ${rounded(limit)})`, value <= limit);
  }

  target(text, met) {
    console.log(`${met ? 'met   ' : 'MISSED'}  ${text}`);
    if (!met) this.#shortfalls.push(`MISSED  ${text}`);
  }

  failed(part, error) {
    console.error(error);
    this.#shortfalls.push(`FAILED  ${part}: ${error.message}`);
  }

  /** Repeats what fell short, and says whether all was well. */
  conclude() {
    console.log(`\n${this.#shortfalls.join('\n') || 'Every target was met.'}`);
    return this.#shortfalls.length === 0;
  }
}
