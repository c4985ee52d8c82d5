import { hash } from 'node:crypto';
import type { ClosureStatus } from '#evidence';
import { NO_USAGE, type Usage } from '../../budgets/prices.js';
import type { Line, Outcome } from '../../calls/call.js';
import type { Reply, ReplySink } from '../../calls/reply.js';
import type { Watch } from '../../calls/watches.js';
import { FAILED_CLOSURES } from '../../permits/call-record.js';
import type { Failure } from '../../permits/failures.js';
import type { Ending } from '../../permits/settlements.js';
import { errorCode } from '../../platform/errors.js';
import { log } from '../../platform/log.js';
import { ConnectError } from '../../platform/outbound/connect-error.js';
import { NotSent } from '../../platform/outbound/incoming-reply.js';
import type { Scrubber } from '../../platform/secrets/scrubber.js';
import type { StopSignal } from '../../platform/stop.js';
import type { Extent, Meter, Metered } from '../cost/meter.js';
import type { Execution, Presenter } from '../model-call.js';
import { faultOf, type Fault } from '../providers/blame.js';
import { errorIn, readError } from '../providers/error-bodies.js';
import { NOTHING_READ, type Frame, type ReplyFacts, type Streaming } from '../providers/protocol.js';
import { parseReply } from '../providers/reply-fields.js';
import { SseSplitter } from '../providers/sse.js';
import {
  KEY_REVOKED,
  SERVER_STOPPED,
  endedInError,
  explained,
  failureOf,
  type Explanation,
} from './failure-causes.js';
import { Relay } from './relay.js';
import { governanceHeaders } from './reply-headers.js';
import { BadReply, readWhole, type UpstreamReply } from './upstream-reply.js';

const EVENT_STREAM = 'text/event-stream';
const UNBILLED: ReplyFacts = { ...NOTHING_READ, usage: NO_USAGE };

/** An allowed attempt, and the means to make it. */
export interface Exchange {
  execution: Execution;
  stream: boolean;
  /** Another target can take over if this one fails before it has answered. */
  replaceable: boolean;
  /** If set, a reply whose caller has left is read on to its usage, for as long as it stays within this much output. */
  readOnTokens: number | undefined;
  meter: Meter;
  scrubber: Scrubber;
  send(signal: StopSignal): Promise<UpstreamReply>;
}

export interface Exchanged extends Omit<Outcome, 'fallback'> {
  /** Why the attempt failed, unless it worked or its caller left. */
  fault: Fault | undefined;
  /** Another attempt could work, and the caller has been sent nothing. */
  mayFallBack: boolean;
}

const notReached = ({ message }: NotSent) =>
  explained('dispatch_error', 'unreachable', `was not reached: ${message}`);

const NO_ANSWER: Fault = { blame: 'provider' };
const WORKED = { healthy: true, fault: undefined, mayFallBack: false };
const ABANDONED = { healthy: undefined, fault: undefined, mayFallBack: false };

/** @param started the caller has been sent some of the reply */
const failedBy = (fault: Fault, started = false) => ({
  healthy: fault.blame === 'provider' ? false : undefined,
  fault,
  mayFallBack: fault.blame !== 'caller' && !started,
});

/** Bedrock names an error only in the type of its event. */
const readErrorEvent = ({ event, json }: Frame) =>
  readError(event?.endsWith('Exception') ? { ...json, code: event } : json);

/** Some of Google's endpoints put an error in a list of one. */
const listedError = (body: Buffer) => parseReply(body.toString().trim().slice(1, -1)) ?? {};

/** Clients look for a wait in this header, wherever the provider put it. */
const withRetryAfter = (headers: UpstreamReply['headers'], fault: Fault | undefined) =>
  fault?.retryAfterMs === undefined
    ? headers
    : { 'retry-after': String(Math.ceil(fault.retryAfterMs / 1000)), ...headers };

/** A web page comes from a wrong address or a proxy's sign-in, whatever its status. */
const ranNoModel = ({ status, headers }: UpstreamReply) =>
  status >= 300 || headers['content-type']?.startsWith('text/html');

/** A provider that fails before it has generated or reported anything bills nothing. */
const showsWork = ({ usage, fees, subUsage, outputCharacters }: ReplyFacts) =>
  Boolean(usage ?? fees ?? subUsage?.length) || outputCharacters > 0;

