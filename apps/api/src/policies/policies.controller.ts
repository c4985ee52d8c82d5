import { Body, Controller, Param, Query } from '@nestjs/common';
import { Administration } from '../budgets/administration.js';
import { Caller, type UserCaller } from '../identity/caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route, type Access } from '../identity/route.js';
import { listOf } from '../platform/http/paging.js';
import { uuid } from '../platform/http/validation.js';
import { Authoring } from './authoring.js';
import { readOverrides } from './overrides.js';
import {
  archivePolicy,
  createPolicy,
  deletePolicy,
  getPolicy,
  listPolicies,
  listVersions,
  updatePolicy,
} from './policies.js';
import {
  newPolicy,
  overridesPatch,
  overridesRecord,
  policyPatch,
  policyQuery,
  policyRecord,
  policyVersionRecord,
  savedPolicyRecord,
  type NewPolicy,
  type OverridesPatch,
  type PolicyPatch,
  type PolicyQuery,
} from './policies.schemas.js';

// By its versions, which outlive a deleted policy.
const projectOf: Access['projectOf'] = (system, policy_id) =>
  system.policyVersion.findFirst({ where: { policy_id }, select: { project_id: true } });
const READERS: Access = { roles: EVERY_ROLE, projectOf };
const AUTHORS: Access = { roles: ADMIN_ROLES, projectOf };

@Controller()
export class PoliciesController {
  constructor(
    private readonly administration: Administration,
    private readonly authoring: Authoring,
  ) {}

  @Route('POST', '/v1/policies', {
    summary: 'Create a policy',
    access: { roles: ADMIN_ROLES },
    status: 201,
    returns: savedPolicyRecord,
  })
  create(@Caller() caller: UserCaller, @Body({ schema: newPolicy }) body: NewPolicy) {
    return this.authoring.savePolicy(caller, createPolicy, body);
  }

  @Route('GET', '/v1/policies', {
    summary: 'List policies, in the order in which they run',
    access: { roles: EVERY_ROLE },
    returns: listOf(policyRecord),
  })
  list(@Caller() caller: UserCaller, @Query({ schema: policyQuery }) query: PolicyQuery) {
    return this.administration.read(caller, listPolicies, query);
  }

  @Route('GET', '/v1/policies/:id', { summary: 'Get a policy', access: READERS, returns: policyRecord })
  get(@Caller() caller: UserCaller, @Param('id', { schema: uuid }) id: string) {
    return this.administration.read(caller, getPolicy, id);
  }

  @Route('GET', '/v1/policies/:id/versions', {
    summary: "List a policy's versions, newest first",
    access: READERS,
    returns: listOf(policyVersionRecord),
  })
  versions(@Caller() caller: UserCaller, @Param('id', { schema: uuid }) id: string) {
    return this.administration.read(caller, listVersions, id);
  }

  @Route('PATCH', '/v1/policies/:id', {
    summary: 'Change a policy',
    access: AUTHORS,
    returns: savedPolicyRecord,
  })
  update(
    @Caller() caller: UserCaller,
    @Param('id', { schema: uuid }) id: string,
    @Body({ schema: policyPatch }) body: PolicyPatch,
  ) {
    return this.authoring.savePolicy(caller, updatePolicy, id, body);
  }

  @Route('POST', '/v1/policies/:id/archive', {
    summary: 'Archive a policy',
    access: AUTHORS,
    returns: policyRecord,
  })
  archive(@Caller() caller: UserCaller, @Param('id', { schema: uuid }) id: string) {
    return this.administration.change(caller, archivePolicy, id);
  }

  @Route('DELETE', '/v1/policies/:id', { summary: 'Delete a policy', access: AUTHORS, status: 204 })
  delete(@Caller() caller: UserCaller, @Param('id', { schema: uuid }) id: string) {
    return this.administration.change(caller, deletePolicy, id);
  }

  @Route('GET', '/v1/projects/:project_id/policy', {
    summary: "Get a project's overrides",
    access: { roles: EVERY_ROLE },
    returns: overridesRecord,
  })
  getOverrides(@Caller() caller: UserCaller) {
    return this.administration.read(caller, readOverrides);
  }

  @Route('PATCH', '/v1/projects/:project_id/policy', {
    summary: "Change a project's overrides",
    access: { roles: ADMIN_ROLES },
    returns: overridesRecord,
  })
  patchOverrides(@Caller() caller: UserCaller, @Body({ schema: overridesPatch }) body: OverridesPatch) {
    return this.authoring.saveOverrides(caller, body);
  }
}
