import { Body, Controller, Param, Query } from '@nestjs/common';
import { pageOf } from '../platform/http/paging.js';
import { uuid } from '../platform/http/validation.js';
import { ApiKeys } from './api-keys.js';
import {
  createdKey,
  keyQuery,
  keyRecord,
  newKeyByKey,
  newKeyByUser,
  type KeyQuery,
  type NewKey,
} from './api-keys.schemas.js';
import { Caller, actorOf, type KeyCaller, type UserCaller } from './caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route, type Access } from './route.js';

const ADMIN_KEY: Access = { scopes: ['admin'] };

@Controller()
export class ApiKeysController {
  constructor(private readonly keys: ApiKeys) {}

  @Route('POST', '/v1/api-keys', {
    summary: 'Create an API key',
    access: ADMIN_KEY,
    status: 201,
    returns: createdKey,
  })
  create(@Caller() caller: KeyCaller, @Body({ schema: newKeyByKey }) body: NewKey) {
    return this.keys.create(caller.projectId, actorOf(caller), body);
  }

  @Route('GET', '/v1/api-keys', { summary: 'List API keys', access: ADMIN_KEY, returns: pageOf(keyRecord) })
  list(@Caller() caller: KeyCaller, @Query({ schema: keyQuery }) query: KeyQuery) {
    return this.keys.list(caller.projectId, query);
  }

  @Route('POST', '/v1/api-keys/:id/revoke', {
    summary: 'Revoke an API key',
    access: ADMIN_KEY,
    returns: keyRecord,
  })
  revoke(@Caller() caller: KeyCaller, @Param('id', { schema: uuid }) id: string) {
    return this.keys.revoke(caller.projectId, actorOf(caller), id);
  }

  @Route('POST', '/v1/projects/:project_id/api-keys', {
    summary: "Create a project's API key",
    access: { roles: ADMIN_ROLES },
    status: 201,
    returns: createdKey,
  })
  createInProject(@Caller() caller: UserCaller, @Body({ schema: newKeyByUser }) body: NewKey) {
    return this.keys.create(caller.projectId, actorOf(caller), body);
  }

  @Route('GET', '/v1/projects/:project_id/api-keys', {
    summary: "List a project's API keys",
    access: { roles: EVERY_ROLE },
    returns: pageOf(keyRecord),
  })
  listInProject(@Caller() caller: UserCaller, @Query({ schema: keyQuery }) query: KeyQuery) {
    return this.keys.list(caller.projectId, query);
  }

  @Route('POST', '/v1/projects/:project_id/api-keys/:id/revoke', {
    summary: "Revoke a project's API key",
    access: { roles: ADMIN_ROLES },
    returns: keyRecord,
  })
  revokeInProject(@Caller() caller: UserCaller, @Param('id', { schema: uuid }) id: string) {
    return this.keys.revoke(caller.projectId, actorOf(caller), id);
  }
}
