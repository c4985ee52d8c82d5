import { Body, Controller, Param } from '@nestjs/common';
import { z } from 'zod';
import { Caller, actorOf, type UserCaller } from '../../identity/caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route } from '../../identity/route.js';
import { uuid } from '../../platform/http/validation.js';
import { Aliases, aliasRecord, newAlias, type NewAlias } from './aliases.js';

@Controller()
export class AliasesController {
  constructor(private readonly aliases: Aliases) {}

  @Route('GET', '/v1/control-plane/aliases', {
    summary: 'List model aliases',
    access: { roles: EVERY_ROLE },
    returns: z.object({ aliases: z.array(aliasRecord) }),
  })
  list(@Caller() caller: UserCaller) {
    return this.aliases.list(caller.projectId);
  }

  @Route('POST', '/v1/control-plane/aliases', {
    summary: "Point an alias at a provider's model",
    access: { roles: ADMIN_ROLES },
    status: 201,
    returns: aliasRecord,
  })
  set(@Caller() caller: UserCaller, @Body({ schema: newAlias }) body: NewAlias) {
    return this.aliases.set(caller.projectId, actorOf(caller), body);
  }

  @Route('DELETE', '/v1/control-plane/aliases/:id', {
    summary: 'Delete a model alias',
    access: {
      roles: ADMIN_ROLES,
      projectOf: (system, id) => system.modelAlias.findFirst({ where: { id }, select: { project_id: true } }),
    },
    status: 204,
  })
  delete(@Caller() caller: UserCaller, @Param('id', { schema: uuid }) id: string) {
    return this.aliases.delete(caller.projectId, actorOf(caller), id);
  }
}
