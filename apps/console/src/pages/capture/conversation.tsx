import { useState } from 'react';
import type { Schemas } from '#sdk';
import { count, revealed } from '../../text/words.js';
import './capture.css';

type Part = Schemas['CapturedPart'];

const ROLES = { system: 'System', user: 'User', assistant: 'Model', tool: 'Tool' };
const TYPES = { reasoning: 'Reasoning', tool_call: 'Tool call', tool_result: 'Tool result', error: 'Error' };

const speakerOf = ({ role, type }: Part) => (type === 'text' || type === 'other' ? ROLES[role] : TYPES[type]);

const isInstruction = (part: Part | undefined) => part?.role === 'system' && part.type === 'text';

/** Agents send their instructions in many pieces, which would push the conversation off the screen. */
function withInstructionsJoined(parts: Part[]): Part[] {
  const joined: Part[] = [];
  for (const part of parts) {
    const last = isInstruction(part) && isInstruction(joined.at(-1)) ? joined.pop() : undefined;
    joined.push(last ? { ...part, text: `${last.text}\n\n${part.text}`, cut: last.cut ?? part.cut } : part);
  }
  return joined;
}

/** The start of a long text. Instructions and reasoning are background, so less of them is shown. */
function openingOf(part: Part): string {
  const isBackground = part.type === 'reasoning' || isInstruction(part);
  const [characters, lines] = isBackground ? [160, 1] : [900, 10];
  return part.text.slice(0, characters).split('\n').slice(0, lines).join('\n');
}

function Said({ part }: { part: Part }) {
  const [whole, setWhole] = useState(false);
  const text = part.type === 'other' ? `[${part.text}]` : part.text.trim();
  const opening = openingOf({ ...part, text });
  const isFolded = opening !== text && !whole;
  return (
    <li className={`${part.role} ${part.type}`}>
      <span className="speaker">{speakerOf(part)}</span>
      <div className="said">
        {part.tool && <strong>{revealed(part.tool)}</strong>}
        <p className="words">{revealed(isFolded ? `${opening} …` : text)}</p>
        {opening !== text && (
          <button type="button" className="link" aria-expanded={whole} onClick={() => setWhole(!whole)}>
            {whole ? 'Show less' : `Show all ${count(text.length)} characters`}
          </button>
        )}
        {part.cut && !isFolded && (
          <p className="muted">This text was cut. The call's permit has its request and reply.</p>
        )}
      </div>
    </li>
  );
}

/** What one call added to a conversation. */
export function Conversation({
  of: { asked, answered },
}: {
  of: Pick<Schemas['CapturedCall'], 'asked' | 'answered'>;
}) {
  const parts = withInstructionsJoined([...asked, ...answered]);
  if (parts.length === 0) return <p className="muted">This call adds nothing to the conversation.</p>;
  return (
    <ol className="conversation">
      {parts.map((part, index) => (
        <Said key={index} part={part} />
      ))}
    </ol>
  );
}
