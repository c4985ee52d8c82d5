import { Body, Controller } from '@nestjs/common';
import { Caller, actorOf, type UserCaller } from '../identity/caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route } from '../identity/route.js';
import { listOf } from '../platform/http/paging.js';
import { Policies, newPolicy, policyRecord, type NewPolicy } from './policies.js';

@Controller()
export class PoliciesController {
  constructor(private readonly policies: Policies) {}

  @Route('POST', '/v1/policies', {
    summary: 'Create a policy',
    access: { roles: ADMIN_ROLES },
    status: 201,
    returns: policyRecord,
  })
  create(@Caller() caller: UserCaller, @Body({ schema: newPolicy }) body: NewPolicy) {
    return this.policies.create(actorOf(caller), body);
  }

  @Route('GET', '/v1/policies', {
    summary: 'List policies',
    access: { roles: EVERY_ROLE },
    returns: listOf(policyRecord),
  })
  list(@Caller() caller: UserCaller) {
    return this.policies.list(caller.projectId);
  }
}
