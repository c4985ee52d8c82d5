import { z } from 'zod';
import type { Author, Chain } from '../../../budgets/administration.js';
import type { TenantDb } from '../../../platform/database/database.js';
import type { ProviderKey } from '../../../platform/database/generated/client.js';
import { invalidRequest, notFound } from '../../../platform/errors.js';
import { timestamp } from '../../../platform/http/validation.js';
import type { Vault } from '../../../platform/secrets/vault.js';
import { ANY_COMPATIBLE, KINDS } from './kinds.js';
import { keyIn } from './pasted-key.js';
import { credential, providerOptions, providerSettings, type ProviderSettings } from './provider-settings.js';

const KIND_SPECIFIC = ['protocols', 'api_version', 'region', 'access_key_id', 'session_token'] as const;

const providerKind = z.enum([...KINDS.keys()]).meta({ id: 'ProviderKind' });

export const newProviderKey = z
  .strictObject({
    kind: providerKind
      .optional()
      .describe("The provider's name if that is a kind, and otherwise openai-compatible."),
    ...providerSettings.shape,
    raw_key: credential(keyIn)
      .optional()
      .describe('Optional only for the kind openai-compatible. Quotes, `NAME=` and `Bearer` are dropped.'),
    session_token: credential(keyIn).optional().describe('For Bedrock, with temporary credentials.'),
  })
  .meta({ id: 'NewProviderKey' });
export type NewProviderKey = z.infer<typeof newProviderKey>;

const shownOptions = providerOptions.extend({
  headers: z
    .object({ set: z.array(z.string()), forward: z.array(z.string()), remove: z.array(z.string()) })
    .optional()
    .describe('The names in each rule.'),
});

export const providerRecord = shownOptions.extend({
  provider: z.string(),
  kind: z.string(),
  status: z.enum(['set', 'not_set']),
  key_prefix: z.string().nullable(),
  base_url: z.string().nullable(),
  rotated_at: timestamp.nullable(),
});
export type ProviderRecord = z.infer<typeof providerRecord>;

const sealingContext = (projectId: string, provider: string) => `provider_key:${projectId}:${provider}`;

function toRecord({
  provider,
  kind,
  options,
  key_prefix,
  base_url,
  rotated_at,
}: ProviderKey): ProviderRecord {
  return {
    provider,
    kind,
    status: 'set',
    key_prefix,
    base_url,
    rotated_at: rotated_at.toISOString(),
    ...shownOptions.parse(options),
  };
}

/** The providers that a project has set up, without their secrets. It also serves as a `ConfigView`. */
export async function providersInForce(db: TenantDb, project_id: string): Promise<ProviderRecord[]> {
  return (await db.providerKey.findMany({ where: { project_id }, orderBy: { provider: 'asc' } })).map(
    toRecord,
  );
}

export function unsetRecord(provider: string): ProviderRecord {
  return { provider, kind: provider, status: 'not_set', key_prefix: null, base_url: null, rotated_at: null };
}

/** All that a provider was set up with, secrets included. */
export function openSettings(
  vault: Vault,
  { project_id, provider, sealed_key }: ProviderKey,
): ProviderSettings {
  return providerSettings.parse(
    JSON.parse(vault.open(sealed_key, sealingContext(project_id, provider)).toString()),
  );
}

/** The kind that a provider is of. Throws a 400 if its settings do not suit that kind. */
export function kindOf(provider: string, given: NewProviderKey): string {
  const name = given.kind ?? (KINDS.has(provider) ? provider : ANY_COMPATIBLE);
  const kind = KINDS.get(name);
  if (!kind || (KINDS.has(provider) && name !== provider))
    throw invalidRequest('kind', `must be ${provider} for a provider of that name`);
  const missing = kind.requires.find((field) => given[field] == null);
  if (missing) throw invalidRequest(missing, `is required, as ${provider} is a provider of the kind ${name}`);
  const stray = KIND_SPECIFIC.find((field) => given[field] !== undefined && !kind.takes.includes(field));
  if (stray) throw invalidRequest(stray, `is not a setting of the kind ${name}`);
  if (given.session_token && !given.access_key_id)
    throw invalidRequest('access_key_id', 'is required with session_token');
  return name;
}

/** Within a ledger change: sets a provider up, in place of all that it had. */
export async function setProvider(
  db: TenantDb,
  chain: Chain,
  { projectId: project_id, actor }: Author,
  vault: Vault,
  provider: string,
  given: NewProviderKey,
): Promise<ProviderRecord> {
  const kind = kindOf(provider, given);
  const { raw_key, base_url = null, headers } = given;
  const names = headers && {
    set: Object.keys(headers.set ?? {}),
    forward: headers.forward ?? [],
    remove: headers.remove ?? [],
  };
  const options = { ...providerOptions.parse(given), ...(names && { headers: names }) };
  const fields = {
    kind,
    base_url,
    options,
    // The address is sealed with the key, so that no edit of the row can send the key somewhere else.
    sealed_key: vault.seal(JSON.stringify(given), sealingContext(project_id, provider)),
    // Enough to tell keys apart, and never much of a short one.
    key_prefix: raw_key?.slice(0, Math.min(8, raw_key.length >> 2)) ?? null,
    rotated_at: chain.now,
  };
  const stored = await db.providerKey.upsert({
    where: { project_id_provider: { project_id, provider } },
    create: { project_id, provider, ...fields },
    update: fields,
  });
  const { access_key_id, ...evidenced } = options;
  chain.append({
    type: 'provider_key.set',
    resource: { type: 'provider', id: provider },
    payload: { kind, base_url, ...evidenced, ...actor },
  });
  return toRecord(stored);
}

/** Within a ledger change: forgets a provider and its key. */
export async function deleteProvider(
  db: TenantDb,
  chain: Chain,
  { projectId: project_id, actor }: Author,
  provider: string,
) {
  if ((await db.providerKey.deleteMany({ where: { project_id, provider } })).count === 0)
    throw notFound('provider key');
  chain.append({
    type: 'provider_key.deleted',
    resource: { type: 'provider', id: provider },
    payload: { ...actor },
  });
}
