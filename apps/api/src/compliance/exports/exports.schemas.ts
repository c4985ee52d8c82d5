import { z } from 'zod';
import { invalidRequest } from '../../platform/errors.js';
import { pageLimit } from '../../platform/http/paging.js';
import { freeForm, timestamp, uuid } from '../../platform/http/validation.js';
import { chainIntegrity } from '../integrity/findings.js';
import { chainRange } from './audit-bundle.js';
import { EXPORT_TYPES, EXPORT_TYPE_NAMES, FORMATS, type ExportRequest } from './export-types.js';
import { exportFilters } from './filters.js';

export const newExport = z
  .strictObject({
    project_id: uuid.optional(),
    export_type: z.enum(EXPORT_TYPE_NAMES).default('full_audit'),
    format: z.enum(FORMATS).optional().describe('`json` if absent, but `csv` for access_review.'),
    compress_gzip: z.boolean().default(false),
    filters: exportFilters.nullish(),
  })
  .meta({ id: 'NewExport' });
export type NewExport = z.infer<typeof newExport>;

/** Fills in the defaults, and refuses whatever the export would otherwise have to ignore. */
export function toExportRequest(body: NewExport, include_chain_entries: boolean): ExportRequest {
  const { export_type } = body;
  const { formats = FORMATS } = EXPORT_TYPES[export_type];
  const format = body.format ?? formats[0];
  const filters = body.filters ?? {};
  if (!formats.includes(format))
    throw invalidRequest('format', `${export_type} comes only as ${formats.join(' or ')}`);
  if (include_chain_entries && format !== 'json' && export_type !== 'governance_events')
    throw invalidRequest(
      'include_chain_entries',
      'needs the json format; for the chain alone, export governance_events',
    );
  for (const [name, { takes }] of Object.entries(EXPORT_TYPES)) {
    if (takes && name !== export_type && filters[takes] !== undefined)
      throw invalidRequest(`filters.${takes}`, `applies only to ${name}`);
  }
  const { created_at_from: from, created_at_to: to } = filters;
  if (from && to && to <= from)
    throw invalidRequest(
      'filters.created_at_to',
      'must be after created_at_from, since it is not itself included',
    );
  return { export_type, format, include_chain_entries, compressed: body.compress_gzip, filters };
}

export const exportManifest = z
  .looseObject({
    export_id: uuid,
    project_id: uuid,
    export_type: z.string(),
    format: z.enum([...FORMATS, 'zip']),
    compressed: z.boolean(),
    record_count: z.int(),
    content_hash: z.string().describe('`sha256:` and the digest of the file as delivered.'),
    chain_range: chainRange
      .nullable()
      .describe('The unbroken run of the chain that the file holds, if it holds one.'),
    chain_integrity: chainIntegrity,
    filters_hash: z.string(),
    keel_version: z.string(),
    signed_at: timestamp,
    signature: z.string(),
    public_key: z.string(),
    key_id: z.string(),
    statement_signature: z.string(),
  })
  .meta({ id: 'ExportManifest' });
export type ExportManifest = z.infer<typeof exportManifest>;

const exportStatus = z.enum(['queued', 'running', 'completed', 'failed']);

export const exportRecord = z
  .object({
    export_id: uuid,
    project_id: uuid,
    export_type: z.enum(EXPORT_TYPE_NAMES),
    format: z.enum(FORMATS),
    compress_gzip: z.boolean(),
    include_chain_entries: z.boolean(),
    filters: freeForm,
    status: exportStatus,
    file_path: z.string().nullable().describe('The name under which the completed file downloads.'),
    size_bytes: z.int().nullable(),
    manifest: exportManifest.nullable(),
    download_url: z.string(),
    manifest_url: z.string(),
    created_at: timestamp,
    started_at: timestamp.nullable(),
    completed_at: timestamp.nullable(),
    error_message: z.string().nullable(),
  })
  .meta({ id: 'Export' });
export type ExportRecord = z.infer<typeof exportRecord>;

export const exportListQuery = z.object({
  limit: pageLimit,
  cursor: uuid.optional(),
  status: exportStatus.optional(),
});
export type ExportListQuery = z.infer<typeof exportListQuery>;
