import { Body, Controller, Param, Query } from '@nestjs/common';
import { listOf, pageOf } from '../../platform/http/paging.js';
import { uuid } from '../../platform/http/validation.js';
import { Caller, actorOf, type SignedInUser, type UserCaller } from '../caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route, type Access } from '../route.js';
import { Members } from './members.js';
import { Users } from './users.js';
import {
  newUser,
  userChange,
  userQuery,
  userRecord,
  type NewUser,
  type UserChange,
  type UserQuery,
} from './users.schemas.js';

const ADMINS: Access = { roles: ADMIN_ROLES, anyProject: true };
const OWNERS: Access = { roles: ['owner'], anyProject: true };

@Controller()
export class UsersController {
  constructor(
    private readonly users: Users,
    private readonly members: Members,
  ) {}

  @Route('GET', '/v1/users', { summary: 'List users', access: ADMINS, returns: pageOf(userRecord) })
  list(@Query({ schema: userQuery }) query: UserQuery) {
    return this.users.list(query);
  }

  @Route('POST', '/v1/users', { summary: 'Create a user', access: ADMINS, status: 201, returns: userRecord })
  create(@Caller() { user }: SignedInUser, @Body({ schema: newUser }) body: NewUser) {
    return this.users.create(user, body);
  }

  @Route('PATCH', '/v1/users/:id', {
    summary: "Change a user's role or password",
    access: OWNERS,
    returns: userRecord,
  })
  update(
    @Caller() caller: SignedInUser,
    @Param('id', { schema: uuid }) id: string,
    @Body({ schema: userChange }) body: UserChange,
  ) {
    return this.users.update(actorOf(caller), id, body);
  }

  @Route('DELETE', '/v1/users/:id', { summary: 'Remove a user', access: OWNERS, status: 204 })
  remove(@Caller() caller: SignedInUser, @Param('id', { schema: uuid }) id: string) {
    return this.users.remove(actorOf(caller), id);
  }

  @Route('GET', '/v1/projects/:project_id/members', {
    summary: "List a project's members, and the owners",
    access: { roles: EVERY_ROLE },
    returns: listOf(userRecord),
  })
  listMembers(@Caller() caller: UserCaller) {
    return this.members.list(caller.projectId);
  }

  @Route('PUT', '/v1/projects/:project_id/members/:id', {
    summary: 'Add a user to a project',
    access: { roles: ADMIN_ROLES },
    returns: userRecord,
  })
  addMember(@Caller() caller: UserCaller, @Param('id', { schema: uuid }) id: string) {
    return this.members.add(caller.projectId, actorOf(caller), id);
  }

  @Route('DELETE', '/v1/projects/:project_id/members/:id', {
    summary: 'Remove a user from a project',
    access: { roles: ADMIN_ROLES },
    status: 204,
  })
  removeMember(@Caller() caller: UserCaller, @Param('id', { schema: uuid }) id: string) {
    return this.members.remove(caller.projectId, actorOf(caller), id);
  }
}
