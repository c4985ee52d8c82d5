import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { Caller, type KeyCaller, type ProjectCaller } from '../identity/caller.js';
import { EVERY_ROLE, Route, type Access } from '../identity/route.js';
import { pageOf } from '../platform/http/paging.js';
import { uuid } from '../platform/http/validation.js';
import { Permits } from './permits.js';
import { newPermit, permitQuery, permitRecord, type NewPermit, type PermitQuery } from './permits.schemas.js';

const READERS: Access = { scopes: ['client', 'admin', 'approval', 'agent'], roles: EVERY_ROLE };

@Controller()
export class PermitsController {
  constructor(private readonly permits: Permits) {}

  @Route('POST', '/v1/permits', {
    summary: 'Ask for a permit',
    access: { scopes: ['client', 'admin', 'agent'], checkedByLedger: true },
    returns: permitRecord,
  })
  create(
    @Caller() caller: KeyCaller,
    @Req() request: FastifyRequest,
    @Body({ schema: newPermit }) body: NewPermit,
  ) {
    return this.permits.create(caller, request.id, body);
  }

  @Route('GET', '/v1/permits', {
    summary: 'List permits, newest first',
    access: READERS,
    returns: pageOf(permitRecord),
  })
  list(@Caller() caller: ProjectCaller, @Query({ schema: permitQuery }) query: PermitQuery) {
    return this.permits.list(caller, query);
  }

  @Route('GET', '/v1/permits/:id', { summary: 'Get a permit', access: READERS, returns: permitRecord })
  get(@Caller() caller: ProjectCaller, @Param('id', { schema: uuid }) id: string) {
    return this.permits.get(caller, id);
  }
}
