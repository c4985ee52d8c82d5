import { randomUUID } from 'node:crypto';
import { refuse } from './refusal.js';

export const newId = (prefix) => prefix + randomUUID().replaceAll('-', '');

/** What the provider keeps between calls, each as one block: files, videos, caches and conversations. */
export class Storage {
  #blocks = new Map();

  /** Keeps `tokens` tokens under an id or URL, and gives that back. */
  keep(id, tokens, kinds = {}) {
    this.#blocks.set(id, { key: id, tokens, ...kinds });
    return id;
  }

  /** Gemini reads a second of video as 263 tokens of pictures and 32 of sound. */
  keepVideo(uri, seconds) {
    return this.keep(uri, 295 * seconds, { video: 263 * seconds, audio: 32 * seconds });
  }

  find(id) {
    return this.#blocks.get(id) ?? refuse(`Nothing is stored as '${id}'.`, 404);
  }
}
