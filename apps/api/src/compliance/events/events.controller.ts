import { Controller, Param, Query, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Caller, type ProjectCaller } from '../../identity/caller.js';
import { EVERY_ROLE, Route, type Access } from '../../identity/route.js';
import { pageOf } from '../../platform/http/paging.js';
import { shortText } from '../../platform/http/validation.js';
import { EventStreams } from './event-streams.js';
import { Events } from './events.js';
import {
  eventQuery,
  governanceEvent,
  requestId,
  requestTimeline,
  streamQuery,
  type EventQuery,
  type StreamQuery,
} from './events.schemas.js';
import { Timelines } from './timelines.js';

const READERS: Access = { scopes: ['client', 'admin'], roles: EVERY_ROLE };

@Controller()
export class EventsController {
  constructor(
    private readonly events: Events,
    private readonly streams: EventStreams,
    private readonly timelines: Timelines,
  ) {}

  @Route('GET', '/v1/governance/events', {
    summary: 'List governance events, newest first',
    description:
      'On a long chain a page may be short, or empty, and still have a `next_cursor`. Only null is the end.',
    access: READERS,
    returns: pageOf(governanceEvent),
  })
  list(@Caller() caller: ProjectCaller, @Query({ schema: eventQuery }) query: EventQuery) {
    return this.events.list(caller.projectId, query);
  }

  @Route('GET', '/v1/governance/events/stream', {
    summary: 'Follow governance events as they happen',
    description: 'Each frame has the event id as `id`, its type as `event` and a GovernanceEvent as `data`.',
    access: READERS,
    returns: 'text/event-stream',
  })
  stream(
    @Caller() caller: ProjectCaller,
    @Query({ schema: streamQuery }) query: StreamQuery,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ) {
    return this.streams.serve(caller, query, request, reply);
  }

  @Route('GET', '/v1/governance/events/:id', {
    summary: 'Get a governance event',
    access: READERS,
    returns: governanceEvent,
  })
  get(@Caller() caller: ProjectCaller, @Param('id', { schema: shortText }) id: string) {
    return this.events.get(caller.projectId, id);
  }

  @Route('GET', '/v1/requests/:id/timeline', {
    summary: "Get a request's timeline",
    access: { scopes: ['client', 'admin', 'agent'], roles: EVERY_ROLE },
    returns: requestTimeline,
  })
  timeline(@Caller() caller: ProjectCaller, @Param('id', { schema: requestId }) id: string) {
    return this.timelines.of(caller, id);
  }
}
