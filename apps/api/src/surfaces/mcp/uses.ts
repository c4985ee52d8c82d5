import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { Admission } from '../../calls/admission.js';
import { Ledger } from '../../ledger/ledger.js';
import { parseUnstored } from '../../platform/http/validation.js';
import { Gateway } from '../../tools/gateway.js';
import type { ToolRequest } from '../../tools/request.js';
import { Catalogue } from '../../tools/servers/catalogue.js';
import type { ServerInForce } from '../../tools/servers/server-in-force.js';
import type { Answer } from '../../tools/upstreams/upstream.js';
import { locateName, locateUri, withShownUris } from './naming.js';
import { LegacyCalls } from './rounds/legacy-calls.js';
import { ModernCalls } from './rounds/modern-calls.js';
import type { Round, Start } from './rounds/round.js';
import { anObject } from './schemas.js';
import { BAD_SEARCH, executeArguments, searchArguments, searchResult } from './search-tools.js';
import type { Visit } from './visit.js';
import { argumentMismatch } from './wire/headers.js';
import { CODES, RpcRefusal } from './wire/rpc-errors.js';

const namedParams = z.object({ name: z.string(), arguments: anObject.nullish() });
const readParams = z.object({ uri: z.string() });

/** An answer, with the pinned schema of the tool's output if it has one. A cancelled call has none. */
export type Used = (Answer & { outputSchema?: Record<string, unknown> }) | undefined;

/** The requests that take a permit: a call of a tool, and a read of a prompt or a resource. */
@Injectable()
export class Uses {
  constructor(
    private readonly gateway: Gateway,
    private readonly admission: Admission,
    private readonly ledger: Ledger,
    private readonly catalogue: Catalogue,
    private readonly legacy: LegacyCalls,
    private readonly modern: ModernCalls,
  ) {}

  async named(round: Round, method: 'tools/call' | 'prompts/get'): Promise<Used> {
    const { endpoint } = round.visit;
    const { name, arguments: given } = parseUnstored(namedParams, round.params, ['params']);
    if (endpoint.kind === 'search') return this.searchTool(round, name, given);
    const found = locateName(endpoint, name);
    if (!found) throw unknownName(CODES.invalidParams, name);
    return this.make(round, { server: found.slug, method, name: found.name, arguments: given ?? undefined });
  }

  async read(round: Round): Promise<Used> {
    const { endpoint, origin } = round.visit;
    const { uri } = parseUnstored(readParams, round.params, ['params']);
    const found = locateUri(endpoint, uri) ?? locateUri(endpoint, uri, await this.gateway.visibleTo(origin));
    if (found) return this.make(round, { server: found.slug, method: 'resources/read', name: found.name });
    const message = 'params.uri: names no server. Here a URI is keel://<server>/<its own URI>.';
    return { error: { code: CODES.invalidParams, message, data: { uri } } };
  }

  private async searchTool(round: Round, tool: string, given: unknown): Promise<Used> {
    const { endpoint, origin } = round.visit;
    if (tool === 'search') {
      const { data } = searchArguments.safeParse(given);
      if (data) return { result: searchResult(await this.gateway.search(origin, data.keywords)) };
      await this.admission.assertKeyInForce(origin);
      return { result: { ...BAD_SEARCH } };
    }
    if (tool !== 'execute') {
      const message = 'This endpoint has only the tools search and execute.';
      throw new RpcRefusal(200, { code: CODES.unknownMethod, message });
    }
    const { name, arguments: passed } = parseUnstored(executeArguments, given ?? {}, ['params', 'arguments']);
    const found = locateName(endpoint, name);
    if (!found) throw unknownName(CODES.unknownMethod, name);
    const call = { server: found.slug, method: 'tools/call', name: found.name, arguments: passed } as const;
    const answer = await this.run(round, call);
    if (!answer || 'result' in answer || (await this.serverOf(round.visit, call))?.tools.has(call.name))
      return answer;
    return { error: { ...answer.error, code: CODES.unknownMethod } };
  }

  private async make(round: Round, call: ToolRequest): Promise<Used> {
    const toolOf = (server?: ServerInForce) =>
      call.method === 'tools/call' ? server?.tools.get(call.name)?.definition : undefined;
    const mismatchWith = (tool?: { inputSchema: unknown }) =>
      argumentMismatch(round.headers, tool?.inputSchema, call.arguments, round.modernVersion !== undefined);
    let server = await this.serverOf(round.visit, call);
    if (!server || mismatchWith(toolOf(server))) {
      // This replica's copy may be out of date.
      await this.admission.assertKeyInForce(round.visit.origin);
      server = await this.serverOf(round.visit, call);
      const mismatch = mismatchWith(toolOf(server));
      if (mismatch) throw mismatch;
    }
    const answer = await this.run(round, call);
    if (!answer || 'error' in answer) return answer;
    // The links of a server that has no resources are for the client to follow elsewhere.
    const result = server?.capabilities.resources
      ? withShownUris(round.visit.endpoint, call.server, answer.result)
      : answer.result;
    return { result, outputSchema: toolOf(server)?.outputSchema };
  }

  private run(round: Round, call: ToolRequest): Promise<Answer | undefined> {
    const start: Start = (peer, gone) => this.gateway.call(round.visit.origin, call, peer, gone);
    return round.modernVersion ? this.modern.run(round, call, start) : this.legacy.run(round, start);
  }

  /** As this replica last knew it, which takes no query. */
  private serverOf({ origin }: Visit, call: ToolRequest): Promise<ServerInForce | undefined> {
    return this.ledger.withConfig(origin.key.project_id, async (config) =>
      (await this.catalogue.serversOf(config)).get(call.server),
    );
  }
}

function unknownName(code: number, name: string): RpcRefusal {
  return new RpcRefusal(200, {
    code,
    message: `"${name.slice(0, 200)}" names no server. Here a name is <server>__<name>.`,
  });
}
