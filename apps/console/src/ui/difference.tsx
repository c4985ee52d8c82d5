import { diffLines, diffWordsWithSpace, type Change } from 'diff';
import { revealed } from '../text/words.js';

interface Texts {
  from: string;
  to: string;
}

/** Texts that differ by more are shown whole, since comparing them would hold the page up. */
const EFFORT = { maxEditLength: 1000 };

function piecesOf({ from, to }: Texts, changes: Change[] | undefined) {
  const whole = [
    { value: from, added: false, removed: true },
    { value: to, added: true, removed: false },
  ];
  return (changes ?? whole)
    .filter(({ value }) => value !== '')
    .map(({ added, removed, value }) => ({
      Tag: added ? ('ins' as const) : removed ? ('del' as const) : ('span' as const),
      text: revealed(value),
    }));
}

const SIGNS = { ins: '+', del: '-', span: ' ' };

/** Line by line. Each text ends in a line break, or is empty. */
export function Difference(texts: Texts) {
  return (
    <pre className="diff" tabIndex={0}>
      {piecesOf(texts, diffLines(texts.from, texts.to, EFFORT)).map(({ Tag, text }, index) => (
        <Tag key={index}>{text.trimEnd().replaceAll(/^/gm, `${SIGNS[Tag]} `)}</Tag>
      ))}
    </pre>
  );
}

/** For prose, where one word can change a long line. */
export function WordDifference(texts: Texts) {
  return (
    <p className="diff inline">
      {piecesOf(texts, diffWordsWithSpace(texts.from, texts.to, EFFORT)).map(({ Tag, text }, index) => (
        <Tag key={index}>{text}</Tag>
      ))}
    </p>
  );
}
