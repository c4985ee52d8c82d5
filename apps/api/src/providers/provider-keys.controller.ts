import { Body, Controller, Param } from '@nestjs/common';
import { z } from 'zod';
import { Caller, actorOf, type UserCaller } from '../identity/caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route } from '../identity/route.js';
import { listOf } from '../platform/http/paging.js';
import { PROVIDERS } from './catalogue.js';
import { ProviderKeys, newProviderKey, providerRecord, type NewProviderKey } from './provider-keys.js';

const providerName = z.enum(PROVIDERS.map(({ name }) => name));
const deletedKey = z.object({ provider: z.string(), status: z.literal('deleted') });

@Controller()
export class ProviderKeysController {
  constructor(private readonly keys: ProviderKeys) {}

  @Route('GET', '/v1/projects/:project_id/providers', {
    summary: 'List providers and which have a key',
    access: { roles: EVERY_ROLE },
    returns: listOf(providerRecord),
  })
  list(@Caller() caller: UserCaller) {
    return this.keys.list(caller.projectId);
  }

  @Route('PUT', '/v1/projects/:project_id/providers/:provider/key', {
    summary: "Store a provider's key",
    access: { roles: ADMIN_ROLES },
    returns: providerRecord,
  })
  set(
    @Caller() caller: UserCaller,
    @Param('provider', { schema: providerName }) provider: string,
    @Body({ schema: newProviderKey }) body: NewProviderKey,
  ) {
    return this.keys.set(caller.projectId, actorOf(caller), provider, body);
  }

  @Route('DELETE', '/v1/projects/:project_id/providers/:provider/key', {
    summary: "Delete a provider's key",
    access: { roles: ADMIN_ROLES },
    returns: deletedKey,
  })
  delete(@Caller() caller: UserCaller, @Param('provider', { schema: providerName }) provider: string) {
    return this.keys.delete(caller.projectId, actorOf(caller), provider);
  }
}
