// What tools put before the lines of a file: numbers, grep's file names, diff marks and comment marks.
import type { Candidate } from '../rule.js';

const NUMBERED = String.raw`\S{0,120}?\d[\t:|→-]| {1,8}\d{1,7}[\t:|→ ]|\d{1,7} `;
const MARKED = String.raw`[ \t]{0,16}(?:[#+>;]|//)`;

/** The sources of patterns for the end of a line, and for a prefix that is more than spaces, dashes and stars. */
export const LINE_END = String.raw`[ \t\r,]{0,4}\n`;
export const LINE_PREFIX = String.raw`(?:${NUMBERED}|${MARKED})[ \t#/*+>|-]{0,24}`;

/** `notes.txt-3-`, or `3-` below another line that grep numbered. */
const GREP_CONTEXT = /(?:(?:^|\n)[^\s./]*[./]\S*[A-Za-z]-|(?:^|\n)\d{1,7}[:-].*\n)\d{1,7}-$/;
const BARE_NUMBER = /(?:^|\n)\d{1,7}-$/;
const NUMBERED_BELOW = /^.*\n\d{1,7}[:-]/;

/** Whether the dash before a match is the one that grep writes on a line of context, and so joins it to nothing. */
export function followsGrepDash({ before, after }: Candidate): boolean {
  if (before(1) !== '-') return false;
  const lead = before(240);
  return GREP_CONTEXT.test(lead) || (BARE_NUMBER.test(lead) && NUMBERED_BELOW.test(after(240)));
}
