import { Body, Controller, Param } from '@nestjs/common';
import { Caller, actorOf, type UserCaller } from '../../../identity/caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route } from '../../../identity/route.js';
import { listOf } from '../../../platform/http/paging.js';
import { concealed } from '../edits/edit.js';
import {
  virtualModelDefinition,
  virtualModelName,
  virtualModelRecord,
  type VirtualModelDefinition,
} from './virtual-model.js';
import { VirtualModels } from './virtual-models.js';

const ALL = '/v1/projects/:project_id/virtual-models';
const ONE = `${ALL}/:name`;

/** Only those who may write an edit read its text. */
const shownTo = <Shown>({ user }: UserCaller, shown: Shown) =>
  ADMIN_ROLES.includes(user.role) ? shown : concealed(shown);

@Controller()
export class VirtualModelsController {
  constructor(private readonly models: VirtualModels) {}

  @Route('GET', ALL, {
    summary: 'List virtual models',
    access: { roles: EVERY_ROLE },
    returns: listOf(virtualModelRecord),
  })
  async list(@Caller() caller: UserCaller) {
    return shownTo(caller, await this.models.list(caller.projectId));
  }

  @Route('GET', ONE, {
    summary: 'Get a virtual model',
    access: { roles: EVERY_ROLE },
    returns: virtualModelRecord,
  })
  async get(@Caller() caller: UserCaller, @Param('name', { schema: virtualModelName }) name: string) {
    return shownTo(caller, await this.models.get(caller.projectId, name));
  }

  @Route('PUT', ONE, {
    summary: 'Create or replace a virtual model',
    access: { roles: ADMIN_ROLES },
    returns: virtualModelRecord,
  })
  set(
    @Caller() caller: UserCaller,
    @Param('name', { schema: virtualModelName }) name: string,
    @Body({ schema: virtualModelDefinition }) body: VirtualModelDefinition,
  ) {
    return this.models.set(caller.projectId, actorOf(caller), name, body);
  }

  @Route('DELETE', ONE, { summary: 'Delete a virtual model', access: { roles: ADMIN_ROLES }, status: 204 })
  delete(@Caller() caller: UserCaller, @Param('name', { schema: virtualModelName }) name: string) {
    return this.models.delete(caller.projectId, actorOf(caller), name);
  }
}
