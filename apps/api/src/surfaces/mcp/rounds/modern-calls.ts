import { hash, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { ClientCapabilities } from '@modelcontextprotocol/server';
import { z } from 'zod';
import { isJsonObject } from '#evidence';
import { Admission } from '../../../calls/admission.js';
import { parseUnstored } from '../../../platform/http/validation.js';
import { Vault } from '../../../platform/secrets/vault.js';
import { Shutdown } from '../../../platform/shutdown.js';
import type { Peer } from '../../../tools/peer.js';
import { checkedDigest, type ToolRequest } from '../../../tools/request.js';
import type { Answer } from '../../../tools/upstreams/upstream.js';
import { anObject } from '../schemas.js';
import { Mailbox } from '../state/mailbox.js';
import { SignedTokens } from '../state/signed-tokens.js';
import { STALE_STATE, callerOf, sendRepeat, type Caller, type Repeat } from './repeats.js';
import { isAtLeast, progressFor, type Round, type Start } from './round.js';
import { RunningCall } from './running-call.js';

const PARKED_MS = 10 * 60_000;

const repeatFields = z.object({ requestState: z.string().optional(), inputResponses: anObject.optional() });

function peerOf(round: Round): Peer {
  const { params, exchange } = round;
  const meta = isJsonObject(params._meta) ? params._meta : {};
  const least = meta['io.modelcontextprotocol/logLevel'];
  const log: Peer['log'] = (message) =>
    isAtLeast(message.level, least) && exchange.notify('notifications/message', message);
  return {
    capabilities: meta['io.modelcontextprotocol/clientCapabilities'] as ClientCapabilities,
    progress: progressFor(round),
    log: least === undefined ? undefined : log,
  };
}

const bindingOf = ({ visit }: Round, call: ToolRequest) =>
  hash('sha256', JSON.stringify([visit.holder, call.server, call.method, call.name, checkedDigest(call)]));

/**
 * A modern client answers a question by repeating its request. The governed call is parked meanwhile, and the repeat is
 * handed to it, so that one call is one permit however often it asks.
 */
@Injectable()
export class ModernCalls {
  private readonly replica = randomUUID();
  private readonly states: SignedTokens<{ replica: string; address: string }>;

  constructor(
    private readonly mailbox: Mailbox,
    private readonly admission: Admission,
    private readonly shutdown: Shutdown,
    vault: Vault,
  ) {
    this.states = new SignedTokens(vault.derive('mcp request states'), PARKED_MS);
  }

  async run(round: Round, call: ToolRequest, start: Start): Promise<Answer> {
    const { requestState, inputResponses = {} } = parseUnstored(repeatFields, round.params, ['params']);
    const peer = peerOf(round);
    const caller = {
      progress: peer.progress,
      log: peer.log,
      responses: inputResponses,
      gone: round.exchange.gone,
    };
    if (requestState === undefined)
      return new Promise((end, fail) =>
        round.hold(
          this.converse(round, call, new RunningCall(start, peer), { end, ...caller }, fail).catch(fail),
        ),
      );

    const { key } = round.visit.origin;
    await this.admission.assertKeyInForce({ key });
    const parked = this.states.read(requestState, bindingOf(round, call));
    if (!parked || (parked.replica === this.replica && !this.mailbox.isOpenHere(key, parked.address)))
      return STALE_STATE;
    return sendRepeat(this.mailbox, key, parked.address, caller);
  }

  /** @param fail ends the first round, which alone can still be given an HTTP status */
  private async converse(
    round: Round,
    call: ToolRequest,
    running: RunningCall,
    first: Caller,
    fail: (error: unknown) => void,
  ): Promise<void> {
    for (let caller: Caller | undefined = first; caller;) {
      running.hearer = caller;
      const withdraw = caller.gone.whenStopped(running.unwanted.stop);
      const turn = await running.next(caller.responses);
      running.hearer = undefined;
      withdraw();
      if ('thrown' in turn && caller === first) return fail(turn.thrown);
      if (!('requests' in turn))
        return this.end(caller, 'answer' in turn ? turn.answer : { error: round.word(turn.thrown) });

      const address = randomUUID();
      const requestState = this.states.write({ replica: this.replica, address }, bindingOf(round, call));
      const repeat = this.park(round, address, running);
      await this.end(caller, {
        result: { resultType: 'input_required', inputRequests: turn.requests, requestState },
      });
      caller = await repeat;
    }
    running.unwanted.stop();
  }

  private end(caller: Caller, answer: Answer): Promise<void> | undefined {
    const sending = caller.end(answer);
    return sending ? this.shutdown.waitFor(sending) : undefined;
  }

  /** Takes one repeat and no more, which is what makes a `requestState` single-use. */
  private park({ visit }: Round, address: string, running: RunningCall): Promise<Caller | undefined> {
    const { key } = visit.origin;
    return new Promise((resolve) => {
      const leave = (repeat?: unknown) => {
        close();
        clearTimeout(timer);
        resolve(repeat ? callerOf(this.mailbox, key, repeat as Repeat) : undefined);
      };
      const close = this.mailbox.open(key, address, 'expected', leave);
      const timer = setTimeout(leave, running.unwanted.stopped ? 0 : PARKED_MS).unref();
    });
  }
}
