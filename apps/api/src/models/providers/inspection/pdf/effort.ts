/** Thrown on meeting anything in a PDF that could make a bound too low. */
export class Unsure extends Error {}

/** Enough for a few dozen pages of text. More is left to the provider's count. */
const MOST_BYTES = 2_000_000;

/** Limits the work spent on PDFs. It counts bytes and not time, so that a payload always gets the same answer. */
export class Effort {
  left = MOST_BYTES;

  spend(bytes: number): void {
    this.left -= bytes;
    if (this.left < 0) throw new Unsure('too large');
  }
}
