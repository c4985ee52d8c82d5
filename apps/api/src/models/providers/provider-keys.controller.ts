import { Body, Controller, Param } from '@nestjs/common';
import { z } from 'zod';
import { Caller, actorOf, type UserCaller } from '../../identity/caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route } from '../../identity/route.js';
import { listOf } from '../../platform/http/paging.js';
import { ProviderChecks, checkedProvider, providerTest } from './checks/provider-checks.js';
import { KINDS } from './endpoints/kinds.js';
import { providerName } from './endpoints/provider-settings.js';
import { newProviderKey, type NewProviderKey } from './endpoints/stored-providers.js';
import { ProviderKeys } from './provider-keys.js';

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
  constructor(
    private readonly keys: ProviderKeys,
    private readonly checks: ProviderChecks,
  ) {}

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
    returns: listOf(checkedProvider),
  })
  async list(@Caller() { projectId }: UserCaller) {
    return { items: await this.checks.review(projectId, await this.keys.list(projectId)) };
  }

  @Route('PUT', '/v1/projects/:project_id/providers/:provider/key', {
    summary: "Store a provider's key and settings",
    description:
      'Replaces all of the settings, so that a stored key is never sent to a new address. It saves whatever `problems` it finds, and does not call the provider: `POST …/test` does.',
    access: { roles: ADMIN_ROLES },
    returns: checkedProvider,
  })
  async set(
    @Caller() caller: UserCaller,
    @Param('provider', { schema: providerName }) provider: string,
    @Body({ schema: newProviderKey }) body: NewProviderKey,
  ) {
    const saved = await this.keys.set(caller.projectId, actorOf(caller), provider, body);
    return this.checks.saved(caller.projectId, saved);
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
    summary: "Check a provider's address, key and prices",
    access: { roles: ADMIN_ROLES },
    returns: providerTest,
  })
  test(@Caller() caller: UserCaller, @Param('provider', { schema: providerName }) provider: string) {
    return this.checks.test(caller.projectId, provider);
  }
}
