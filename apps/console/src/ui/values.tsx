import { Check, Copy } from 'lucide-react';
import { Fragment, useRef, useState, type ReactNode } from 'react';
import { revealed } from '../text/words.js';

export type Tone = 'good' | 'bad' | 'warn' | 'info' | 'plain';

export function Badge({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }) {
  return <span className={`badge ${tone}`}>{children}</span>;
}

/** A caller's text on one line, where it can neither stretch its cell nor reorder its neighbours. */
export function Clipped({ children }: { children: string }) {
  const text = revealed(children);
  return (
    <bdi className="clipped" title={text}>
      {text}
    </bdi>
  );
}

const TIME = new Intl.DateTimeFormat(undefined, {
  month: 'short',
  day: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  hourCycle: 'h23',
});
const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const THIS_YEAR = new Date().getFullYear();

export function Time({ at, otherwise = '—' }: { at: string | null; otherwise?: string }) {
  if (at === null) return <span className="muted">{otherwise}</span>;
  const date = new Date(at);
  return (
    <time dateTime={at} title={at}>
      {(date.getFullYear() === THIS_YEAR ? TIME : DATE).format(date)}
    </time>
  );
}

/** Names and values. An entry with no value is left out. */
export function Facts({ of }: { of: Record<string, ReactNode> }) {
  return (
    <dl className="facts">
      {Object.entries(of)
        .filter(([, value]) => value != null && value !== false)
        .map(([name, value]) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{typeof value === 'string' ? revealed(value) : value}</dd>
          </Fragment>
        ))}
    </dl>
  );
}

export function Stat({ label, value, note }: { label: string; value: string; note?: ReactNode }) {
  return (
    <div className="stat">
      <span className="muted">{label}</span>
      <strong>{value}</strong>
      {note && <small className="muted">{note}</small>}
    </div>
  );
}

/** Text to read or copy. */
export function Code({ label, children }: { label: string; children: string }) {
  const text = useRef<HTMLPreElement>(null);
  const [copied, setCopied] = useState<string>();
  async function copy() {
    try {
      await navigator.clipboard.writeText(children);
      setCopied(children);
    } catch {
      // There is no clipboard over plain HTTP, so leave the text selected for the user to copy.
      if (text.current) getSelection()?.selectAllChildren(text.current);
    }
  }
  return (
    <div className="code">
      <pre ref={text} role="group" aria-label={label} tabIndex={0}>
        {revealed(children)}
      </pre>
      <button
        type="button"
        className="icon"
        aria-label={copied === children ? 'Copied' : `Copy ${label}`}
        onClick={() => void copy()}
      >
        {copied === children ? <Check /> : <Copy />}
      </button>
    </div>
  );
}

export function Json({ label, value }: { label: string; value: unknown }) {
  return <Code label={label}>{JSON.stringify(value, null, 2)}</Code>;
}

/** A bar of what is spent and, paler, what is held. The figures belong in text beside it. */
export function Bar({
  of,
  value,
  held = 0,
  tone = 'info',
}: {
  of: number;
  value: number;
  held?: number;
  tone?: Tone;
}) {
  const share = (part: number) => `${of > 0 ? Math.min(100, (100 * part) / of) : 0}%`;
  return (
    <div className={`bar ${tone}`} aria-hidden>
      <span style={{ width: share(value) }} />
      <span style={{ width: share(held) }} />
    </div>
  );
}
