// Undoes in a reply what fitting did to its request.
import type { ReplyEvent } from '../neutral.js';
import type { ToolNames } from './tool-names.js';

export interface WayBack {
  names: ToolNames;
  /** The caller takes one call at a time, and the provider could not be told. The model asks again for the rest. */
  oneCall: boolean;
  /** JSON was asked for in words, and a model may then put it in a Markdown fence. */
  unfence: boolean;
}

const FENCE = '```';

/** Takes a fence off text that arrives in pieces, and holds back no more than could be a part of one. */
class Unfencer {
  private state: 'start' | 'fenced' | 'plain' = 'start';
  private held = '';

  push(piece: string): string {
    let text = this.held + piece;
    this.held = '';
    if (this.state === 'start') {
      const start = text.trimStart();
      const lineEnd = start.indexOf('\n');
      if (!FENCE.startsWith(start.slice(0, FENCE.length))) this.state = 'plain';
      else if (lineEnd !== -1) [this.state, text] = ['fenced', start.slice(lineEnd + 1)];
    }
    if (this.state === 'plain') return text;
    let end = this.state === 'start' ? 0 : text.length;
    while (end > 0 && /[\s`]/.test(text.charAt(end - 1))) end--;
    this.held = text.slice(end);
    return text.slice(0, end);
  }

  end(): string {
    const { held, state } = this;
    [this.held, this.state] = ['', 'plain'];
    return state === 'fenced' ? '' : held;
  }
}

/**
 * Starts on one reply, and returns what makes the caller's events of the provider's.
 *
 * @param sealedBy the provider's name, if its seals must carry that
 */
export function wayBack({ names, oneCall, unfence }: WayBack, sealedBy: string | undefined) {
  const unfencer = unfence ? new Unfencer() : undefined;
  const dropped = new Set<number>();
  let hasCalled = false;
  const restore = (event: ReplyEvent): ReplyEvent | ReplyEvent[] => {
    switch (event.type) {
      case 'text':
        return unfencer ? { ...event, text: unfencer.push(event.text) } : event;
      case 'seal':
      case 'hidden_reasoning':
        return sealedBy ? { ...event, seal: { ...event.seal, by: sealedBy } } : event;
      case 'call':
        if (oneCall && hasCalled) return (dropped.add(event.key), []);
        hasCalled = true;
        return { ...event, ...names.callers(event.name) };
      case 'arguments':
        return dropped.has(event.key) ? [] : event;
      case 'stop':
        return unfencer ? [{ type: 'text', text: unfencer.end() }, event] : event;
      default:
        return event;
    }
  };
  return (events: ReplyEvent[]) => events.flatMap(restore);
}
