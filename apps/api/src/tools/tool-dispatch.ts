import { hash } from 'node:crypto';
import type { ClosureStatus, JsonObject } from '#evidence';
import type { Line, Outcome } from '../calls/call.js';
import type { Reply } from '../calls/reply.js';
import type { Failure } from '../permits/failures.js';
import type { Permit } from '../permits/permit.js';
import type { Ending } from '../permits/settlements.js';
import { errorCode } from '../platform/errors.js';
import { log } from '../platform/log.js';
import { withMaskNotice } from './agent-replies.js';
import { guarded } from './guarded-peer.js';
import type { Inspected } from './inspection.js';
import { writeJson } from './long-integers.js';
import type { Peer } from './peer.js';
import type { Problem, ToolPresenter } from './presenter.js';
import { RESULT, foundAnything, redacted, screened } from './screening.js';
import { NoAnswer, type Answer } from './upstreams/upstream.js';
import type { Upstreams } from './upstreams/upstreams.js';

/** JSON-RPC's codes for a request that was refused before it could run. */
const NOT_RUN = new Set([-32_700, -32_600, -32_601, -32_602]);

const MAY_HAVE_RUN = 'The call may have run, so check its effect before repeating it.';

interface Explanation extends Pick<Problem, 'status' | 'code'> {
  closure: ClosureStatus;
  failure: Failure | undefined;
  /** Completes "The MCP server …". */
  problem: string;
}

function failureIn(answer: Answer): Failure | undefined {
  if ('error' in answer)
    return { cause: NOT_RUN.has(answer.error.code) ? 'request_refused' : 'provider_error' };
  return answer.result.isError === true ? { cause: 'tool_error' } : undefined;
}

/** One allowed request to an MCP server: sends it, screens its answer and charges its price. */
export class ToolDispatch {
  private readonly startedAt = new Date();
  private readonly began = performance.now();
  /** The server has put a question, so the tool has begun whatever its error says. */
  private asked = false;

  constructor(
    private readonly upstreams: Upstreams,
    private readonly inspected: Inspected,
    private readonly permit: Permit,
    private readonly presenter: ToolPresenter,
    private readonly line: Line,
  ) {}

  async run(peer: Peer | undefined): Promise<Outcome> {
    const { upstreams, inspected, permit } = this;
    const { server, request, definition, firewall } = inspected;
    const { sink, watch } = this.line;
    const withdraw = sink.gone.whenStopped(watch.stop);
    if (watch.stopped) return this.unanswered(undefined, false);
    try {
      const terms = {
        stop: watch,
        definition,
        peer: peer && guarded(this.noting(peer), upstreams.scrubberOf(server), firewall),
      };
      const { value: params } = inspected.params(permit.verdict);
      return this.answered(await upstreams.request(server, request.method, params, terms));
    } catch (error) {
      return this.unanswered(error, !(error instanceof NoAnswer) || error.mayHaveRun);
    } finally {
      withdraw();
    }
  }

  private noting({ ask, ...peer }: Peer): Peer {
    if (!ask) return peer;
    return {
      ...peer,
      ask: (requests) => {
        this.asked = true;
        return ask(requests);
      },
    };
  }

  private answered(received: Answer): Outcome {
    const { inspected, permit, presenter, line } = this;
    const text = writeJson(received);
    line.copyReply?.({ 'content-type': 'application/json' }).add(Buffer.from(text));
    const scrubbed = this.upstreams.scrubberOf(inspected.server).json(received);
    const part: JsonObject = 'error' in scrubbed ? { ...scrubbed.error } : scrubbed.result;
    const { found, value } = screened(inspected.firewall, RESULT, part, inspected.masksResult);
    const reported = failureIn(received);
    const match = `${found.rule_id} matched in ${found.field}`;
    const failure: Failure | undefined = found.blocked
      ? { cause: 'result_blocked', problem: `sent a result that the firewall withheld: ${match}` }
      : reported;
    const status = failure ? 'provider_error' : line.sink.gone.stopped ? 'client_disconnected' : 'closed';
    const cost = reported?.cause === 'request_refused' && !this.asked ? 0 : inspected.priceMicros;
    const ending = this.ending(status, cost, failure, hash('sha256', text));
    if (foundAnything(found)) ending.firewall = found;
    if (found.blocked) {
      const message = `The call ran, but Keel's firewall withheld its result: ${match}. Repeating it will not help. Ask for less, or tell the user, who can have such matches masked instead.`;
      const problem = { status: 403, code: 'prompt_firewall_blocked', message, mayHaveRun: true };
      return this.outcome(ending, true, () => presenter.failed(permit, problem, cost));
    }
    const masked = redacted(RESULT, value, permit.verdict.redactions);
    const shown = masked === part ? part : withMaskNotice(masked);
    const answer = 'error' in scrubbed ? { error: { ...scrubbed.error, ...shown } } : { result: shown };
    return this.outcome(ending, true, () => presenter.answered(permit, answer, cost));
  }

