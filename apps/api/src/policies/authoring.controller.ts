import { Body, Controller, Param } from '@nestjs/common';
import { Caller, type UserCaller } from '../identity/caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route } from '../identity/route.js';
import { listOf } from '../platform/http/paging.js';
import { shortText } from '../platform/http/validation.js';
import { Authoring } from './authoring.js';
import { backtestRecord, backtestRequest, type BacktestRequest } from './backtest.schemas.js';
import { Backtests } from './backtests.js';
import { savedPolicyRecord } from './policies.schemas.js';
import {
  applyTemplate,
  getTemplate,
  listTemplates,
  templateRecord,
  templateSummary,
  templateUse,
  type TemplateUse,
} from './templates.js';

/** Aids to writing a policy: templates to start from, and a backtest to try it. */
@Controller()
export class AuthoringController {
  constructor(
    private readonly authoring: Authoring,
    private readonly backtests: Backtests,
  ) {}

  @Route('GET', '/v1/policy-templates', {
    summary: 'List policy templates',
    access: 'public',
    returns: listOf(templateSummary),
  })
  listTemplates() {
    return listTemplates();
  }

  @Route('GET', '/v1/policy-templates/:id', {
    summary: 'Get a policy template',
    access: 'public',
    returns: templateRecord,
  })
  getTemplate(@Param('id', { schema: shortText }) id: string) {
    return getTemplate(id);
  }

  @Route('POST', '/v1/projects/:project_id/apply-policy-template/:id', {
    summary: 'Create a policy from a template',
    access: { roles: ADMIN_ROLES },
    status: 201,
    returns: savedPolicyRecord,
  })
  applyTemplate(
    @Caller() caller: UserCaller,
    @Param('id', { schema: shortText }) id: string,
    @Body({ schema: templateUse }) body: TemplateUse,
  ) {
    return this.authoring.savePolicy(caller, applyTemplate, id, body);
  }

  @Route('POST', '/v1/policies/backtest', {
    summary: 'See which recorded decisions a draft would change',
    access: { roles: EVERY_ROLE },
    returns: backtestRecord,
  })
  backtest(@Body({ schema: backtestRequest }) body: BacktestRequest) {
    return this.backtests.run(body);
  }
}
