import { hash } from 'node:crypto';

/** How many blocks before a mark are searched for an earlier entry. */
const LOOK_BACK = 20;

/** A cache of prompt prefixes. A test is too short for an entry to expire. */
export class PromptCache {
  #entries = new Set();

  /** Reads the longest prefix that is cached, and writes from there to the last mark. Gives the tokens of each. */
  use(modelName, minCached, blocks) {
    let [id, tokens] = [modelName, 0];
    const prefixes = blocks.map((block, index) => {
      id = hash('sha1', id + block.key);
      tokens += block.tokens;
      return { id, tokens, index, ttl: block.ttl };
    });
    const marks = prefixes.filter((prefix) => prefix.ttl && prefix.tokens >= minCached);
    const nearMark = ({ index }) =>
      marks.some((mark) => index <= mark.index && mark.index - index <= LOOK_BACK);
    const read = prefixes.findLast((prefix) => this.#entries.has(prefix.id) && nearMark(prefix))?.tokens ?? 0;
    for (const mark of marks) this.#entries.add(mark.id);

    const hourEnd = Math.max(read, marks.findLast(({ ttl }) => ttl === '1h')?.tokens ?? 0);
    const end = Math.max(hourEnd, marks.at(-1)?.tokens ?? 0);
    return { read, writeHour: hourEnd - read, write: end - hourEnd };
  }
}
