import { Injectable } from '@nestjs/common';
import type { ServerCapabilities } from '@modelcontextprotocol/server';
import { z } from 'zod';
import { isJsonObject, type JsonObject } from '#evidence';
import { invalidRequest } from '../../platform/errors.js';
import { parseUnstored } from '../../platform/http/validation.js';
import { invalidParams } from '../../tools/agent-replies.js';
import { Gateway } from '../../tools/gateway.js';
import type { Answer } from '../../tools/upstreams/upstream.js';
import type { VisibleServer } from '../../tools/visibility.js';
import { locateName, locateUri, shownName, withShownUris } from './naming.js';
import type { Round } from './rounds/round.js';
import { anObject } from './schemas.js';
import { SEARCH_INSTRUCTIONS, SEARCH_TOOLS } from './search-tools.js';
import type { Endpoint, Visit } from './visit.js';
import type { Introduction } from './wire/protocol.js';

const pageParams = z.object({ cursor: z.string().optional() });
/** By slug, for each server that has another page. */
const sharedCursor = z.record(z.string(), z.string());
const completionParams = z.object({
  ref: z.discriminatedUnion('type', [
    z.looseObject({ type: z.literal('ref/prompt'), name: z.string() }),
    z.looseObject({ type: z.literal('ref/resource'), uri: z.string() }),
  ]),
  argument: anObject,
  context: anObject.optional(),
});

/** Keel's own lists change with its rules, whatever a server says of itself. `/mcp` offers what a later server may have. */
export function capabilitiesAt({ kind }: Endpoint, [visible]: VisibleServer[]): ServerCapabilities {
  if (kind === 'search') return { tools: {}, logging: {} };
  const its = kind === 'server' ? visible?.server.capabilities : undefined;
  const all: ServerCapabilities = {
    tools: { listChanged: true },
    prompts: { listChanged: true },
    resources: { listChanged: true, subscribe: !its || Boolean(its.resources?.subscribe) },
    completions: {},
    logging: {},
  };
  return Object.fromEntries(Object.entries(all).filter(([name]) => !its || name in its));
}

function instructionsAt({ kind }: Endpoint, visible: VisibleServer[]): string | undefined {
  if (kind === 'search') return SEARCH_INSTRUCTIONS;
  return visible
    .filter(
      ({ server, tools, prompts, resources }) => server.instructions && (resources || tools[0] || prompts[0]),
    )
    .map(({ server: { slug, instructions } }) =>
      kind === 'server' ? instructions : `# ${slug} (its tools begin with ${slug}__)\n\n${instructions}`,
    )
    .join('\n\n');
}

function readCursor(cursor: string): Map<string, string> {
  try {
    return new Map(
      Object.entries(sharedCursor.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()))),
    );
  } catch {
    throw invalidRequest('params.cursor', 'is not one that this endpoint gave');
  }
}

/** The requests that only look, and so take no permit. */
@Injectable()
export class Listings {
  constructor(private readonly gateway: Gateway) {}

  async introduce({ origin, endpoint }: Visit): Promise<{ introduction: Introduction }> {
    const visible = await this.gateway.visibleTo(origin, endpoint.slug);
    return {
      introduction: {
        capabilities: capabilitiesAt(endpoint, visible),
        instructions: instructionsAt(endpoint, visible),
      },
    };
  }

  /** From the pinned definitions, in one page. */
  async pinned({ origin, endpoint }: Visit, list: 'tools' | 'prompts'): Promise<Answer> {
    if (endpoint.kind === 'search') return { result: { tools: SEARCH_TOOLS } };
    const visible = await this.gateway.visibleTo(origin, endpoint.slug);
    const definitions = visible.flatMap(({ server, [list]: usable }) =>
      usable.map((definition) => ({
        ...definition,
        name: shownName(endpoint, server.slug, definition.name),
      })),
    );
    return { result: { [list]: definitions } };
  }

  /** A page from each server that has one. A server that fails is left out, unless it is the only one asked for. */
  async resources(
    { visit, request, params, exchange }: Round,
    list: 'resources' | 'resourceTemplates',
  ): Promise<Answer> {
    const { origin, endpoint } = visit;
    const { cursor } = parseUnstored(pageParams, params, ['params']);
    const pageOf = (slug: string, at: string | undefined) =>
      this.gateway.relay(origin, slug, request.method, at === undefined ? {} : { cursor: at }, exchange.gone);
    const visible = await this.gateway.visibleTo(origin, endpoint.slug);
    const slugs = visible.flatMap(({ server, resources }) => (resources ? server.slug : []));
    if (endpoint.kind === 'server' && slugs.length > 0) return pageOf(endpoint.slug, cursor);

    const cursors = cursor === undefined ? undefined : readCursor(cursor);
    const pages = await Promise.all(
      slugs
        .filter((slug) => cursors?.has(slug) ?? true)
        .map(async (slug): Promise<[string, JsonObject]> => {
          const answer = await pageOf(slug, cursors?.get(slug));
          return [slug, 'result' in answer ? withShownUris(endpoint, slug, answer.result) : {}];
        }),
    );
    const items = pages.flatMap(([, { [list]: page }]) =>
      Array.isArray(page) ? page.filter(isJsonObject) : [],
    );
    const next = pages.flatMap(([slug, { nextCursor }]) =>
      typeof nextCursor === 'string' ? [[slug, nextCursor]] : [],
    );
    const nextCursor = next[0] && Buffer.from(JSON.stringify(Object.fromEntries(next))).toString('base64url');
    return { result: { [list]: items, nextCursor } };
  }

  async complete({ visit, request, params, exchange }: Round): Promise<Answer> {
    const { origin, endpoint } = visit;
    const { ref, ...rest } = parseUnstored(completionParams, params, ['params']);
    const visible = await this.gateway.visibleTo(origin, endpoint.slug);
    const isPrompt = ref.type === 'ref/prompt';
    const found = isPrompt ? locateName(endpoint, ref.name) : locateUri(endpoint, ref.uri, visible);
    const server = visible.find((each) => each.server.slug === found?.slug)?.server;
    if (!found || !server) return invalidParams('params.ref: names nothing that this endpoint lists.');
    if (!server.capabilities.completions) return { result: { completion: { values: [] } } };
    const asked = { ...rest, ref: { ...ref, [isPrompt ? 'name' : 'uri']: found.name } };
    return this.gateway.relay(origin, found.slug, request.method, asked, exchange.gone);
  }
}
