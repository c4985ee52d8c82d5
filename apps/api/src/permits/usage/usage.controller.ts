import { Body, Controller, Param } from '@nestjs/common';
import { Administration } from '../../budgets/administration.js';
import { Caller, type ProjectCaller, type UserCaller } from '../../identity/caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route } from '../../identity/route.js';
import { listOf } from '../../platform/http/paging.js';
import { uuid } from '../../platform/http/validation.js';
import { ADMINISTRATORS, CLOSERS, PERMIT_READERS } from '../access.js';
import { PermitQueries } from '../permit-queries.js';
import {
  callbackKeyId,
  callbackKeyRecord,
  listCallbackKeys,
  newCallbackKey,
  registerCallbackKey,
  revokeCallbackKey,
  type NewCallbackKey,
} from './callback-keys.js';
import { UsageReports, toUsageRecord } from './usage-reports.js';
import {
  usageRecord,
  usageReport,
  usageReview,
  usageReviewRecord,
  type UsageReportInput,
  type UsageReview,
} from './usage.schemas.js';

@Controller()
export class UsageController {
  constructor(
    private readonly reports: UsageReports,
    private readonly queries: PermitQueries,
    private readonly administration: Administration,
  ) {}

  @Route('POST', '/v1/permits/:id/usage', {
    summary: "Report what a permit's call used",
    description: 'A `client` or `agent` key may report on its own permits.',
    access: { scopes: CLOSERS.scopes },
    returns: usageRecord,
  })
  report(
    @Caller() caller: ProjectCaller,
    @Param('id', { schema: uuid }) id: string,
    @Body({ schema: usageReport }) body: UsageReportInput,
  ) {
    return this.reports.report(caller, id, body);
  }

  @Route('GET', '/v1/permits/:id/usage', {
    summary: "Get a permit's usage",
    access: PERMIT_READERS,
    returns: usageRecord,
  })
  async get(@Caller() caller: ProjectCaller, @Param('id', { schema: uuid }) id: string) {
    return toUsageRecord(await this.queries.find(caller, id));
  }

  @Route('POST', '/v1/permits/:id/usage/verify', {
    summary: 'Record a finding about a usage report',
    access: ADMINISTRATORS,
    returns: usageReviewRecord,
  })
  review(
    @Caller() caller: ProjectCaller,
    @Param('id', { schema: uuid }) id: string,
    @Body({ schema: usageReview }) body: UsageReview,
  ) {
    return this.reports.review(caller, id, body);
  }

  @Route('GET', '/v1/projects/:project_id/callback-keys', {
    summary: 'List the keys that may sign usage reports',
    access: { roles: EVERY_ROLE },
    returns: listOf(callbackKeyRecord),
  })
  listKeys(@Caller() caller: UserCaller) {
    return this.administration.read(caller, listCallbackKeys);
  }

  @Route('POST', '/v1/projects/:project_id/callback-keys', {
    summary: 'Register a key that may sign usage reports',
    access: { roles: ADMIN_ROLES },
    status: 201,
    returns: callbackKeyRecord,
  })
  registerKey(@Caller() caller: UserCaller, @Body({ schema: newCallbackKey }) body: NewCallbackKey) {
    return this.administration.change(caller, registerCallbackKey, body);
  }

  @Route('POST', '/v1/projects/:project_id/callback-keys/:id/revoke', {
    summary: 'Revoke a key that signs usage reports',
    access: { roles: ADMIN_ROLES },
    returns: callbackKeyRecord,
  })
  revokeKey(@Caller() caller: UserCaller, @Param('id', { schema: callbackKeyId }) id: string) {
    return this.administration.change(caller, revokeCallbackKey, id);
  }
}
