import type { Author, Chain } from '../../../budgets/administration.js';
import type { ProjectConfig } from '../../../ledger/config.js';
import type { TenantDb } from '../../../platform/database/database.js';
import type { VirtualModel } from '../../../platform/database/generated/client.js';
import { conflict, invalidRequest, notFound } from '../../../platform/errors.js';
import { findProvider } from '../../providers/catalogue.js';
import { digestOf, type Edit } from '../edits/edit.js';
import type { RoutingRecord } from '../routing.js';
import { virtualModelDefinition, type VirtualModelDefinition } from './virtual-model.js';

const MAX_VIRTUAL_MODELS = 500;

export interface StoredVirtualModel extends Omit<VirtualModel, 'definition'> {
  definition: VirtualModelDefinition;
}

/** Edits are stored as JSON text, since Postgres would reorder the members of a value, such as a schema's. */
const storable = ({ targets, ...definition }: VirtualModelDefinition) => ({
  ...definition,
  targets: targets.map(({ edits, ...target }) => ({
    ...target,
    ...(edits && { edits: JSON.stringify(edits) }),
  })),
});

function parsed(row: VirtualModel): StoredVirtualModel {
  const stored = row.definition as ReturnType<typeof storable>;
  const targets = stored.targets.map(({ edits, ...target }) =>
    edits ? { ...target, edits: JSON.parse(edits) as unknown } : target,
  );
  return { ...row, definition: virtualModelDefinition.parse({ ...stored, targets }) };
}

/** Evidence says what is edited, and holds only a digest of the values. */
const evidenced = ({ targets, ...definition }: VirtualModelDefinition) => ({
  ...definition,
  targets: targets.map(({ edits, ...target }) => ({
    ...target,
    ...(edits && { edits: edits.map(({ op, field }) => ({ op, field })), edits_digest: digestOf(edits) }),
  })),
});

/** A project's virtual models by name. It also serves as a `ConfigView`. */
export async function virtualModelsInForce(
  db: TenantDb,
  project_id: string,
): Promise<Map<string, StoredVirtualModel>> {
  const rows = await db.virtualModel.findMany({ where: { project_id }, orderBy: { name: 'asc' } });
  return new Map(rows.map((row) => [row.name, parsed(row)]));
}

/** The edits that a permit names, if it names any and its virtual model still has them. */
export async function editsSignedIn(
  config: ProjectConfig,
  { alias, edits_digest }: RoutingRecord,
): Promise<Edit[] | undefined> {
  if (!alias || !edits_digest) return undefined;
  const targets = (await config.get(virtualModelsInForce)).get(alias)?.definition.targets;
  return targets?.find(({ edits }) => edits && digestOf(edits) === edits_digest)?.edits;
}

/** Within a ledger change: defines a virtual model, in place of any of that name. */
export async function setVirtualModel(
  db: TenantDb,
  chain: Chain,
  { projectId: project_id, actor }: Author,
  name: string,
  definition: VirtualModelDefinition,
): Promise<StoredVirtualModel> {
  const connected = await db.providerKey.findMany({ where: { project_id }, select: { provider: true } });
  const unknown = definition.targets.findIndex(
    ({ provider }) => !findProvider(provider) && !connected.some((each) => each.provider === provider),
  );
  if (unknown !== -1)
    throw invalidRequest(`targets[${unknown}].provider`, 'is not a provider of this project');
  if ((await db.virtualModel.count({ where: { project_id, name: { not: name } } })) >= MAX_VIRTUAL_MODELS)
    throw conflict(`A project can have ${MAX_VIRTUAL_MODELS} virtual models. Delete one first.`);
  const fields = { definition: storable(definition), updated_at: chain.now };
  const stored = await db.virtualModel.upsert({
    where: { project_id_name: { project_id, name } },
    create: { project_id, name, created_at: chain.now, ...fields },
    update: fields,
  });
  chain.append({
    type: 'virtual_model.set',
    resource: { type: 'virtual_model', id: name },
    payload: { definition: evidenced(definition), ...actor },
  });
  return parsed(stored);
}

/** Within a ledger change: removes a virtual model. */
export async function deleteVirtualModel(
  db: TenantDb,
  chain: Chain,
  { projectId: project_id, actor }: Author,
  name: string,
) {
  if ((await db.virtualModel.deleteMany({ where: { project_id, name } })).count === 0)
    throw notFound('virtual model');
  chain.append({
    type: 'virtual_model.deleted',
    resource: { type: 'virtual_model', id: name },
    payload: { ...actor },
  });
}