  /** A call that may have run is charged, as an estimate. */
  private unanswered(error: unknown, mayHaveRun: boolean): Outcome {
    const { inspected, permit } = this;
    const { closure, failure, problem, status, code } = this.explain(error, mayHaveRun);
    const cost = mayHaveRun ? inspected.priceMicros : 0;
    const ending = this.ending(closure, cost, failure, null);
    ending.charge.estimated = cost > 0;
    const left = closure === 'client_disconnected';
    if (!left) {
      // Only the name of an unforeseen error, since its message could quote the call.
      const reason =
        error instanceof Error && !(error instanceof NoAnswer) ? (errorCode(error) ?? error.name) : problem;
      log.warn({ permit_id: permit.id, server: inspected.server.slug, reason }, 'an MCP call failed');
    }
    const message = `The MCP server ${inspected.server.slug} ${problem}. ${mayHaveRun ? MAY_HAVE_RUN : 'The call did not run.'}`;
    return this.outcome(ending, left ? undefined : false, () =>
      this.presenter.failed(permit, { status, code, message, mayHaveRun }, cost),
    );
  }

  private explain(error: unknown, mayHaveRun: boolean): Explanation {
    const { watch, sink } = this.line;
    const as = (
      closure: ClosureStatus,
      cause: Failure['cause'],
      problem: string,
      status = 502,
      code = 'upstream_error',
    ) => ({
      closure,
      failure: { cause, problem },
      problem,
      status,
      code,
    });
    if (watch.revoked)
      return as(
        'client_disconnected',
        'key_revoked',
        "had not finished when the caller's key was revoked",
        401,
        'unauthorized',
      );
    if (watch.overdue)
      return as(
        'timeout',
        'server_stopped',
        'had not finished when the Keel server stopped',
        503,
        'service_unavailable',
      );
    if (watch.timedOut) return as('timeout', 'timeout', 'did not finish in time', 504);
    if (sink.gone.stopped)
      return { ...as('client_disconnected', 'cut_short', 'was told to cancel'), failure: undefined };
    if (error instanceof NoAnswer)
      return as(mayHaveRun ? 'provider_error' : 'dispatch_error', error.failure, error.message);
    return as('provider_error', 'bad_reply', 'sent a reply that Keel cannot read');
  }

  private ending(
    status: ClosureStatus,
    costMicros: number,
    failure: Failure | undefined,
    providerDigest: string | null,
  ): Ending {
    return {
      status,
      charge: { inputTokens: 0, outputTokens: 0, costMicros, estimated: false },
      statusCode: null,
      providerResponseId: null,
      providerDigest,
      clientDigest: null,
      startedAt: this.startedAt,
      respondedAt: providerDigest === null ? null : new Date(),
      durationMs: Math.round(performance.now() - this.began),
      failure,
    };
  }

  private outcome(ending: Ending, healthy: boolean | undefined, word: () => Reply): Outcome {
    const { sink } = this.line;
    const conclude = () => {
      const reply = word();
      return {
        clientDigest: sink.gone.stopped ? null : hash('sha256', reply.body),
        deliver: () => sink.send(reply),
      };
    };
    return { ending, healthy, conclude };
  }
}
