import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { KeyCaller } from '../../identity/caller.js';
import { keyFacts } from '../../identity/key.js';
import { Ledger } from '../../ledger/ledger.js';
import { notFound } from '../../platform/errors.js';
import type { Dialect } from '../../providers/dialects.js';
import { objectAt } from '../../providers/reply-fields.js';
import { callOrigin } from '../call-origin.js';
import { shapeIn } from './model-shapes.js';
import { usableModels } from './usable-models.js';

@Injectable()
export class ModelLists {
  constructor(private readonly ledger: Ledger) {}

  /** @param only the provider, on a route that is about one */
  async list(caller: KeyCaller, request: FastifyRequest, dialect: Dialect, only?: string) {
    return shapeIn(dialect).list(await this.usable(caller, request, only));
  }

  /** The model is the rest of the path, since its id may hold slashes. */
  async get(caller: KeyCaller, request: FastifyRequest, dialect: Dialect) {
    const wanted = objectAt(request.params)['*'];
    const model = (await this.usable(caller, request)).find(({ id }) => id === wanted);
    if (!model) throw notFound('model in the list of those that this key may use');
    return shapeIn(dialect).one(model);
  }

  private async usable(caller: KeyCaller, request: FastifyRequest, only?: string) {
    const { subject, context } = callOrigin(caller, request, {}, '');
    const config = await this.ledger.currentConfig(caller.projectId);
    return usableModels(config, { ...(await keyFacts(config, caller.key, context)), subject }, only);
  }
}
