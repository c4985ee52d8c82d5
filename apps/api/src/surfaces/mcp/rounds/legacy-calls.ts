import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type {
  InputRequest,
  InputResponses,
  JSONRPCMessage,
  JSONRPCResponse,
} from '@modelcontextprotocol/server';
import { Stop, Stopped, type StopSignal } from '../../../platform/stop.js';
import type { Peer } from '../../../tools/peer.js';
import type { Answer } from '../../../tools/upstreams/upstream.js';
import { Mailbox } from '../state/mailbox.js';
import { Sessions, type Session } from '../state/sessions.js';
import type { Visit } from '../visit.js';
import { isAtLeast, progressFor, type Round, type Start } from './round.js';

const addressOf = (session: Session, what: 'answer' | 'cancel', id: unknown) =>
  `${session.id}/${what}/${JSON.stringify(id)}`;

/** A modern server's request to open a page has no id, and a legacy client requires one. */
const inLegacyShape = (question: InputRequest, id: string) =>
  question.method === 'elicitation/create' && question.params.mode === 'url'
    ? { ...question, params: { elicitationId: id, ...(question.params as object) } }
    : question;

/** A legacy client hears a call's questions on its reply's stream, and posts answers and cancellations to any replica. */
@Injectable()
export class LegacyCalls {
  constructor(
    private readonly mailbox: Mailbox,
    private readonly sessions: Sessions,
  ) {}

  /** A call that the client cancelled has no answer. */
  async run(round: Round, start: Start): Promise<Answer | undefined> {
    const { visit, session, exchange, request } = round;
    if (!session) return start({ capabilities: {}, progress: progressFor(round) }, exchange.gone);

    const [unwanted, over] = [new Stop(), new Stop()];
    exchange.gone.whenStopped(unwanted.stop);
    unwanted.whenStopped(over.stop);
    const address = addressOf(session, 'cancel', request.id);
    const close = this.mailbox.open(visit.origin.key, address, 'unlikely', unwanted.stop);
    // The level is looked up only if the server logs something.
    let level: Promise<string[]> | undefined;
    const log: Peer['log'] = (message) => {
      level ??= this.sessions.read(visit.origin.key, session, 'log_level').catch(() => []);
      void level.then(
        ([least]) => isAtLeast(message.level, least) && exchange.notify('notifications/message', message),
      );
    };
    const ask: Peer['ask'] = async (questions) => {
      const asked = Object.entries(questions).map(async ([name, each]) => [
        name,
        await this.put(round, session, each, over),
      ]);
      return Object.fromEntries(await Promise.all(asked)) as InputResponses;
    };
    const peer = { capabilities: session.capabilities, progress: progressFor(round), log, ask };
    try {
      const answer = await start(exchange.mayStream ? peer : { capabilities: {} }, unwanted);
      await level;
      return unwanted.stopped ? undefined : answer;
    } finally {
      close();
      over.stop();
    }
  }

  /** Passes an answer or a cancellation to its call, and ignores any other message that is not a request. */
  async hear({ origin }: Visit, session: Session, message: JSONRPCMessage): Promise<void> {
    if (!('method' in message))
      await this.mailbox.send(origin.key, addressOf(session, 'answer', message.id), message);
    else if (message.method === 'notifications/cancelled')
      await this.mailbox.send(origin.key, addressOf(session, 'cancel', message.params?.requestId), null);
  }

  private put({ visit, exchange }: Round, session: Session, question: InputRequest, over: StopSignal) {
    const id = randomUUID();
    return new Promise((resolve, reject) => {
      const close = this.mailbox.open(
        visit.origin.key,
        addressOf(session, 'answer', id),
        'expected',
        (message) => {
          const response = message as JSONRPCResponse;
          close();
          withdraw();
          if ('result' in response) resolve(response.result);
          else reject(new Error(`The client refused the request, with the code ${response.error.code}.`));
        },
      );
      exchange.send({ ...inLegacyShape(question, id), jsonrpc: '2.0', id });
      const withdraw = over.whenStopped(() => {
        close();
        exchange.notify('notifications/cancelled', { requestId: id });
        reject(new Stopped());
      });
    });
  }
}
