import { createHash } from 'node:crypto';

/** Exactly `tokens` tokens of three-letter words. It does not repeat, because agents stop a model that loops. */
export function prose(tokens, topic = '') {
  const bytes = createHash('shake128', { outputLength: tokens * 4 })
    .update(topic)
    .digest();
  const letter = (byte, at) => {
    const choices = ['bdfgklmnprstvz', 'aeiou', 'bdfgklmnprstvz', at === bytes.length - 1 ? '.' : ' '][
      at % 4
    ];
    return choices.charCodeAt(byte % choices.length);
  };
  return Buffer.from(bytes.map(letter)).toString();
}
