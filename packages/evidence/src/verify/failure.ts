/** Evidence did not verify. `code` is stable; the message says where and why. */
export class VerificationFailure extends Error {
  override readonly name = 'VerificationFailure';

  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** Whatever was thrown, as a failure: a fault in the verifier must never read as a pass. */
export function asFailure(error: unknown): VerificationFailure {
  if (error instanceof VerificationFailure) return error;
  return new VerificationFailure('INTERNAL_ERROR', show(error instanceof Error ? error.message : error));
}

/** Says which of several files a failure is about. */
export async function about<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const { code, message } = asFailure(error);
    throw new VerificationFailure(code, `In ${file}: ${message}`);
  }
}

const SHOWN_CHARACTERS = 160;

/** Spells out the characters that would move a cursor, start a line or reorder text instead of printing. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** A value from an untrusted file, made safe and short enough for a message. */
export function show(value: unknown): string {
  if (value === undefined) return '(absent)';
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return printable(text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text);
}
