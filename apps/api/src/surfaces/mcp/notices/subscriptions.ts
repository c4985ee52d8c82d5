import { Injectable } from '@nestjs/common';
import type { ServerCapabilities, SubscriptionFilter } from '@modelcontextprotocol/server';
import { z } from 'zod';
import { invalidRequest } from '../../../platform/errors.js';
import { parseUnstored } from '../../../platform/http/validation.js';
import { invalidParams } from '../../../tools/agent-replies.js';
import { Gateway } from '../../../tools/gateway.js';
import type { Answer } from '../../../tools/upstreams/upstream.js';
import { capabilitiesAt } from '../listings.js';
import { locateUri } from '../naming.js';
import { LOG_LEVELS, type Round } from '../rounds/round.js';
import { Mailbox } from '../state/mailbox.js';
import { Sessions, type Session } from '../state/sessions.js';
import type { Visit } from '../visit.js';
import type { Exchange } from '../wire/exchange.js';
import { CODES, RpcRefusal, badMessage } from '../wire/rpc-errors.js';
import { Listeners, type Listening } from './listeners.js';

const MAX_SUBSCRIPTIONS = 100;
const SUBSCRIPTION_ID = 'io.modelcontextprotocol/subscriptionId';

const uri = z.string().max(4096);
const flag = z.boolean().optional();
const listenParams = z.object({
  notifications: z.object({
    toolsListChanged: flag,
    promptsListChanged: flag,
    resourcesListChanged: flag,
    resourceSubscriptions: z.array(uri).max(MAX_SUBSCRIPTIONS).optional(),
  }),
});
const subscribeParams = z.object({ uri });
const levelParams = z.object({ level: z.enum(LOG_LEVELS) });

const EVERY_LIST = { toolsListChanged: true, promptsListChanged: true, resourcesListChanged: true };

function granted(
  asked: SubscriptionFilter,
  { tools, prompts, resources }: ServerCapabilities,
): SubscriptionFilter {
  return {
    toolsListChanged: (tools?.listChanged && asked.toolsListChanged) || undefined,
    promptsListChanged: (prompts?.listChanged && asked.promptsListChanged) || undefined,
    resourcesListChanged: (resources?.listChanged && asked.resourcesListChanged) || undefined,
    resourceSubscriptions: resources?.subscribe ? asked.resourceSubscriptions : undefined,
  };
}

function required(session: Session | undefined): Session {
  if (session) return session;
  throw badMessage(CODES.refused, 'This request needs the Mcp-Session-Id that initialize gave.');
}

function assertMayStream({ mayStream }: Exchange): void {
  if (!mayStream)
    throw new RpcRefusal(406, { code: CODES.refused, message: 'Accept: must include text/event-stream.' });
}

const ended = ({ over }: Listening) => new Promise<void>((resolve) => over.whenStopped(resolve));
const streamOf = (session: Session) => `${session.id}/stream`;

/** What a client asks to be told outside any call: a modern one in one request, and a legacy one in several. */
@Injectable()
export class Subscriptions {
  constructor(
    private readonly gateway: Gateway,
    private readonly listeners: Listeners,
    private readonly sessions: Sessions,
    private readonly mailbox: Mailbox,
  ) {}

  async listen({ visit, request, params, exchange }: Round): Promise<Answer> {
    const { notifications: asked } = parseUnstored(listenParams, params, ['params']);
    assertMayStream(exchange);
    const notifications = granted(asked, await this.capabilitiesFor(visit));
    const _meta = { [SUBSCRIPTION_ID]: request.id };
    let acknowledged = false;
    const tell = (method: string, told?: object) =>
      acknowledged && exchange.notify(method, { ...told, _meta });
    const listening = await this.listeners.open({ visit, filter: () => notifications, tell }, exchange.gone);
    acknowledged = true;
    tell('notifications/subscriptions/acknowledged', { notifications });
    await ended(listening);
    return { result: { _meta } };
  }

  /** A legacy client's GET. */
  async stream(visit: Visit, session: Session, exchange: Exchange): Promise<void> {
    const { key } = visit.origin;
    const capabilities = await this.capabilitiesFor(visit);
    assertMayStream(exchange);
    const filter = async () =>
      granted(
        { ...EVERY_LIST, resourceSubscriptions: await this.sessions.read(key, session, 'subscription') },
        capabilities,
      );
    const opening = this.listeners.open(
      { visit, filter, tell: exchange.notify.bind(exchange) },
      exchange.gone,
    );
    const close = this.mailbox.open(key, streamOf(session), 'unlikely', async () => (await opening).update());
    const listening = await opening;
    exchange.startStream();
    await ended(listening);
    close();
  }

  async subscribe({ visit, params, session: named }: Round, isWanted: boolean): Promise<Answer> {
    const { origin, endpoint } = visit;
    const [{ uri: asked }, session] = [parseUnstored(subscribeParams, params, ['params']), required(named)];
    if (isWanted) {
      const visible = await this.gateway.visibleTo(origin, endpoint.slug);
      const slug = locateUri(endpoint, asked, visible)?.slug;
      if (
        !visible.some(
          ({ server, resources }) =>
            server.slug === slug && resources && server.capabilities.resources?.subscribe,
        )
      )
        return invalidParams('params.uri: is not of a server whose resources this key can subscribe to.');
      const held = await this.sessions.read(origin.key, session, 'subscription');
      if (held.length >= MAX_SUBSCRIPTIONS && !held.includes(asked))
        throw invalidRequest(
          'params.uri',
          `would pass the limit of ${MAX_SUBSCRIPTIONS} subscriptions in a session`,
        );
    }
    await this.sessions.write(origin.key, session, 'subscription', asked, isWanted ? asked : undefined);
    await this.mailbox.send(origin.key, streamOf(session), null);
    return { result: {} };
  }

  async setLogLevel({ visit, params, session }: Round): Promise<Answer> {
    const { level } = parseUnstored(levelParams, params, ['params']);
    await this.sessions.write(visit.origin.key, required(session), 'log_level', '', level);
    return { result: {} };
  }

  private async capabilitiesFor({ origin, endpoint }: Visit): Promise<ServerCapabilities> {
    return capabilitiesAt(endpoint, await this.gateway.visibleTo(origin, endpoint.slug));
  }
}
