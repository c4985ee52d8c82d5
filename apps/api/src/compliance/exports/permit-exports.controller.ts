import { Controller, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { Caller, type ProjectCaller } from '../../identity/caller.js';
import { Route } from '../../identity/route.js';
import { freeForm, queryFlag, uuid } from '../../platform/http/validation.js';
import { EVIDENCE_READERS as access } from '../access.js';
import { DirectExports, directExportQuery, type DirectExportQuery } from './direct-exports.js';
import { PermitBundles, permitBundle, signedPermitBundle } from './permit-bundles.js';

const auditBundle = z
  .looseObject({
    bundle_type: z.literal('audit_export_bundle'),
    schema_version: z.literal([1, 2]),
    project_id: uuid,
    record_count: z.int(),
    records: z.array(z.looseObject({ permit: freeForm })),
    chain_entries: z.array(freeForm).optional(),
  })
  .meta({ id: 'AuditBundle' });

const bundleQuery = z.object({ signed: queryFlag.default(false) });

@Controller()
export class PermitExportsController {
  constructor(
    private readonly direct: DirectExports,
    private readonly bundles: PermitBundles,
  ) {}

  @Route('GET', '/v1/permits/export', {
    summary: 'Download permits now, unsigned',
    access,
    returns: auditBundle,
    alsoReturns: ['text/csv'],
  })
  export(@Caller() caller: ProjectCaller, @Query({ schema: directExportQuery }) query: DirectExportQuery) {
    return this.direct.stream(caller.projectId, query);
  }

  @Route('GET', '/v1/permits/:id/bundle', {
    summary: 'Get a permit with its events, or with `signed` as an export and its manifest',
    access,
    returns: z.union([permitBundle, signedPermitBundle]),
  })
  bundle(
    @Caller() caller: ProjectCaller,
    @Param('id', { schema: uuid }) id: string,
    @Query({ schema: bundleQuery }) { signed }: z.infer<typeof bundleQuery>,
  ) {
    return signed ? this.bundles.signed(caller.projectId, id) : this.bundles.plain(caller.projectId, id);
  }
}
