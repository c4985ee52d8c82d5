import { Controller, Query } from '@nestjs/common';
import { Caller, type ProjectCaller } from '../identity/caller.js';
import { EVERY_ROLE, Route } from '../identity/route.js';
import { listOf } from '../platform/http/paging.js';
import { Limits, limitRecord, limitsQuery, type LimitsQuery } from './limits.js';

@Controller()
export class LimitsController {
  constructor(private readonly limits: Limits) {}

  @Route('GET', '/v1/limits', {
    summary: "Show each limit's cap, what is spent and held, and when it resets",
    access: { scopes: ['client', 'admin'], roles: EVERY_ROLE },
    returns: listOf(limitRecord),
  })
  list(@Caller() caller: ProjectCaller, @Query({ schema: limitsQuery }) query: LimitsQuery) {
    return this.limits.status(caller.projectId, query);
  }
}
