import { Body, Controller, Param, Query, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { outcomeOf } from '#policy';
import { Caller, type KeyCaller, type ProjectCaller } from '../identity/caller.js';
import { EVERY_ROLE, Route } from '../identity/route.js';
import { pageOf } from '../platform/http/paging.js';
import { uuid } from '../platform/http/validation.js';
import { CLOSERS, PERMIT_READERS, READERS, REVIEWERS } from './access.js';
import { Approvals } from './approvals.js';
import { PermitQueries } from './permit-queries.js';
import { limitHeaders, throttleFields, toPermitRecord } from './permit-reply.js';
import { Permits } from './permits.js';
import {
  attestation,
  dryRunRequest,
  newPermit,
  permitQuery,
  revocation,
  type Attestation,
  type DryRunRequest,
  type NewPermit,
  type PermitQuery,
  type Revocation,
} from './permits.schemas.js';
import {
  dryRunRecord,
  lineageRecord,
  permitRecord,
  revocationRecord,
  throttledPermit,
} from './reply.schemas.js';
import { Revocations } from './revocations.js';

@Controller()
export class PermitsController {
  constructor(
    private readonly permits: Permits,
    private readonly queries: PermitQueries,
    private readonly approvals: Approvals,
    private readonly revocations: Revocations,
  ) {}

  @Route('POST', '/v1/permits', {
    summary: 'Ask for a permit',
    description: 'Allow, deny and challenge all answer 200. A throttle answers 429 with `Retry-After`.',
    access: { scopes: ['client', 'admin', 'agent'], checkedByLedger: true },
    returns: permitRecord,
    failsWith: throttledPermit,
  })
  async create(
    @Caller() caller: KeyCaller,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Body({ schema: newPermit }) body: NewPermit,
  ) {
    const permit = await this.permits.create(caller, request.id, body);
    void reply.headers(limitHeaders(permit.verdict));
    if (outcomeOf(permit.verdict) !== 'throttle') return toPermitRecord(permit);
    void reply.status(429);
    return { ...toPermitRecord(permit), ...throttleFields(permit) };
  }

  @Route('POST', '/v1/permits/dry-run', {
    summary: 'See what a request would get, and which conditions match it',
    access: { scopes: ['client', 'admin'], roles: EVERY_ROLE },
    returns: dryRunRecord,
  })
  dryRun(@Caller() caller: ProjectCaller, @Body({ schema: dryRunRequest }) body: DryRunRequest) {
    return this.permits.dryRun(caller, body);
  }

  @Route('GET', '/v1/permits', {
    summary: 'List permits, newest first',
    access: READERS,
    returns: pageOf(permitRecord),
  })
  list(@Caller() caller: ProjectCaller, @Query({ schema: permitQuery }) query: PermitQuery) {
    return this.queries.list(caller, query);
  }

  @Route('GET', '/v1/permits/:id', { summary: 'Get a permit', access: PERMIT_READERS, returns: permitRecord })
  async get(@Caller() caller: ProjectCaller, @Param('id', { schema: uuid }) id: string) {
    return toPermitRecord(await this.queries.find(caller, id));
  }

  @Route('GET', '/v1/permits/:id/lineage', {
    summary: "Get a permit's ancestors and descendants",
    access: PERMIT_READERS,
    returns: lineageRecord,
  })
  lineage(@Caller() caller: ProjectCaller, @Param('id', { schema: uuid }) id: string) {
    return this.queries.lineage(caller, id);
  }

  @Route('POST', '/v1/permits/:id/attest', {
    summary: 'Approve or reject a challenged permit',
    description:
      'An approval that the limits no longer have room for answers 409, and the permit keeps waiting.',
    access: REVIEWERS,
    returns: permitRecord,
  })
  async attest(
    @Caller() caller: ProjectCaller,
    @Param('id', { schema: uuid }) id: string,
    @Body({ schema: attestation }) body: Attestation,
  ) {
    return toPermitRecord(await this.approvals.attest(caller, id, body));
  }

  @Route('POST', '/v1/permits/:id/revoke', {
    summary: 'Revoke a permit, and release its hold',
    description: 'A `client` or `agent` key may revoke its own.',
    access: CLOSERS,
    returns: revocationRecord,
  })
  revoke(
    @Caller() caller: ProjectCaller,
    @Param('id', { schema: uuid }) id: string,
    @Body({ schema: revocation }) body: Revocation,
  ) {
    return this.revocations.revoke(caller, id, body.reason_code);
  }
}
