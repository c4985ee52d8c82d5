import { Inject, Injectable } from '@nestjs/common';
import { toolDemand } from '#policy';
import type { Attempt, Call } from '../calls/call.js';
import type { CallOrigin } from '../calls/origin.js';
import type { ProjectConfig } from '../ledger/config.js';
import type { Permit } from '../permits/permit.js';
import { ApiError } from '../platform/errors.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { capturable } from './captured-call.js';
import { Inspection, type Inspected } from './inspection.js';
import type { Peer } from './peer.js';
import type { ToolPresenter } from './presenter.js';
import { checkedDigest, type ToolRequest } from './request.js';
import { Catalogue } from './servers/catalogue.js';
import { ToolDispatch } from './tool-dispatch.js';
import { Upstreams } from './upstreams/upstreams.js';

/** An approval is of the tool that its reviewer knew, at the price that was held. */
function assertAsReviewed({ facts, priceMicros }: Inspected, { signed }: Permit): void {
  const reviewed = signed.resource_attributes_json;
  const isSame =
    !facts.withheld &&
    !facts.firewall?.blocked &&
    facts.attrs.definition_digest === reviewed.facts.attrs.definition_digest &&
    priceMicros === (reviewed.demand.unit_cost_micros ?? 0);
  if (!isSame)
    throw new ApiError(
      409,
      'approval_mismatch',
      'The tool, its price or the firewall has changed since the permit was given. Make a new call.',
    );
}

/** The kind of call that uses a tool, a prompt or a resource of an MCP server. */
@Injectable()
export class ToolCalls {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly inspection: Inspection,
    private readonly catalogue: Catalogue,
    private readonly upstreams: Upstreams,
  ) {}

  /** A request as the path takes it, with its replies in a surface's words. Throws a 4xx for one that is malformed or too large. */
  of(origin: CallOrigin, surface: string, request: ToolRequest, presenter: ToolPresenter, peer?: Peer): Call {
    const argumentsDigest = checkedDigest(request);
    const inspect = (config: ProjectConfig) => this.inspection.of(config, origin, request, argumentsDigest);
    const attempt = (inspected: Inspected): Attempt => ({
      config: inspected.config,
      facts: inspected.facts,
      demand: toolDemand(inspected.priceMicros),
      routing: null,
      seconds: this.settings.KEEL_MCP_TIMEOUT_SECONDS,
      digest: (verdict) => inspected.params(verdict).digest,
      copy(verdict) {
        const { text, digest } = inspected.params(verdict);
        return { protocol: `mcp.${request.method}`, body: text, files: [], final_request_hash: digest };
      },
      refusal: (permit) => presenter.refused(permit),
      dispatch: async (permit, line) => {
        const outcome = await new ToolDispatch(this.upstreams, inspected, permit, presenter, line).run(peer);
        if (outcome.healthy === false) this.catalogue.callFailed(inspected.server);
        return outcome;
      },
      capturable: () => capturable(origin, inspected, this.upstreams.scrubberOf(inspected.server)),
    });
    return {
      origin,
      surface,
      streams: false,
      inspect: (config) => inspect(config).then(attempt),
      async recall(config, permit) {
        const inspected = await inspect(config);
        assertAsReviewed(inspected, permit);
        return attempt(inspected);
      },
    };
  }
}
