import { Injectable } from '@nestjs/common';
import type { Prompt, Tool } from '@modelcontextprotocol/client';
import { isForbidden } from '#policy';
import { Admission } from '../calls/admission.js';
import type { CallOrigin } from '../calls/origin.js';
import type { Firewall } from '../firewall/firewall.js';
import { keyById, limitsOf, rootOf } from '../identity/key.js';
import { Ledger } from '../ledger/ledger.js';
import { Firewalls } from '../policies/firewalls.js';
import { rulesInForce } from '../policies/rules-in-force.js';
import { factsFor } from './facts.js';
import { unknownServer } from './inspection.js';
import type { ToolRequest } from './request.js';
import { Catalogue } from './servers/catalogue.js';
import type { Pinned, ServerInForce } from './servers/server-in-force.js';

/** A project's servers, and what one caller may ask of them. */
export interface View {
  servers: ReadonlyMap<string, ServerInForce>;
  firewall: Firewall;
  /** False if the rules deny it whatever its arguments. */
  mayUse: (request: Omit<ToolRequest, 'arguments'>) => boolean;
}

/** A server with only what one caller may use. */
export interface VisibleServer {
  server: ServerInForce;
  tools: Tool[];
  prompts: Prompt[];
  resources: boolean;
}

export function visiblePart({ mayUse }: View, server: ServerInForce): VisibleServer {
  const usable = <Definition>(
    method: ToolRequest['method'],
    pinned: ReadonlyMap<string, Pinned<Definition>>,
  ) =>
    [...pinned].flatMap(([name, { definition, withheld }]) =>
      !withheld && mayUse({ server: server.slug, method, name }) ? [definition] : [],
    );
  return {
    server,
    tools: usable('tools/call', server.tools),
    prompts: usable('prompts/get', server.prompts),
    resources:
      Boolean(server.capabilities.resources) &&
      mayUse({ server: server.slug, method: 'resources/read', name: '' }),
  };
}

@Injectable()
export class Visibility {
  constructor(
    private readonly ledger: Ledger,
    private readonly admission: Admission,
    private readonly catalogue: Catalogue,
    private readonly firewalls: Firewalls,
  ) {}

  /** Throws a 401 for a key that is not in force, and a 404 for a `slug` that names no server. */
  async of(origin: CallOrigin, slug?: string): Promise<View> {
    const view = await this.current(origin, slug);
    const wanted = [...view.servers.values()].filter((server) => (slug ?? server.slug) === server.slug);
    const comparisons = wanted.flatMap((server) => this.catalogue.upToDate(server) ?? []);
    if (comparisons.length === 0) return view;
    await Promise.all(comparisons);
    return this.current(origin, slug);
  }

  private async current(origin: CallOrigin, slug: string | undefined): Promise<View> {
    // It also brings this replica's configuration up to date.
    await this.admission.assertKeyInForce(origin);
    return this.ledger.withConfig(origin.key.project_id, async (config) => {
      const servers = await this.catalogue.serversOf(config);
      if (slug !== undefined && !servers.has(slug)) throw unknownServer(slug);
      const [rules, factsOf] = [await config.get(rulesInForce), await factsFor(config, origin)];
      const key_limits = limitsOf(await config.get(keyById, rootOf(origin.key)));
      return {
        servers,
        firewall: this.firewalls.under(rules),
        mayUse: (request) => !isForbidden(rules, { facts: factsOf(request), key_limits }),
      };
    });
  }
}
