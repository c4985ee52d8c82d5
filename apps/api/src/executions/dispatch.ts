import { createHash, hash } from 'node:crypto';
import type { Dispatcher } from 'undici';
import type { ClosureStatus } from '#evidence';
import { inputTokens, NO_USAGE, type Usage } from '../budgets/prices.js';
import type { Permit } from '../permits/permit.js';
import type { Charge, Ending } from '../permits/settlements.js';
import { ConnectError, type Outbound } from '../platform/outbound/outbound.js';
import type { ReplyFacts } from '../providers/protocol.js';
import type { Credential } from '../providers/provider-keys.js';
import { parseReply } from '../providers/reply-fields.js';
import { SseSplitter } from '../providers/sse.js';
import type { Failure, GovernedCall, Presenter, Reply, ReplySink } from './governed-call.js';
import { CHARACTERS_PER_TOKEN, type Inspection } from './inspect.js';

const RELAYED_HEADERS = ['content-type', 'retry-after', 'retry-after-ms', 'x-request-id', 'x-should-retry'];
const NOTHING_READ: ReplyFacts = { id: null, usage: null, outputCharacters: 0 };

/** An allowed call, ready to be sent. */
export interface Permitted {
  call: GovernedCall;
  permit: Permit;
  inspection: Inspection;
  credential: Credential;
}

/** How the call ended, and the last step of its reply, which waits until that ending is recorded. */
export interface Dispatched {
  ending: Ending;
  finish(): void;
}

export function governanceHeaders({ id, verdict, provider, model }: Permit): Record<string, string> {
  return {
    'x-keel-permit-id': id,
    'x-keel-decision': verdict.decision,
    'x-keel-provider': provider,
    'x-keel-model': model.replace(/[^ -~]+/g, encodeURIComponent),
  };
}

function relayedHeaders({ headers }: Dispatcher.ResponseData): Record<string, string> {
  return Object.fromEntries(
    RELAYED_HEADERS.flatMap((name) => (typeof headers[name] === 'string' ? [[name, headers[name]]] : [])),
  );
}

/** One exchange with a provider: injects the key, relays the reply and hashes both directions. */
export class Dispatch {
  private readonly startedAt = new Date();
  private readonly timeout = new AbortController();
  private response: Dispatcher.ResponseData | undefined;

  constructor(
    private readonly permitted: Permitted,
    private readonly presenter: Presenter,
    private readonly sink: ReplySink,
  ) {}

  async run(outbound: Outbound, timeoutMs: number): Promise<Dispatched> {
    const { call, permit, inspection, credential } = this.permitted;
    const timer = setTimeout(() => this.timeout.abort(), timeoutMs);
    const signal = AbortSignal.any([this.timeout.signal, this.sink.gone]);
    try {
      const response = (this.response = await outbound.request(
        new URL(credential.baseUrl + call.protocol.path),
        {
          method: 'POST',
          headers: {
            'content-type': 'application/json',
            'accept-encoding': 'identity',
            ...call.provider.authenticate(credential.key),
          },
          body: inspection.body(permit.verdict),
          signal,
        },
      ));
      const streams =
        response.statusCode === 200 &&
        String(response.headers['content-type']).startsWith('text/event-stream');
      return await (streams ? this.relay(response, signal) : this.answer(response));
    } catch (error) {
      const { status, failure } = this.explain(error);
      const charge = this.charge(error instanceof ConnectError ? NO_USAGE : null, 0);
      return this.whole(
        this.presenter.failed(permit, charge, failure),
        this.ending(status, charge, NOTHING_READ, null),
      );
    } finally {
      clearTimeout(timer);
    }
  }