/** One exchange with a provider: relays the reply, hashes both directions and meters what was used. */
export class Dispatch {
  private readonly startedAt = new Date();
  private readonly began = performance.now();
  private readonly sink: ReplySink;
  private readonly watch: Watch;
  private reply: UpstreamReply | undefined;

  constructor(
    private readonly exchange: Exchange,
    private readonly presenter: Presenter,
    line: Line,
  ) {
    ({ sink: this.sink, watch: this.watch } = line);
  }

  async run(): Promise<Exchanged> {
    const { exchange, sink, watch } = this;
    if (sink.gone.stopped || watch.overdue) return this.failure(undefined, NO_USAGE);
    const withdraw = exchange.readOnTokens === undefined ? sink.gone.whenStopped(watch.stop) : undefined;
    try {
      const reply = (this.reply = await exchange.send(watch));
      const { streaming } = exchange.execution.attempt.protocol;
      const mediaType = streaming?.framing?.mediaType ?? EVENT_STREAM;
      const streams =
        exchange.stream && reply.status === 200 && reply.headers['content-type']?.startsWith(mediaType);
      return await (streaming && streams ? this.relay(reply, streaming) : this.answer(reply));
    } catch (error) {
      watch.stop();
      const refused = error instanceof NotSent || (this.reply && ranNoModel(this.reply));
      return this.failure(error, refused ? NO_USAGE : null);
    } finally {
      withdraw?.();
    }
  }

  private async answer(reply: UpstreamReply): Promise<Exchanged> {
    const { execution, meter, scrubber } = this.exchange;
    const { protocol } = execution.attempt;
    const { status, headers } = reply;
    if (status >= 300 && status < 400)
      throw new BadReply('answered with a redirect, which is never followed');
    const received = await readWhole(reply);
    const body = scrubber.bytes(received);
    const accepted = status < 300;
    const parsed = headers['content-type']?.startsWith('audio/') ? undefined : parseReply(body.toString());
    if (accepted && !parsed && !protocol.rawReplies)
      throw new BadReply('answered with something other than JSON');
    const json = parsed ?? {};
    // Routers, and Responses, can report a failure in the body of a 200.
    const succeeded = accepted && errorIn(json) == null;
    const read = accepted ? protocol.readReply(json, execution.attempt.payload) : NOTHING_READ;
    const facts = succeeded || showsWork(read) ? read : UNBILLED;
    const metered = meter(facts, 'all');
    const providerDigest = hash('sha256', received);
    const reported = succeeded
      ? undefined
      : readError(parsed ?? listedError(body), accepted ? undefined : status);
    const fault = reported && faultOf(reported, headers);
    const closure = !succeeded ? 'provider_error' : this.sink.gone.stopped ? 'client_disconnected' : 'closed';
    return {
      ending: this.ending(
        closure,
        metered,
        facts,
        providerDigest,
        reported && fault && failureOf(reported, fault),
      ),
      ...(fault ? failedBy(fault) : WORKED),
      conclude: () => {
        const answer = { status, headers: withRetryAfter(headers, fault), body, json, fault, ...metered };
        const worded = this.presenter.answered(execution, answer);
        return this.whole(worded, metered, worded.body === received ? providerDigest : undefined);
      },
    };
  }

  private async relay(reply: UpstreamReply, streaming: Streaming): Promise<Exchanged> {
    const { execution, meter, scrubber, replaceable, readOnTokens = 0 } = this.exchange;
    const reader = streaming.reader(execution.attempt.payload);
    const writer = this.presenter.stream(execution);
    const relay = new Relay({
      splitter: streaming.framing?.splitter() ?? new SseSplitter(),
      reader,
      afterError: streaming.afterError,
      writer,
      scrubber,
      sink: this.sink,
      readOnTokens,
      headers: {
        ...reply.headers,
        'content-type': EVENT_STREAM,
        ...writer.headers,
        ...governanceHeaders(execution),
      },
    });
    let interruption: unknown;
    await relay.run(reply.body, replaceable, this.watch).catch((error: unknown) => (interruption = error));

    const state = reader.state === 'open' ? 'broken' : reader.state;
    const reported = relay.errorFrame && readErrorEvent(relay.errorFrame);
    const fault = reported ? faultOf(reported, reply.headers) : NO_ANSWER;
    const { status, failure, error } = reported ? endedInError(reported, fault) : this.explain(interruption);
    const isFinal = state === 'complete' || reader.usageIsFinal;
    const extent: Extent = isFinal ? 'all' : interruption ? 'part' : 'sent';
    const metered = state === 'failed' && !showsWork(reader) ? meter(UNBILLED, 'all') : meter(reader, extent);
    const closure = state !== 'complete' ? status : relay.undelivered ? 'client_disconnected' : 'closed';
    if (state === 'broken') this.logFailure(closure, interruption);
    const left = closure === 'client_disconnected';
    const ending = this.ending(closure, metered, reader, relay.providerDigest, failure);
    if (relay.firstOutputAt !== undefined) ending.firstTokenMs = Math.round(relay.firstOutputAt - this.began);
    return {
      ending,
      ...(state === 'complete' ? WORKED : left ? ABANDONED : failedBy(fault, relay.started)),
      conclude: () => relay.conclude({ state, error, ...metered }),
    };
  }

