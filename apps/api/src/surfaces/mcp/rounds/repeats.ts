// A repeat may reach any replica. These are the two ends of the line between it and the call that it continues.
import { randomUUID } from 'node:crypto';
import type { LoggingMessageNotificationParams, Progress } from '@modelcontextprotocol/server';
import type { JsonObject } from '#evidence';
import type { CallKey } from '../../../identity/key.js';
import { log } from '../../../platform/log.js';
import { Stop, type StopSignal } from '../../../platform/stop.js';
import type { Answer } from '../../../tools/upstreams/upstream.js';
import type { Mailbox } from '../state/mailbox.js';
import { CODES } from '../wire/rpc-errors.js';
import type { Hearer } from './running-call.js';

const FIRST_WORD_MS = 5000;
const HEARTBEAT_MS = 5000;
const SILENCE_MS = 4 * HEARTBEAT_MS;
/** Past this, progress and logs are dropped rather than queued for the database. */
const MAX_UNSENT = 100;

export interface Repeat {
  responses: JsonObject;
  replyTo: string;
}

/** One with no member says that the call is still running. */
interface Word {
  progress?: Progress;
  log?: LoggingMessageNotificationParams;
  answer?: Answer;
}

/** The client's side of one round, as the call sees it. */
export interface Caller extends Hearer {
  responses: JsonObject;
  gone: StopSignal;
  end(answer: Answer): Promise<void> | void;
}

export const STALE_STATE: Answer = {
  error: {
    code: CODES.invalidParams,
    message:
      'requestState: is not of this call and key, has been used, or has expired. Make the call again without it.',
    data: { reason: 'invalid_request_state' },
  },
};

const LOST: Answer = {
  error: {
    code: CODES.internal,
    message: 'The server that was making this call has stopped. The call may have run.',
  },
};

const leavingOf = (replyTo: string) => `${replyTo}/left`;
const report = (err: unknown) => log.warn({ err }, 'could not pass an MCP message to another replica');

/** Hands a repeat to the call that is parked at `address`, and gives what ends that round. */
export async function sendRepeat(
  mailbox: Mailbox,
  key: CallKey,
  address: string,
  caller: Omit<Caller, 'end'>,
): Promise<Answer> {
  const replyTo = randomUUID();
  let end: (answer: Answer | undefined) => void;
  const ended = new Promise<Answer | undefined>((resolve) => (end = resolve));
  let silence: NodeJS.Timeout | undefined;
  let ifSilent = STALE_STATE;
  const giveUp = () => end(undefined);
  const close = mailbox.open(key, replyTo, 'expected', (message) => {
    const { progress, log: logged, answer } = message as Word;
    clearTimeout(silence);
    [silence, ifSilent] = [setTimeout(giveUp, SILENCE_MS), LOST];
    if (progress) caller.progress?.(progress);
    if (logged) caller.log?.(logged);
    if (answer) end(answer);
  });
  try {
    await mailbox.send(key, address, { responses: caller.responses, replyTo } satisfies Repeat);
    silence ??= setTimeout(giveUp, FIRST_WORD_MS);
    caller.gone.whenStopped(giveUp);
    const answer = await ended;
    if (!answer) await mailbox.send(key, leavingOf(replyTo), null).catch(report);
    return answer ?? ifSilent;
  } finally {
    close();
    clearTimeout(silence);
  }
}

export function callerOf(mailbox: Mailbox, key: CallKey, { responses, replyTo }: Repeat): Caller {
  let [sent, unsent] = [Promise.resolve(), 0];
  const say = (word: Word) => {
    if (unsent >= MAX_UNSENT && !word.answer) return;
    unsent++;
    sent = sent.then(() =>
      mailbox
        .send(key, replyTo, word)
        .catch(report)
        .finally(() => unsent--),
    );
  };
  const gone = new Stop();
  const close = mailbox.open(key, leavingOf(replyTo), 'unlikely', gone.stop);
  const heartbeat = setInterval(say, HEARTBEAT_MS, {}).unref();
  say({});
  return {
    responses,
    gone,
    progress: (progress) => say({ progress }),
    log: (message) => say({ log: message }),
    end(answer) {
      close();
      clearInterval(heartbeat);
      if (!gone.stopped) say({ answer });
      return sent;
    },
  };
}
