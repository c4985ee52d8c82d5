import type { Export } from '../../platform/database/generated/client.js';
import { containerOf, type ExportRequest, type ExportTypeName, type Format } from './export-types.js';
import { exportFilters } from './filters.js';

const MEDIA_TYPES = {
  json: 'application/json',
  jsonl: 'application/x-ndjson',
  csv: 'text/csv; charset=utf-8',
  zip: 'application/zip',
};

export function requestOf({
  export_type,
  format,
  include_chain_entries,
  compressed,
  filters,
}: Export): ExportRequest {
  const kind = { export_type: export_type as ExportTypeName, format: format as Format };
  return { ...kind, include_chain_entries, compressed, filters: exportFilters.parse(filters) };
}

/** How a file is offered for download. */
export function attachmentOf(request: ExportRequest, stem: string) {
  const container = containerOf(request);
  const name = `${stem}.${container}${request.compressed ? '.gz' : ''}`;
  const type = request.compressed ? 'application/gzip' : MEDIA_TYPES[container];
  return { name, type, disposition: `attachment; filename="${name}"` };
}
