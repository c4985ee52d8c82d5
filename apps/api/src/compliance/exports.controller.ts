import { Body, Controller, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { Caller, actorOf, type ProjectCaller } from '../identity/caller.js';
import { EVERY_ROLE, Route, type Access } from '../identity/route.js';
import { freeForm, queryFlag, uuid } from '../platform/http/validation.js';
import { Exports, exportRecord, newExport, type NewExport } from './exports.js';

const access: Access = { scopes: ['client', 'admin'], roles: EVERY_ROLE };
const exportQuery = z.object({ include_chain_entries: queryFlag.default(false) });

@Controller()
export class ExportsController {
  constructor(private readonly exports: Exports) {}

  @Route('POST', '/v1/compliance/exports', {
    summary: 'Start a signed export',
    access,
    status: 202,
    returns: exportRecord,
  })
  create(
    @Caller() caller: ProjectCaller,
    @Body({ schema: newExport }) body: NewExport,
    @Query({ schema: exportQuery }) query: z.infer<typeof exportQuery>,
  ) {
    return this.exports.create(caller.projectId, actorOf(caller), body, query.include_chain_entries);
  }

  @Route('GET', '/v1/compliance/exports/:id', { summary: 'Get an export', access, returns: exportRecord })
  get(@Caller() caller: ProjectCaller, @Param('id', { schema: uuid }) id: string) {
    return this.exports.get(caller.projectId, id);
  }

  @Route('GET', '/v1/compliance/exports/:id/manifest', {
    summary: "Get an export's signed manifest",
    access,
    returns: freeForm,
  })
  manifest(@Caller() caller: ProjectCaller, @Param('id', { schema: uuid }) id: string) {
    return this.exports.manifest(caller.projectId, id);
  }

  @Route('GET', '/v1/compliance/exports/:id/download', {
    summary: "Download an export's signed bytes",
    access,
    returns: 'application/octet-stream',
  })
  download(@Caller() caller: ProjectCaller, @Param('id', { schema: uuid }) id: string) {
    return this.exports.download(caller.projectId, id);
  }
}
