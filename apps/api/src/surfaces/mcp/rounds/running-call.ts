import type { InputRequests, InputResponses } from '@modelcontextprotocol/server';
import { isJsonObject, type JsonObject } from '#evidence';
import { Stop, Stopped } from '../../../platform/stop.js';
import type { Peer } from '../../../tools/peer.js';
import type { Answer } from '../../../tools/upstreams/upstream.js';
import type { Start } from './round.js';

export type Hearer = Pick<Peer, 'progress' | 'log'>;

interface Question {
  requests: InputRequests;
  answers: Map<string, unknown>;
  resolve(answers: InputResponses): void;
}

/** What ends a round. */
type Turn = { requests: InputRequests } | { answer: Answer } | { thrown: unknown };

const unanswered = ({ requests, answers }: Question) =>
  Object.entries(requests).filter(([name]) => !answers.has(name));

/** A governed call, seen as the turns that a modern client takes with it. */
export class RunningCall {
  readonly unwanted = new Stop();
  /** Whoever holds the present round. While the call is parked, nobody does. */
  hearer: Hearer | undefined;
  private readonly questions: Question[] = [];
  private ending: Turn | undefined;
  private wake = () => {};

  constructor(start: Start, { capabilities, progress, log }: Peer) {
    const peer: Peer = {
      capabilities,
      progress: progress && ((step) => this.hearer?.progress?.(step)),
      log: log && ((message) => this.hearer?.log?.(message)),
      ask: (requests) => this.ask(requests),
    };
    const end = (ending: Turn) => {
      this.ending = ending;
      this.wake();
    };
    start(peer, this.unwanted).then(
      (answer) => end({ answer }),
      (thrown: unknown) => end({ thrown }),
    );
  }

  /** Gives `responses` to the first question that is open or comes. Whatever they leave out is asked again. */
  async next(responses: JsonObject): Promise<Turn> {
    for (let given = responses; !this.ending;) {
      const [question] = this.questions;
      if (!question) {
        await new Promise<void>((resolve) => (this.wake = resolve));
        continue;
      }
      for (const [name] of unanswered(question))
        if (Object.hasOwn(given, name) && isJsonObject(given[name])) question.answers.set(name, given[name]);
      given = {};
      const left = unanswered(question);
      if (left.length > 0) return { requests: Object.fromEntries(left) };
      this.questions.shift();
      question.resolve(Object.fromEntries(question.answers) as InputResponses);
    }
    return this.ending;
  }

  private ask(requests: InputRequests): Promise<InputResponses> {
    return new Promise((resolve, reject) => {
      this.questions.push({ requests, answers: new Map(), resolve });
      this.unwanted.whenStopped(() => reject(new Stopped()));
      this.wake();
    });
  }
}
