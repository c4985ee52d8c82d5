import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { JsonObject } from '#evidence';
import { Calls } from '../calls/calls.js';
import { CollectingSink } from '../calls/collecting-sink.js';
import { Freshness } from '../calls/freshness.js';
import type { CallOrigin } from '../calls/origin.js';
import type { Reply } from '../calls/reply.js';
import type { Permit } from '../permits/permit.js';
import { isRefusal } from '../platform/errors.js';
import { Shutdown } from '../platform/shutdown.js';
import type { StopSignal } from '../platform/stop.js';
import { invalidParams, notMade, refusal, waitingFor } from './agent-replies.js';
import { writeJson } from './long-integers.js';
import type { Peer } from './peer.js';
import type { ToolPresenter } from './presenter.js';
import { relayed } from './relay.js';
import { inOrder, type ToolRequest } from './request.js';
import { ToolSearch, type Hit } from './search.js';
import { ToolCalls } from './tool-calls.js';
import type { Answer } from './upstreams/upstream.js';
import { Upstreams } from './upstreams/upstreams.js';
import { Visibility, visiblePart, type VisibleServer } from './visibility.js';

const SURFACE = 'mcp';
/** Progress must only rise, so the wait for a reviewer takes steps too small to pass the tool's first. */
const WAITING_STEP = 1e-6;

/** Equal for a repeat of a request by the same key, on any endpoint and with its arguments in any order. */
function fingerprintOf(
  origin: CallOrigin,
  { server, method, name, arguments: given = {} }: ToolRequest,
): string {
  const { key, subject, context, budgetEnvelopeId, parentPermitId } = origin;
  const sorted = inOrder(given);
  return hash(
    'sha256',
    JSON.stringify([
      key.id,
      subject,
      context,
      budgetEnvelopeId,
      parentPermitId,
      server,
      method,
      name,
      sorted,
    ]),
  );
}

/** A peer, and the function that tells it that its call still awaits review. */
function patient(peer: Peer): [Peer, (permit: Permit) => void] {
  const { progress: report } = peer;
  if (!report) return [peer, () => {}];
  let waited = 0;
  const progress: Peer['progress'] = (step) =>
    report(waited > 0 && step.progress <= waited ? { ...step, progress: (waited += WAITING_STEP) } : step);
  return [
    { ...peer, progress },
    (permit) => report({ progress: (waited += WAITING_STEP), message: waitingFor(permit) }),
  ];
}

/** What an agent's MCP client can do through Keel, in no era's words. Each method throws a 401 for a key that is not in force. */
@Injectable()
export class Gateway {
  private readonly index = new ToolSearch();

  constructor(
    private readonly calls: Calls,
    private readonly toolCalls: ToolCalls,
    private readonly freshness: Freshness,
    private readonly visibility: Visibility,
    private readonly upstreams: Upstreams,
    private readonly shutdown: Shutdown,
  ) {}

  /** Every server, or the one that `slug` names, with only what the caller may use. */
  async visibleTo(origin: CallOrigin, slug?: string): Promise<VisibleServer[]> {
    const view = await this.visibility.of(origin, slug);
    const wanted = [...view.servers.values()].filter((server) => (slug ?? server.slug) === server.slug);
    return wanted.map((server) => visiblePart(view, server));
  }

  async search(origin: CallOrigin, keywords: readonly string[]): Promise<Hit[]> {
    const { servers, mayUse } = await this.visibility.of(origin);
    return this.index.find(servers, keywords, (server, name) =>
      mayUse({ server, method: 'tools/call', name }),
    );
  }

  /** Takes a request down the one path. A tool call that is denied, or fails, gives a result that says so. */
  async call(caller: CallOrigin, request: ToolRequest, peer: Peer, gone: StopSignal): Promise<Answer> {
    // A client sends the same headers with every request, so these two cannot be meant for this one.
    const origin = {
      ...caller,
      approvedPermitId: undefined,
      idempotencyKey: undefined,
      fingerprint: fingerprintOf(caller, request),
    };
    let answer = notMade(request, 'The call was cancelled.', { reason_code: 'cancelled' });
    const replyOf = (worded: Answer): Reply => ({
      status: 200,
      headers: { 'content-type': 'application/json' },
      body: Buffer.from(writeJson((answer = worded))),
    });
    const presenter: ToolPresenter = {
      refused: (permit) => replyOf(refusal(request, permit)),
      answered: (_permit, received) => replyOf(received),
      failed: ({ id }, { code, message }) =>
        replyOf(notMade(request, message, { reason_code: code, permit_id: id })),
    };
    try {
      await this.freshness.check(origin);
      const [patientPeer, whileReviewed] = patient(peer);
      const call = { ...this.toolCalls.of(origin, SURFACE, request, presenter, patientPeer), whileReviewed };
      await this.shutdown.waitFor(this.calls.run(call, new CollectingSink(gone)));
      return answer;
    } catch (error) {
      if (!isRefusal(error) || error.status === 401) throw error;
      const why = { reason_code: error.code };
      if (error.status === 400 || error.status === 404) return invalidParams(error.message, why);
      const isTwin = error.code === 'approval_used';
      return notMade(
        request,
        isTwin
          ? 'An identical call was waiting for the same approval, and it has run. This one did not.'
          : error.message,
        why,
      );
    }
  }

  /** A request that uses nothing, and so takes no permit: a list of resources or of their templates, or a completion. */
  async relay(
    origin: CallOrigin,
    slug: string,
    method: string,
    params: JsonObject,
    gone: StopSignal,
  ): Promise<Answer> {
    return relayed(this.upstreams, await this.visibility.of(origin, slug), { slug, method, params }, gone);
  }
}
