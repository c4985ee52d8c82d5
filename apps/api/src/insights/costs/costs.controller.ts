import { Controller, Query } from '@nestjs/common';
import { Caller, type SignedInUser } from '../../identity/caller.js';
import { NamedProject } from '../../identity/named-project.js';
import { EVERY_ROLE, Route, type Access } from '../../identity/route.js';
import { Costs } from './costs.js';
import {
  costSummary,
  usageOverview,
  usageQuery,
  windowQuery,
  type UsageQuery,
  type WindowQuery,
} from './costs.schemas.js';

const ANY_USER: Access = { roles: EVERY_ROLE, anyProject: true };

@Controller()
export class CostsController {
  constructor(private readonly costs: Costs) {}

  @Route('GET', '/v1/dashboard/observability/summary', {
    summary: 'Get cost metrics',
    access: ANY_USER,
    returns: costSummary,
  })
  summary(
    @Caller() { user }: SignedInUser,
    @Query({ schema: windowQuery }) query: WindowQuery,
    @NamedProject() project_id: string | undefined,
  ) {
    return this.costs.summary(user, { ...query, project_id });
  }

  @Route('GET', '/v1/dashboard/observability/usage', {
    summary: 'Get spend and decisions over time, and by provider, model, subject and team',
    access: ANY_USER,
    returns: usageOverview,
  })
  usage(
    @Caller() { user }: SignedInUser,
    @Query({ schema: usageQuery }) query: UsageQuery,
    @NamedProject() project_id: string | undefined,
  ) {
    return this.costs.usage(user, { ...query, project_id });
  }

  @Route('GET', '/v1/dashboard/observability/chargeback', {
    summary: 'Download spend by project, subject, team and model as CSV',
    access: ANY_USER,
    returns: 'text/csv',
  })
  chargeback(
    @Caller() { user }: SignedInUser,
    @Query({ schema: windowQuery }) query: WindowQuery,
    @NamedProject() project_id: string | undefined,
  ) {
    return this.costs.chargeback(user, { ...query, project_id });
  }
}
