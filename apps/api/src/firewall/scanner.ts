import type { RE2JS } from 're2js';
import { Cues } from './cues.js';
import type { Candidate, Shape } from './rule.js';
import { spansBeforeUnmasking, unmask, type Span } from './unmask.js';

export interface Sought {
  id: string;
  shapes?: readonly Shape[];
  /** A pattern that a user wrote. */
  expression?: RE2JS;
}

export interface Finding {
  id: string;
  span: Span;
}

/** No built-in shape is shorter. Most keys and many values of a payload are. */
const SHORTEST_SHAPE = 6;

interface Entry {
  id: string;
  shape: Shape;
}

function candidate(text: string, { 0: match, 1: value = match, index }: RegExpExecArray): Candidate {
  const end = index + match.length;
  return {
    text,
    start: index,
    match,
    value,
    before: (characters) => text.slice(Math.max(0, index - characters), index),
    after: (characters) => text.slice(end, end + characters),
  };
}

/**
 * Looks for many shapes in one pass. It reads the first three characters of each word, and tries only the
 * patterns that can begin so, which leaves the cost per character the same however many there are.
 */
export class Scanner {
  private readonly cued = new Cues<Entry>();
  private readonly uncued: Entry[] = [];
  private readonly expressions: [id: string, expression: RE2JS][] = [];

  constructor(
    sought: readonly Sought[],
    private readonly takesExcuses: boolean,
  ) {
    for (const { id, shapes = [], expression } of sought) {
      if (expression) this.expressions.push([id, expression]);
      for (const shape of shapes) {
        const entry = { id, shape };
        if (shape.cues.length === 0) this.uncued.push(entry);
        for (const start of shape.cues) this.cued.add(start, entry);
      }
    }
  }

  /** The id of a built-in shape that the text holds. */
  firstShape(written: string): string | undefined {
    return written.length < SHORTEST_SHAPE ? undefined : this.findShapes(unmask(written), 1)[0]?.id;
  }

  /** The id of a user's pattern that the text holds. */
  firstExpression(written: string): string | undefined {
    if (this.expressions.length === 0) return undefined;
    const text = unmask(written);
    // The pattern may itself be written with a backslash or a wide form, so it sees both spellings.
    return this.expressions.find(
      ([, each]) => each.test(text) || (text !== written && each.test(written)),
    )?.[0];
  }

  /** Everything that the text holds, in no order, and perhaps overlapping. */
  all(written: string): Finding[] {
    return [...this.allShapes(written), ...this.allExpressions(written)];
  }

  allShapes(written: string): Finding[] {
    const text = unmask(written);
    const found = this.findShapes(text, Infinity);
    return text === written ? found : spansBeforeUnmasking(written, found);
  }

  allExpressions(written: string): Finding[] {
    if (this.expressions.length === 0) return [];
    const text = unmask(written);
    const found = this.findExpressions(text);
    return text === written
      ? found
      : [...spansBeforeUnmasking(written, found), ...this.findExpressions(written)];
  }

  private findShapes(text: string, limit: number): Finding[] {
    const found: Finding[] = [];
    // A shape never reads again what it has matched, even if it then let it go. That keeps the pass linear.
    let readUpTo: Map<Entry, number> | undefined;
    const isEnough = this.cued.some(text, (entry, at) => {
      if (at < (readUpTo?.get(entry) ?? 0)) return false;
      entry.shape.pattern.lastIndex = at;
      const match = entry.shape.pattern.exec(text);
      if (!match) return false;
      const span = this.spanOf(entry.shape, text, match);
      (readUpTo ??= new Map()).set(entry, Math.max(at + match[0].length, span?.[1] ?? 0));
      return span !== undefined && found.push({ id: entry.id, span }) === limit;
    });
    if (isEnough) return found;
    for (const { id, shape } of this.uncued) {
      shape.pattern.lastIndex = 0;
      for (let match; (match = shape.pattern.exec(text));) {
        const span = this.spanOf(shape, text, match);
        if (span && found.push({ id, span }) === limit) return found;
      }
    }
    return found;
  }

  /** Undefined if the match is not what it looks like. */
  private spanOf({ confirm, excuse, extent }: Shape, text: string, match: RegExpExecArray): Span | undefined {
    const around = candidate(text, match);
    if (confirm?.(around) === false || (this.takesExcuses && excuse?.(around))) return undefined;
    return extent?.(around) ?? [match.index, match.index + match[0].length];
  }

  private findExpressions(text: string): Finding[] {
    const found: Finding[] = [];
    for (const [id, expression] of this.expressions) {
      if (!expression.test(text)) continue;
      for (const matcher = expression.matcher(text); matcher.find();) {
        if (matcher.end() > matcher.start()) found.push({ id, span: [matcher.start(), matcher.end()] });
      }
    }
    return found;
  }
}
