export const count = (value: number) => value.toLocaleString('en-US');

export const compact = (value: number) =>
  value.toLocaleString('en-US', { notation: 'compact', maximumFractionDigits: 1 });

export const counted = (value: number, one: string, many = `${one}s`) =>
  `${count(value)} ${value === 1 ? one : many}`;

export const percent = (part: number, whole: number) =>
  (whole > 0 ? part / whole : 0).toLocaleString('en-US', { style: 'percent', maximumFractionDigits: 1 });

/** `daily_cap_exceeded` as `Daily cap exceeded`. */
export function humanize(code: string): string {
  const words = code.replaceAll(/[._]/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function duration(seconds: number): string {
  const units = [
    ['day', 86_400],
    ['hour', 3600],
    ['minute', 60],
  ] as const;
  const [unit, size] = units.find(([, each]) => seconds > 0 && seconds % each === 0) ?? ['second', 1];
  return counted(seconds / size, unit);
}

/** `840 ms`, `2.4 s`, `3 min 5 s`. */
export function elapsed(milliseconds: number): string {
  if (milliseconds < 1000) return `${milliseconds} ms`;
  if (milliseconds < 59_950) return `${(milliseconds / 1000).toFixed(1)} s`;
  const seconds = Math.round(milliseconds / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

const HIDDEN = /(?:\p{Default_Ignorable_Code_Point}|(?![\t\n]|\r\n)[\p{Cc}\u2028\u2029\ufff9-\ufffb])+/gu;
/** What emoji, and scripts such as Persian, need after a letter of theirs. */
const SHAPING = /^(?:\ufe0e|\ufe0f|\ufe0f?\u200d|\u200c)$/;

/** Shows the characters that would otherwise hide or reorder a caller's text. */
export const revealed = (text: string) =>
  text.replaceAll(HIDDEN, (run, at: number) =>
    SHAPING.test(run) && text.charCodeAt(at - 1) > 0x7f
      ? run
      : Array.from(run, (hidden) => `\\u{${hidden.codePointAt(0)?.toString(16)}}`).join(''),
  );
