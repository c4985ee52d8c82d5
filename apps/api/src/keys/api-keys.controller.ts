import { Body, Controller, Param, Query } from '@nestjs/common';
import { Administration } from '../budgets/administration.js';
import { Caller, type KeyCaller, type UserCaller } from '../identity/caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route, type Access } from '../identity/route.js';
import { pageOf } from '../platform/http/paging.js';
import { uuid } from '../platform/http/validation.js';
import {
  createdKey,
  keyPatch,
  keyQuery,
  keyRecord,
  listedKey,
  newKeyByKey,
  newKeyByUser,
  savedKey,
  type KeyPatch,
  type KeyQuery,
  type NewKey,
} from './api-keys.schemas.js';
import { assertMayEdit, madeBy } from './inheritance.js';
import { KeyListing } from './key-listing.js';
import { createKey, revokeKey, updateKey } from './project-keys.js';

const ADMIN_KEY: Access = { scopes: ['admin'] };

@Controller()
export class ApiKeysController {
  constructor(
    private readonly administration: Administration,
    private readonly listing: KeyListing,
  ) {}

  @Route('POST', '/v1/api-keys', {
    summary: 'Create an API key',
    description: "It has this key's subject and context, and does not outlast it.",
    access: ADMIN_KEY,
    status: 201,
    returns: createdKey,
  })
  create(@Caller() caller: KeyCaller, @Body({ schema: newKeyByKey }) body: NewKey) {
    return this.administration.change(caller, createKey, madeBy(caller.key, body), caller.key);
  }

  @Route('GET', '/v1/api-keys', { summary: 'List API keys', access: ADMIN_KEY, returns: pageOf(listedKey) })
  list(@Caller() caller: KeyCaller, @Query({ schema: keyQuery }) query: KeyQuery) {
    return this.listing.list(caller.projectId, query);
  }

  @Route('PATCH', '/v1/api-keys/:id', { summary: 'Change an API key', access: ADMIN_KEY, returns: savedKey })
  update(
    @Caller() caller: KeyCaller,
    @Param('id', { schema: uuid }) id: string,
    @Body({ schema: keyPatch }) body: KeyPatch,
  ) {
    assertMayEdit(caller.key);
    return this.administration.change(caller, updateKey, id, body);
  }

  @Route('POST', '/v1/api-keys/:id/revoke', {
    summary: 'Revoke an API key',
    access: ADMIN_KEY,
    returns: keyRecord,
  })
  revoke(@Caller() caller: KeyCaller, @Param('id', { schema: uuid }) id: string) {
    return this.administration.change(caller, revokeKey, id);
  }

  @Route('POST', '/v1/projects/:project_id/api-keys', {
    summary: "Create a project's API key",
    access: { roles: ADMIN_ROLES },
    status: 201,
    returns: createdKey,
  })
  createInProject(@Caller() caller: UserCaller, @Body({ schema: newKeyByUser }) body: NewKey) {
    return this.administration.change(caller, createKey, body);
  }

  @Route('GET', '/v1/projects/:project_id/api-keys', {
    summary: "List a project's API keys",
    access: { roles: EVERY_ROLE },
    returns: pageOf(listedKey),
  })
  listInProject(@Caller() caller: UserCaller, @Query({ schema: keyQuery }) query: KeyQuery) {
    return this.listing.list(caller.projectId, query);
  }

  @Route('PATCH', '/v1/projects/:project_id/api-keys/:id', {
    summary: "Change a project's API key",
    access: { roles: ADMIN_ROLES },
    returns: savedKey,
  })
  updateInProject(
    @Caller() caller: UserCaller,
    @Param('id', { schema: uuid }) id: string,
    @Body({ schema: keyPatch }) body: KeyPatch,
  ) {
    return this.administration.change(caller, updateKey, id, body);
  }

  @Route('POST', '/v1/projects/:project_id/api-keys/:id/revoke', {
    summary: "Revoke a project's API key",
    access: { roles: ADMIN_ROLES },
    returns: keyRecord,
  })
  revokeInProject(@Caller() caller: UserCaller, @Param('id', { schema: uuid }) id: string) {
    return this.administration.change(caller, revokeKey, id);
  }
}
