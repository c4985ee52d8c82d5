import { Body, Controller } from '@nestjs/common';
import { Caller, actorOf, type UserCaller } from '../identity/caller.js';
import { ADMIN_ROLES, Route } from '../identity/route.js';
import { applyRecord, applyRequest, type ApplyRequest } from './apply.schemas.js';
import { Configurations } from './configurations.js';

@Controller()
export class ConfigurationController {
  constructor(private readonly configurations: Configurations) {}

  @Route('POST', '/v1/projects/:project_id/apply-config', {
    summary: 'Apply a keel.yaml',
    description:
      "Sets a project's providers, models, prices, policies and limits in one commit, or not at all. " +
      '`config` is the file as JSON, without `tests` and with each `${NAME}` filled in. ' +
      'Nothing is written when nothing differs.',
    access: { roles: ADMIN_ROLES },
    returns: applyRecord,
  })
  apply(@Caller() caller: UserCaller, @Body({ schema: applyRequest }) body: ApplyRequest) {
    return this.configurations.apply({ projectId: caller.projectId, actor: actorOf(caller) }, body);
  }
}
