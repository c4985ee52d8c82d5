const MICROS = 1_000_000;

/** Dollars to the cent, with the digits that a small amount needs to be told from nothing. */
export function dollars(micros: number): string {
  const size = Math.abs(micros);
  const digits = size >= MICROS || size % 10_000 === 0 ? 2 : size >= 1000 ? 4 : 6;
  return (micros / MICROS).toLocaleString('en-US', {
    style: 'currency',
    currency: 'USD',
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
}

/** An amount as a field shows it, exactly: 5500000 is `5.5`. */
export function dollarsText(micros: number): string {
  const digits = String(micros).padStart(7, '0');
  return `${digits.slice(0, -6)}.${digits.slice(-6)}`.replace(/\.?0*$/, '');
}

/** Micro-dollars from dollars as people type them, with no rounding. Undefined for anything else. */
export function parseDollars(text: string): number | undefined {
  const match = /^\$?(\d+|[1-9]\d{0,2}(?:,\d{3})+)?(?:\.(\d{1,6}))?$/.exec(text.trim());
  if (!match || (match[1] ?? match[2]) === undefined) return undefined;
  const micros = Number((match[1] ?? '').replaceAll(',', '') + (match[2] ?? '').padEnd(6, '0'));
  return Number.isSafeInteger(micros) ? micros : undefined;
}
