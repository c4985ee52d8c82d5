import { inputTokens, outputTokens, type Usage } from '../../budgets/prices.js';
import { newCompactId } from '../../platform/ids.js';
import type { WireError } from '../providers/dialects.js';
import type { EventWriter, SealPlace } from './codec.js';
import { parseExact } from './exact-json.js';
import { upstreamFault } from './faults.js';
import type {
  Answer,
  AssistantPart,
  Reasoning,
  ReplyEvent,
  StopReason,
  TokenCounts,
  ToolCall,
} from './neutral.js';
import { packCallId } from './seals.js';

type PartWriter = Pick<EventWriter, 'open' | 'delta' | 'close'>;
type PartEvent = Exclude<ReplyEvent, { type: 'error' | 'stop' }>;

const UNWRITTEN: PartWriter = { open: () => '', delta: () => '', close: () => '' };

const countTokens = (usage: Usage): TokenCounts => ({
  input: inputTokens(usage),
  cacheRead: usage.cache_read + (usage.cache_read_audio ?? 0),
  cacheWritten: usage.cache_write + usage.cache_write_1h,
  output: outputTokens(usage),
  reasoning: usage.reasoning ?? 0,
});

/**
 * Turns a provider's events into parts, with one open at a time, as the strictest stream requires. If a
 * provider interleaves two calls, the second waits until the first one's arguments are whole.
 */
export class Assembler {
  fault: WireError | undefined;
  private readonly parts: AssistantPart[] = [];
  private current: AssistantPart | undefined;
  private currentKey: number | undefined;
  private readonly waiting: ReplyEvent[] = [];
  /** Sealed reasoning that has no place in the reply yet. A client may take the last block for the answer. */
  private readonly unplaced: Reasoning[] = [];
  private stop: { reason: StopReason; sequence?: string } = { reason: 'end' };
  private written = '';

  constructor(
    private readonly seals: SealPlace,
    private readonly writer: PartWriter = UNWRITTEN,
  ) {}

  /** Takes in events, and returns what the writer made of them. */
  add(events: ReplyEvent[]): string {
    for (const event of events) this.take(event);
    return this.flush();
  }

  finish(usage: Usage): { written: string; answer: Answer } {
    do {
      this.close();
      this.retryWaiting();
    } while (this.current);
    const called = this.parts.some(({ type }) => type === 'tool_call');
    const answer: Answer = {
      parts: this.parts,
      stopReason: called && this.stop.reason === 'end' ? 'tool_calls' : this.stop.reason,
      stopSequence: this.stop.sequence ?? null,
      tokens: countTokens(usage),
    };
    return { written: this.flush(), answer };
  }

  private take(event: ReplyEvent): void {
    if (this.fault || ('text' in event && event.text === '')) return;
    if (event.type === 'error') this.fault = event.fault;
    else if (event.type === 'stop') this.stop = event;
    else if (event.type === 'arguments' && event.key === this.currentKey) {
      this.extend(event.text);
      if (this.waiting.length > 0 && !this.isMidCall()) this.retryWaiting();
    } else if (this.waiting.length > 0 || this.isMidCall()) this.waiting.push(event);
    else this.advance(event);
  }

  private advance(event: PartEvent): void {
    switch (event.type) {
      case 'text':
      case 'reasoning':
        if (this.current?.type !== event.type) this.open({ type: event.type, text: '' });
        return this.extend(event.text);
      case 'seal':
        if (this.current?.type !== 'reasoning') return this.advance({ ...event, type: 'hidden_reasoning' });
        this.current.seal = event.seal;
        return this.close();
      case 'hidden_reasoning':
        this.unplaced.push({ type: 'reasoning', text: '', seal: event.seal });
        return;
      case 'call': {
        this.close();
        const { key, ...named } = event;
        const call: ToolCall = {
          ...named,
          type: 'tool_call',
          id: event.id || `call_${newCompactId()}`,
          arguments: '',
        };
        if (this.seals === 'signature' && this.unplaced.length > 0) call.reasoning = this.unplaced.splice(0);
        else if (this.seals !== 'blocks') call.id = packCallId(call.id, this.unplaced.splice(0));
        this.open(call);
        this.currentKey = key;
        return;
      }
      case 'arguments':
        if (event.text.trim() !== '')
          this.fault = upstreamFault('The provider sent arguments for a tool call that was not open.');
    }
  }

  private isMidCall(): boolean {
    if (this.current?.type !== 'tool_call') return false;
    return !this.current.arguments.trimEnd().endsWith('}') || !parseExact(this.current.arguments);
  }

  private retryWaiting(): void {
    for (const event of this.waiting.splice(0)) this.take(event);
  }

  private open(part: AssistantPart): void {
    this.close();
    if (this.seals === 'blocks') for (const hidden of this.unplaced.splice(0)) this.open(hidden);
    this.close();
    this.parts.push((this.current = part));
    this.written += this.writer.open(part);
  }

  private extend(text: string): void {
    const part = this.current;
    if (!part) return;
    if (part.type === 'tool_call') part.arguments += text;
    else part.text += text;
    this.written += this.writer.delta(part, text);
  }

  private close(): void {
    const part = this.current;
    if (!part) return;
    // Clients parse the joined arguments, and only now is it certain that none are coming.
    if (part.type === 'tool_call' && part.arguments.trim() === '') this.extend('{}');
    if (part.type === 'reasoning' && part.seal && !this.seals.endsWith('blocks')) this.unplaced.push(part);
    this.current = this.currentKey = undefined;
    this.written += this.writer.close(part);
  }

  private flush(): string {
    const { written } = this;
    this.written = '';
    return written;
  }
}
