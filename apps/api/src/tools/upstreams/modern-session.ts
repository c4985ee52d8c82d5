import type { InputRequests } from '@modelcontextprotocol/client';
import { isJsonObject, type JsonObject } from '#evidence';
import type { StopSignal } from '../../platform/stop.js';
import type { Peer } from '../peer.js';
import type { Channel } from './channel.js';
import { CLIENT_INFO, VERSION_KEY, type Description } from './handshake.js';
import { modernHeaders } from './modern-headers.js';
import { canBeAsked, cannotAsk } from './server-messages.js';
import type { Session } from './session.js';
import { keepOpen } from './standing-stream.js';
import { NoAnswer, type Answer, type RequestTerms } from './upstream.js';
import { pause, unlessStopped } from './waiting.js';
import { stopped } from './wires/wire.js';

const MAX_ROUNDS = 16;
/** Before a round that carries no answers, with which a server only asks for time. */
const ROUND_PAUSE_MS = 250;
const MISSING_CAPABILITY = -32021;
const SERVER_INFO_KEY = 'io.modelcontextprotocol/serverInfo';

/** What each request says of its client. With no version, every member is undefined. */
export const envelope = (version?: string, peer?: Peer): JsonObject => ({
  [VERSION_KEY]: version,
  'io.modelcontextprotocol/clientInfo': version && CLIENT_INFO,
  'io.modelcontextprotocol/clientCapabilities': version && (peer?.capabilities ?? {}),
  'io.modelcontextprotocol/logLevel': peer?.log && 'debug',
});

/** The revisions from 2026-07-28 on, in which each request stands alone, and a question is a kind of result. */
export class ModernSession implements Session {
  constructor(
    private readonly channel: Channel,
    private readonly description: Description,
  ) {
    channel.cancelsByMessage = channel.wire.sharesStream;
  }

  async request(method: string, params: JsonObject, terms: RequestTerms): Promise<Answer> {
    let answer = await this.call(method, params, terms);
    for (let round = 1; 'result' in answer && answer.result.resultType === 'input_required'; round++) {
      const { inputRequests, requestState } = answer.result;
      const questions = isJsonObject(inputRequests) ? Object.values(inputRequests) : [];
      if (round === MAX_ROUNDS)
        throw new NoAnswer('bad_reply', `still wanted more input after ${MAX_ROUNDS} rounds`, true);
      if (!questions.every(isQuestion))
        throw new NoAnswer('bad_reply', 'asked a question that has no method', true);
      const unfit = questions.find((question) => !canBeAsked(terms.peer, question));
      if (unfit) return { error: { code: MISSING_CAPABILITY, message: cannotAsk(unfit.method) } };
      const inputResponses = await (questions.length > 0
        ? answersTo(inputRequests as InputRequests, terms)
        : pause(ROUND_PAUSE_MS, terms.stop));
      answer = await this.call(method, { ...params, inputResponses, requestState }, terms).catch(afterARound);
    }
    return 'result' in answer ? { result: withoutEra(answer.result) } : answer;
  }

  async listen(stop: StopSignal): Promise<void> {
    const { capabilities } = this.description;
    const lists = (['tools', 'prompts', 'resources'] as const).filter(
      (list) => capabilities[list]?.listChanged,
    );
    if (lists.length > 0)
      await this.subscribe(Object.fromEntries(lists.map((list) => [`${list}ListChanged`, true])), stop);
  }

  async watch(uri: string, stop: StopSignal): Promise<void> {
    const isOffered = this.description.capabilities.resources?.subscribe;
    if (!isOffered || !(await this.subscribe({ resourceSubscriptions: [uri] }, stop)))
      throw new NoAnswer('request_refused', 'refused the subscription', false);
  }

  ping(stop: StopSignal): Promise<Answer> {
    return this.call('server/discover', {}, { stop });
  }

  private call(method: string, params: JsonObject, terms: RequestTerms, acknowledged?: () => void) {
    const { stop, peer, definition } = terms;
    const version = this.description.protocolVersion;
    const headers = modernHeaders(version, method, params, definition);
    return this.channel.call(method, params, {
      stop,
      peer,
      headers,
      meta: envelope(version, peer),
      acknowledged,
    });
  }

  private subscribe(notifications: JsonObject, stop: StopSignal): Promise<boolean> {
    const read = async (opened: () => void) =>
      'result' in (await this.call('subscriptions/listen', { notifications }, { stop }, opened));
    return keepOpen(read, () => this.channel.resumed(), stop);
  }
}

const isQuestion = (value: unknown): value is JsonObject =>
  isJsonObject(value) && typeof value.method === 'string';

async function answersTo(requests: InputRequests, { peer, stop }: RequestTerms) {
  try {
    return await unlessStopped(Promise.resolve(peer?.ask?.(requests)), stop);
  } catch {
    throw stop.stopped
      ? stopped(true)
      : new NoAnswer('cut_short', 'asked a question that the client did not answer', true);
  }
}

/** The tool has run as far as its question, whatever becomes of a later round. */
function afterARound(error: unknown): never {
  throw error instanceof NoAnswer ? new NoAnswer(error.failure, error.message, true) : error;
}

/** The result was parsed for this request alone, so it is changed in place. */
function withoutEra(result: JsonObject): JsonObject {
  const { _meta: meta } = result;
  if (result.resultType === 'complete') delete result.resultType;
  delete result.ttlMs;
  delete result.cacheScope;
  if (isJsonObject(meta) && SERVER_INFO_KEY in meta) {
    Reflect.deleteProperty(meta, SERVER_INFO_KEY);
    if (Object.keys(meta).length === 0) delete result._meta;
  }
  return result;
}
