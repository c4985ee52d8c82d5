import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { KeyCaller } from '../../identity/caller.js';
import { keyFacts } from '../../identity/key.js';
import { Ledger } from '../../ledger/ledger.js';
import type { Dialect } from '../../models/providers/dialects.js';
import { objectAt, textAt } from '../../models/providers/reply-fields.js';
import { notFound } from '../../platform/errors.js';
import { callOrigin } from '../call-origin.js';
import { shapeIn } from './model-shapes.js';
import { usableModels, usableUnlisted } from './usable-models.js';

@Injectable()
export class ModelLists {
  constructor(private readonly ledger: Ledger) {}

  /** @param only the provider, on a route that is about one */
  async list(caller: KeyCaller, request: FastifyRequest, dialect: Dialect, only?: string) {
    const { config, asker } = await this.askerOf(caller, request);
    return shapeIn(dialect).list(await usableModels(config, asker, only));
  }

  /** The model is the rest of the path, since its id may hold slashes. */
  async get(caller: KeyCaller, request: FastifyRequest, dialect: Dialect) {
    const wanted = textAt(objectAt(request.params)['*']);
    const { config, asker } = await this.askerOf(caller, request);
    const listed = (await usableModels(config, asker)).find(({ id }) => id === wanted);
    const model = listed ?? (await usableUnlisted(config, asker, wanted));
    if (!model) throw notFound('model in the list of those that this key may use');
    return shapeIn(dialect).one(model);
  }

  private async askerOf(caller: KeyCaller, request: FastifyRequest) {
    const { subject, context } = callOrigin(caller, request, {}, '');
    const config = await this.ledger.currentConfig(caller.projectId);
    return { config, asker: { ...(await keyFacts(config, caller.key, context)), subject } };
  }
}
