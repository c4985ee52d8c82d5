import { Body, Controller, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { Caller, actorOf, type ProjectCaller } from '../../identity/caller.js';
import { Route } from '../../identity/route.js';
import { pageOf } from '../../platform/http/paging.js';
import { queryFlag, uuid } from '../../platform/http/validation.js';
import { EVIDENCE_ADMINS, EVIDENCE_READERS as access } from '../access.js';
import { Exports } from './exports.js';
import {
  exportListQuery,
  exportManifest,
  exportRecord,
  newExport,
  toExportRequest,
  type ExportListQuery,
  type NewExport,
} from './exports.schemas.js';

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
    return this.exports.create(caller, toExportRequest(body, query.include_chain_entries));
  }

  @Route('GET', '/v1/compliance/exports', {
    summary: 'List exports, newest first',
    access,
    returns: pageOf(exportRecord),
  })
  list(@Caller() caller: ProjectCaller, @Query({ schema: exportListQuery }) query: ExportListQuery) {
    return this.exports.list(caller.projectId, query);
  }

  @Route('GET', '/v1/compliance/exports/:id', { summary: 'Get an export', access, returns: exportRecord })
  get(@Caller() caller: ProjectCaller, @Param('id', { schema: uuid }) id: string) {
    return this.exports.get(caller.projectId, id);
  }

  @Route('GET', '/v1/compliance/exports/:id/manifest', {
    summary: "Get an export's signed manifest",
    access,
    returns: exportManifest,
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
    return this.exports.download(caller, id);
  }

  @Route('DELETE', '/v1/compliance/exports/:id', {
    summary: 'Delete an export, or stop one that is running',
    access: EVIDENCE_ADMINS,
    status: 204,
  })
  delete(@Caller() caller: ProjectCaller, @Param('id', { schema: uuid }) id: string) {
    return this.exports.delete(caller.projectId, actorOf(caller), id);
  }
}
