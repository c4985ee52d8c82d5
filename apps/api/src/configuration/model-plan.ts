import { z } from 'zod';
import { findProvider } from '../models/providers/catalogue.js';
import { deleteAlias, setAlias } from '../models/routing/aliases.js';
import { concealed } from '../models/routing/edits/edit.js';
import {
  deleteVirtualModel,
  setVirtualModel,
  virtualModelsInForce,
} from '../models/routing/virtual-models/stored-virtual-models.js';
import type { ModelAlias } from '../platform/database/generated/client.js';
import { invalidRequest } from '../platform/errors.js';
import { splitModelId, type Configuration } from './configuration.js';
import { targetsOf, type DeclaredModel } from './declared.js';
import type { Difference } from './differences.js';
import { masking, reconcile, type Edit, type Plan, type Planning } from './plan.js';

const targetText = ({ provider, model_id, is_active }: ModelAlias) =>
  `${provider}/${model_id}${is_active ? '' : ' (inactive)'}`;

/** A plan is printed, often into a pipeline's log. */
function masked({ path, before, after }: Difference): Difference {
  const isInside = /\.edits\[\d+\]\.(value|pattern|replacement)/.test(path);
  return { path, before: concealed(before, isInside), after: concealed(after, isInside) };
}

function assertProvidersExist({ models, providers }: Configuration, kept: string[]): void {
  const known = [...Object.keys(providers ?? {}), ...kept];
  for (const [name, model] of Object.entries(models ?? {})) {
    for (const [index, { provider }] of targetsOf(model).entries()) {
      if (findProvider(provider) ?? known.includes(provider)) continue;
      const within = typeof model === 'string' ? [] : ['targets', index, 'provider'];
      const field = z.core.toDotPath(['config', 'models', name, ...within]);
      throw invalidRequest(field, `"${provider}" is not a provider of this project. Add it to providers.`);
    }
  }
}

/**
 * A name stands for an alias or a virtual model, and takes the place of either.
 *
 * @param keptProviders those that the project will have besides the configuration's
 */
export async function planModels(planning: Planning, keptProviders: string[]): Promise<Plan> {
  const { db, projectId, config, prune } = planning;
  assertProvidersExist(config, keptProviders);
  const virtual = await virtualModelsInForce(db, projectId);
  const aliases = await db.modelAlias.findMany({ where: { project_id: projectId }, orderBy: { id: 'asc' } });
  const aliasesOf = (name: string) => aliases.filter(({ alias }) => alias === name);

  const replace =
    (name: string, model?: DeclaredModel): Edit =>
    async (chain, author) => {
      for (const { id } of aliasesOf(name)) await deleteAlias(db, chain, projectId, author.actor, id);
      if (typeof model === 'object') return setVirtualModel(db, chain, author, name, model);
      if (virtual.has(name)) await deleteVirtualModel(db, chain, author, name);
      if (model === undefined) return undefined;
      const { provider, model: model_id } = splitModelId(model);
      const alias = { alias: name, provider, model_id, priority: 0, is_active: true };
      return setAlias(db, chain, projectId, author.actor, alias);
    };

  const plan = reconcile(
    'model',
    [...new Set([...virtual.keys(), ...aliases.map(({ alias }) => alias)])].map((name) => ({
      name,
      value: {
        ...virtual.get(name)?.definition,
        alias_of: aliasesOf(name).map(targetText).join(', ') || undefined,
      },
      prunable: prune && Boolean(config.models),
      remove: replace(name),
    })),
    Object.entries(config.models ?? {}).map(([name, model]) => ({
      name,
      value: typeof model === 'string' ? { alias_of: model } : model,
      set: replace(name, model),
    })),
  );
  return masking(plan, masked);
}