  private async answer(response: Dispatcher.ResponseData): Promise<Dispatched> {
    const { call, permit, credential } = this.permitted;
    const received = Buffer.from(await response.body.arrayBuffer());
    const succeeded = response.statusCode < 300;
    const facts = call.protocol.readReply(parseReply(received.toString()) ?? {});
    const charge = this.charge(succeeded ? facts.usage : NO_USAGE, facts.outputCharacters);
    // Providers quote a key that they refuse.
    const body = succeeded
      ? received
      : Buffer.from(received.toString().replaceAll(credential.key, '[redacted]'));
    const reply = this.presenter.answered(
      permit,
      charge,
      { status: response.statusCode, headers: relayedHeaders(response), body },
      facts.text,
    );
    return this.whole(
      reply,
      this.ending(succeeded ? 'closed' : 'provider_error', charge, facts, hash('sha256', received)),
    );
  }

  private async relay(response: Dispatcher.ResponseData, signal: AbortSignal): Promise<Dispatched> {
    const { call, permit } = this.permitted;
    const reader = call.protocol.readStream(call.payload);
    const splitter = new SseSplitter();
    const [received, handed] = [createHash('sha256'), createHash('sha256')];
    this.sink.startStream(200, { ...relayedHeaders(response), ...governanceHeaders(permit) });
    let interruption: unknown;
    try {
      for await (const chunk of response.body as AsyncIterable<Buffer>) {
        received.update(chunk);
        const bytes = Buffer.concat(
          splitter.push(chunk).flatMap((frame) => (reader.read(frame) ? frame.bytes : [])),
        );
        handed.update(bytes);
        await this.sink.write(bytes, signal);
      }
    } catch (error) {
      interruption = error;
    }
    const { status, failure } = this.explain(interruption);
    // Official clients take a stream that simply stops for a whole answer.
    const last =
      reader.state === 'open' && !this.sink.gone.aborted
        ? Buffer.from(call.protocol.errorFrame(failure.code, failure.message))
        : undefined;
    if (last) handed.update(last);
    const closure = ({ complete: 'closed', failed: 'provider_error', open: status } as const)[reader.state];
    const ending = this.ending(
      closure,
      this.charge(reader.usage, reader.outputCharacters),
      reader,
      received.digest('hex'),
    );
    return {
      ending: { ...ending, clientDigest: handed.digest('hex') },
      finish: () => this.sink.endStream(last),
    };
  }

  private explain(error: unknown): { status: ClosureStatus; failure: Failure } {
    const upstream = (status: number, message: string) => ({ status, code: 'upstream_error', message });
    if (error instanceof ConnectError)
      return {
        status: 'dispatch_error',
        failure: upstream(502, `The provider was not reached: ${error.message}.`),
      };
    if (this.timeout.signal.aborted)
      return { status: 'timeout', failure: upstream(504, 'The provider did not finish in time.') };
    return {
      status: this.sink.gone.aborted ? 'client_disconnected' : 'provider_error',
      failure: upstream(502, 'The provider stopped before its reply was complete.'),
    };
  }

  /** Prices the reported usage, or else an estimate from the request and what was generated. */
  private charge(reported: Usage | null, outputCharacters: number): Charge {
    const { price, request } = this.permitted.inspection;
    const usage = reported ?? {
      ...NO_USAGE,
      input: request.facts.attrs.estimated_input_tokens,
      output: Math.ceil(outputCharacters / CHARACTERS_PER_TOKEN),
    };
    return {
      inputTokens: inputTokens(usage),
      outputTokens: usage.output,
      costMicros: price?.cost(usage) ?? null,
      estimated: !reported,
    };
  }

  private ending(
    status: ClosureStatus,
    charge: Charge,
    facts: ReplyFacts,
    providerDigest: string | null,
  ): Ending {
    return {
      status,
      charge,
      statusCode: this.response?.statusCode ?? null,
      providerResponseId: facts.id && /^[!-~]{1,256}$/.test(facts.id) ? facts.id : null,
      providerDigest,
      clientDigest: null,
      startedAt: this.startedAt,
      respondedAt: this.response ? new Date() : null,
    };
  }

  private whole(reply: Reply, ending: Ending): Dispatched {
    const headers = { ...reply.headers, ...governanceHeaders(this.permitted.permit) };
    return {
      ending: {
        ...ending,
        clientDigest: ending.status === 'client_disconnected' ? null : hash('sha256', reply.body),
      },
      finish: () => this.sink.send({ ...reply, headers }),
    };
  }
}
