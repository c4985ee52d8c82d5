import { Body, Controller, Param } from '@nestjs/common';
import { Caller, type UserCaller } from '../identity/caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route } from '../identity/route.js';
import { listOf } from '../platform/http/paging.js';
import { uuid } from '../platform/http/validation.js';
import { Administration } from './administration.js';
import {
  createEnvelope,
  envelopePatch,
  envelopeRecord,
  listEnvelopes,
  newEnvelope,
  updateEnvelope,
  type EnvelopePatch,
  type NewEnvelope,
} from './envelopes.js';
import { deletePrice, listPrices, newPrice, priceRecord, setPrice, type NewPrice } from './project-prices.js';

@Controller()
export class BudgetsController {
  constructor(private readonly administration: Administration) {}

  @Route('GET', '/v1/control-plane/budget-envelopes', {
    summary: 'List budget envelopes',
    access: { roles: EVERY_ROLE },
    returns: listOf(envelopeRecord),
  })
  listEnvelopes(@Caller() caller: UserCaller) {
    return this.administration.read(caller, listEnvelopes);
  }

  @Route('POST', '/v1/control-plane/budget-envelopes', {
    summary: 'Create a budget envelope',
    access: { roles: ADMIN_ROLES },
    status: 201,
    returns: envelopeRecord,
  })
  createEnvelope(@Caller() caller: UserCaller, @Body({ schema: newEnvelope }) body: NewEnvelope) {
    return this.administration.change(caller, createEnvelope, body);
  }

  @Route('PATCH', '/v1/control-plane/budget-envelopes/:id', {
    summary: 'Rename, resize, pause or resume a budget envelope',
    access: {
      roles: ADMIN_ROLES,
      projectOf: (system, id) =>
        system.budgetEnvelope.findFirst({ where: { id }, select: { project_id: true } }),
    },
    returns: envelopeRecord,
  })
  updateEnvelope(
    @Caller() caller: UserCaller,
    @Param('id', { schema: uuid }) id: string,
    @Body({ schema: envelopePatch }) body: EnvelopePatch,
  ) {
    return this.administration.change(caller, updateEnvelope, id, body);
  }

  @Route('GET', '/v1/projects/:project_id/prices', {
    summary: "List a project's own prices",
    access: { roles: EVERY_ROLE },
    returns: listOf(priceRecord),
  })
  listPrices(@Caller() caller: UserCaller) {
    return this.administration.read(caller, listPrices);
  }

  @Route('PUT', '/v1/projects/:project_id/prices', {
    summary: "Set a project's own price for a model",
    access: { roles: ADMIN_ROLES },
    returns: priceRecord,
  })
  setPrice(@Caller() caller: UserCaller, @Body({ schema: newPrice }) body: NewPrice) {
    return this.administration.change(caller, setPrice, body);
  }

  @Route('DELETE', '/v1/projects/:project_id/prices/:id', {
    summary: 'Return a model to its list price',
    access: { roles: ADMIN_ROLES },
    status: 204,
  })
  deletePrice(@Caller() caller: UserCaller, @Param('id', { schema: uuid }) id: string) {
    return this.administration.change(caller, deletePrice, id);
  }
}
