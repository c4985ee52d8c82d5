import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { canonicalJson, type JsonObject } from '#evidence';
import { judgeArguments, type Facts, type Verdict } from '#policy';
import type { CallOrigin } from '../calls/origin.js';
import type { Firewall } from '../firewall/firewall.js';
import type { ProjectConfig } from '../ledger/config.js';
import { ApiError, conflict } from '../platform/errors.js';
import { JsonDocument } from '../platform/http/json-document.js';
import { Firewalls, masksToolResults } from '../policies/firewalls.js';
import { rulesInForce } from '../policies/rules-in-force.js';
import { factsFor } from './facts.js';
import { argumentsOf, paramsOf, type ToolRequest } from './request.js';
import { ARGUMENTS, redacted, screened } from './screening.js';
import { Catalogue } from './servers/catalogue.js';
import type { ServerInForce } from './servers/server-in-force.js';

/** A request to an MCP server that is ready to be decided. */
export interface Inspected {
  config: ProjectConfig;
  request: ToolRequest;
  server: ServerInForce;
  /** Of a tool. */
  definition: JsonObject | undefined;
  priceMicros: number;
  facts: Facts;
  firewall: Firewall;
  /** A match in its result is masked, and does not withhold the whole. */
  masksResult: boolean;
  /** The `params` that it sends under a verdict. */
  params(verdict: Verdict): JsonDocument;
}

export const unknownServer = (slug: string) =>
  new ApiError(404, 'not_found', `This project has no MCP server called "${slug.slice(0, 100)}".`);

@Injectable()
export class Inspection {
  constructor(
    private readonly catalogue: Catalogue,
    private readonly firewalls: Firewalls,
  ) {}

  /** @param argumentsDigest from `checkedDigest` */
  async of(
    config: ProjectConfig,
    origin: CallOrigin,
    request: ToolRequest,
    argumentsDigest: string,
  ): Promise<Inspected> {
    const server = (await this.catalogue.serversOf(config)).get(request.server);
    if (!server) throw unknownServer(request.server);
    // A difference that it finds changes the configuration, and the call is then inspected again.
    await this.catalogue.readyForCall(server);
    const rules = await config.get(rulesInForce);
    const firewall = this.firewalls.under(rules);
    const given = argumentsOf(request);
    const { method, name } = request;
    const tool = method === 'tools/call' ? server.tools.get(name) : undefined;
    const pinned = method === 'prompts/get' ? server.prompts.get(name) : tool;

    const facts = (await factsFor(config, origin))(request);
    facts.attrs.arguments_digest = argumentsDigest;
    if (pinned) facts.attrs.definition_digest = pinned.digest;
    const withheld = pinned ? pinned.withheld : method !== 'resources/read' && 'unknown';
    if (withheld) facts.withheld = withheld;
    facts.firewall = screened(firewall, ARGUMENTS, given).found;
    // Exact, since calls that differ only in an id are the usual way to use a tool.
    if (rules.needs.similarityDigest)
      facts.similarity_digest = hash('sha256', JSON.stringify([server.slug, method, name, argumentsDigest]));
    const results = judgeArguments(rules, facts, given);
    if (results) facts.argument_results = results;

    const paramsUnder = ({ decision, redactions }: Verdict) => {
      const sent = redacted(ARGUMENTS, given, redactions);
      if (sent !== given && canonicalJson(judgeArguments(rules, facts, sent)) !== canonicalJson(results))
        throw conflict('A rule masks part of an argument that another rule reads. Leave that part out.');
      return JsonDocument.of(paramsOf(request, sent, decision === 'challenge'));
    };
    const made = new WeakMap<Verdict, JsonDocument>();
    return {
      config,
      request,
      server,
      definition: tool?.definition,
      priceMicros: tool?.priceMicros ?? 0,
      facts,
      firewall,
      masksResult: masksToolResults(rules, origin.key),
      params(verdict) {
        const params = made.get(verdict) ?? paramsUnder(verdict);
        made.set(verdict, params);
        return params;
      },
    };
  }
}
