import { Injectable } from '@nestjs/common';
import { formatTime } from '#evidence';
import { Database } from '../../platform/database/database.js';
import { Keyring } from '../../platform/secrets/keyring.js';
import type { ChainIntegrity } from '../integrity/findings.js';
import { Integrity } from '../integrity/integrity.js';
import type { Run } from '../integrity/run.js';
import type { ProjectReader } from '../project-reader.js';
import { auditBundle, type ChainRange } from './audit-bundle.js';
import { EXPORT_TYPES, bundleListsOf, containerOf, type ExportRequest } from './export-types.js';
import { EVENT_FILTERS, PERMIT_FILTERS } from './filters.js';
import { closing, counted, csvLines, encoded, jsonLines, jsonList, opened, zipped } from './framing.js';
import { Selection } from './selection.js';
import type { Source, Tally } from './source.js';

export interface ExportFile {
  /** The file, before any gzip. */
  bytes: AsyncIterable<Uint8Array>;
  /** What its manifest must say. Known once `bytes` has ended. */
  describe(): { record_count: number; chain_range: ChainRange | null; chain_integrity: ChainIntegrity };
}

async function rangeOf(reader: ProjectReader, { first, last }: Run): Promise<ChainRange | null> {
  if (last < first) return null;
  const [entry] = await reader.rows<{ record_hash: string }>(
    'SELECT record_hash FROM chain_entries WHERE project_id = $1 AND sequence_number = $2',
    last,
  );
  return {
    first_sequence_number: first,
    last_sequence_number: last,
    last_record_hash: entry?.record_hash ?? null,
  };
}

/** Whether the file is a list of events with none left out, which a verifier can walk as a chain. */
function listsWholeRun({ export_type, format, filters }: ExportRequest): boolean {
  const sifted = [...PERMIT_FILTERS, ...EVENT_FILTERS].some((name) => filters[name] !== undefined);
  return export_type === 'governance_events' && format !== 'csv' && !sifted;
}

/** Every form but the audit bundle. */
function sectionsFile(request: ExportRequest, source: Source, chain_range: ChainRange | null, tally: Tally) {
  const { export_type, format } = request;
  const { sections } = EXPORT_TYPES[export_type];
  const several = sections.length > 1;
  const linesOf = format === 'csv' ? csvLines : jsonLines;
  if (containerOf(request) === 'zip')
    return zipped(sections.map((each) => [`${each.file}.${format}`, linesOf(each, source, tally)]));

  async function* lines() {
    for (const each of sections) yield* linesOf(each, source, tally, several ? { section: each.name } : {});
  }
  async function* document() {
    // Verifiers walk whatever bears the schema of a list of events, so a sifted list has another.
    const sifted = export_type === 'governance_events' && !listsWholeRun(request);
    yield opened({
      schema: `keel.${sifted ? 'selected_events' : export_type}/v1`,
      format,
      ...source.identity,
      chain_range,
    });
    for (const each of sections)
      yield* jsonList(several ? each.name : 'records', counted(each.rows(source), tally));
    yield closing(source, tally);
  }
  return encoded(format === 'json' ? document() : lines());
}

/** Makes the content of exports, checking the chain that they cover. */
@Injectable()
export class ExportFiles {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    private readonly integrity: Integrity,
  ) {}

  /** @param askedAt the file holds no permit decided later */
  async open(
    reader: ProjectReader,
    export_id: string | null,
    request: ExportRequest,
    askedAt: Date,
  ): Promise<ExportFile> {
    const lists = bundleListsOf(request);
    const walksAsItWrites = lists !== undefined && request.include_chain_entries;
    const source = await this.sourceOf(reader, export_id, request, askedAt);
    const { selection, check } = source;
    if (!walksAsItWrites) await check.cover(selection.run, { deep: true });
    const range = walksAsItWrites || listsWholeRun(request) ? await rangeOf(reader, selection.run) : null;

    const tally = { records: 0 };
    const { integrity } = this;
    async function* bytes() {
      yield* lists
        ? encoded(auditBundle(source, lists, walksAsItWrites ? { range } : undefined, tally))
        : sectionsFile(request, source, range, tally);
      await integrity.disclose(reader.projectId, 'export', check.report);
    }
    return {
      bytes: bytes(),
      describe: () => ({ record_count: tally.records, chain_range: range, chain_integrity: check.report }),
    };
  }

  private async sourceOf(
    reader: ProjectReader,
    export_id: string | null,
    request: ExportRequest,
    askedAt: Date,
  ): Promise<Source> {
    const { export_type, filters, include_chain_entries } = request;
    const to = new Date(Math.min(filters.created_at_to?.getTime() ?? Infinity, askedAt.getTime() + 1));
    const ofPermits = EXPORT_TYPES[export_type].sections.some((each) => each.ofPermits);
    const permits =
      bundleListsOf(request) && include_chain_entries ? 'closed' : ofPermits ? 'selected' : 'none';
    const selection = await Selection.fix(reader, { filters, to, permits });
    const revoked = (await this.keyring.list()).filter((key) => key.revokedAt);
    return {
      identity: {
        export_id,
        export_type,
        project_id: reader.projectId,
        from: filters.created_at_from ? formatTime(filters.created_at_from) : null,
        to: formatTime(to),
        generated_at: formatTime(new Date()),
        filters,
      },
      database: this.database,
      reader,
      selection,
      check: await this.integrity.begin(reader, selection.run.first),
      revokedKeyIds: revoked.map(({ signer }) => signer.keyId),
    };
  }
}
