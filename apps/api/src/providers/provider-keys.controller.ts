import { Body, Controller, Param } from '@nestjs/common';
import { z } from 'zod';
import { Caller, actorOf, type UserCaller } from '../identity/caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route } from '../identity/route.js';
import { listOf } from '../platform/http/paging.js';
import { KINDS } from './endpoints/kinds.js';
import { providerName } from './endpoints/provider-settings.js';
import { newProviderKey, providerRecord, type NewProviderKey } from './endpoints/stored-providers.js';
import { ProviderKeys, providerTest } from './provider-keys.js';

const deletedKey = z.object({ provider: z.string(), status: z.literal('deleted') });
const kindRecord = z
  .object({
    kind: z.string(),
    requires: z.array(z.string()).describe('The settings that it cannot do without.'),
    takes: z.array(z.string()).describe('Its settings beside raw_key, base_url, models and headers.'),
  })
  .meta({ id: 'ProviderKindSettings' });
const KIND_LIST = { items: [...KINDS].map(([kind, { requires, takes }]) => ({ kind, requires, takes })) };

@Controller()
export class ProviderKeysController {
  constructor(private readonly keys: ProviderKeys) {}

  @Route('GET', '/v1/provider-kinds', {
    summary: 'List the kinds of provider and their settings',
    access: { roles: EVERY_ROLE, anyProject: true },
    returns: listOf(kindRecord),
  })
  kinds() {
    return KIND_LIST;
  }

  @Route('GET', '/v1/projects/:project_id/providers', {
    summary: 'List providers and which have a key',
    access: { roles: EVERY_ROLE },
    returns: listOf(providerRecord),
  })
  list(@Caller() caller: UserCaller) {
    return this.keys.list(caller.projectId);
  }

  @Route('PUT', '/v1/projects/:project_id/providers/:provider/key', {
    summary: "Store a provider's key and settings",
    description: 'Replaces all of the settings, so that a stored key is never sent to a new address.',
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
    summary: "Delete a provider's key and settings",
    access: { roles: ADMIN_ROLES },
    returns: deletedKey,
  })
  delete(@Caller() caller: UserCaller, @Param('provider', { schema: providerName }) provider: string) {
    return this.keys.delete(caller.projectId, actorOf(caller), provider);
  }

  @Route('POST', '/v1/projects/:project_id/providers/:provider/test', {
    summary: "Check a provider's address and key",
    access: { roles: ADMIN_ROLES },
    returns: providerTest,
  })
  test(@Caller() caller: UserCaller, @Param('provider', { schema: providerName }) provider: string) {
    return this.keys.test(caller.projectId, provider);
  }
}