  /** @param usage null if the provider may have done the work */
  private failure(cause: unknown, usage: Usage | null): Exchanged {
    const { execution, meter } = this.exchange;
    const { status, failure, error } = this.explain(cause);
    const metered = meter({ ...NOTHING_READ, usage }, usage ? 'all' : 'part');
    const { reply } = this;
    // A refusal's status stands although its body could not be read.
    const reported = reply && reply.status >= 400 ? readError({}, reply.status) : undefined;
    const fault = reply && reported ? faultOf(reported, reply.headers) : NO_ANSWER;
    this.logFailure(status, cause);
    return {
      ending: this.ending(
        status,
        metered,
        NOTHING_READ,
        null,
        reported ? failureOf(reported, fault) : failure,
      ),
      ...(status === 'client_disconnected' ? ABANDONED : failedBy(fault)),
      conclude: () => this.whole(this.presenter.failed(execution, error, metered), metered),
    };
  }

  private explain(cause: unknown): Explanation {
    if (cause instanceof ConnectError) return notReached(cause);
    if (this.watch.revoked) return KEY_REVOKED;
    if (this.watch.overdue) return SERVER_STOPPED;
    if (this.watch.timedOut) return explained('timeout', 'timeout', 'did not finish in time');
    if (errorCode(cause) === 'UND_ERR_BODY_TIMEOUT')
      return explained('timeout', 'timeout', 'fell silent before its reply was complete');
    if (cause instanceof NotSent && !this.sink.gone.stopped) return notReached(cause);
    const status = this.sink.gone.stopped ? 'client_disconnected' : 'provider_error';
    return cause instanceof BadReply
      ? explained(status, 'bad_reply', cause.message)
      : explained(status, 'cut_short', 'stopped before its reply was complete');
  }

  /** Once there is a connection, only the cause's name is logged: its message could quote the reply. */
  private logFailure(status: ClosureStatus, cause: unknown): void {
    if (status === 'client_disconnected') return;
    const { id, provider } = this.exchange.execution.permit;
    const name = errorCode(cause) ?? (cause instanceof Error ? cause.name : 'no terminator');
    const reason = cause instanceof ConnectError ? cause.message : name;
    log.warn({ permit_id: id, provider, closure_status: status, reason }, 'a provider call failed');
  }

  private ending(
    status: ClosureStatus,
    { charge }: Metered,
    facts: ReplyFacts,
    providerDigest: string | null,
    failure: Failure | undefined,
  ): Ending {
    return {
      status,
      charge,
      statusCode: this.reply?.status ?? null,
      providerResponseId: facts.id && /^[!-~]{1,256}$/.test(facts.id) ? facts.id : null,
      providerDigest,
      clientDigest: null,
      startedAt: this.startedAt,
      respondedAt: this.reply ? new Date() : null,
      durationMs: Math.round(performance.now() - this.began),
      firstTokenMs: undefined,
      failure:
        FAILED_CLOSURES.includes(status) || (this.watch.revoked && status !== 'closed') ? failure : undefined,
    };
  }

  private whole(reply: Reply, { charge }: Metered, clientDigest = hash('sha256', reply.body)) {
    const { status, body } = reply;
    const headers = { ...reply.headers, ...governanceHeaders(this.exchange.execution, charge) };
    const deliver = () => this.sink.send({ status, headers, body });
    return { clientDigest: this.sink.gone.stopped ? null : clientDigest, deliver };
  }
}
