import { setImmediate as nextTurn } from 'node:timers/promises';

/** The time that one word takes grows with the square of its length, so no piece is longer than this. */
const PIECE_LENGTH = 400;
const PIECES_PER_TURN = 16;
/** A special token's name in a prompt is text like any other. */
const AS_TEXT = { disallowedSpecial: new Set<string>() };

/**
 * Counts text as OpenAI's published tokenizer does, between other work, and never too low: a word that two
 * pieces share counts in both. Gives up with null once it has passed `limit`.
 */
export async function countO200k(text: string, limit: number): Promise<number | null> {
  // Its tables are large, and most installations never need them.
  const { countTokens } = await import('gpt-tokenizer/encoding/o200k_base');
  let tokens = 0;
  for (let piece = 0; piece * PIECE_LENGTH < text.length; piece++) {
    tokens += countTokens(text.slice(piece * PIECE_LENGTH, (piece + 1) * PIECE_LENGTH), AS_TEXT) + 1;
    if (tokens > limit) return null;
    if (piece % PIECES_PER_TURN === 0) await nextTurn();
  }
  return tokens;
}
