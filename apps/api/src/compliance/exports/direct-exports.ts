import { Readable } from 'node:stream';
import { Injectable, StreamableFile } from '@nestjs/common';
import { z } from 'zod';
import { Ledger } from '../../ledger/ledger.js';
import { invalidRequest } from '../../platform/errors.js';
import { instant, queryFlag } from '../../platform/http/validation.js';
import { log } from '../../platform/log.js';
import { ProjectReaders } from '../project-reader.js';
import { ExportFiles } from './export-files.js';
import { toExportRequest } from './exports.schemas.js';
import { attachmentOf } from './stored-export.js';

/** A client that reads nothing for this long loses the download, which frees its database connection. */
const STALLED_CLIENT_MS = 60_000;

export const directExportQuery = z.object({
  from: instant.optional().describe('Included.'),
  to: instant.optional().describe('Not included.'),
  format: z.enum(['json', 'csv']).default('json'),
  include_chain_entries: queryFlag.default(false),
});
export type DirectExportQuery = z.infer<typeof directExportQuery>;

/** Streams permits straight to the caller. Nothing is stored, and nothing signed. */
@Injectable()
export class DirectExports {
  constructor(
    private readonly ledger: Ledger,
    private readonly readers: ProjectReaders,
    private readonly files: ExportFiles,
  ) {}

  async stream(projectId: string, { from, to, format, include_chain_entries }: DirectExportQuery) {
    if (from && to && to <= from)
      throw invalidRequest('to', 'must be after from, since it is not itself included');
    const filters = { created_at_from: from, created_at_to: to };
    const request = toExportRequest(
      { export_type: 'permits', format, compress_gzip: false, filters },
      include_chain_entries,
    );
    // The chain's clock, which may be ahead of this replica's.
    const now = await this.ledger.submit(projectId, (tx) => tx.now);
    const reader = await this.readers.openForRequest(projectId);
    const { bytes } = await this.files.open(reader, null, request, now).catch((error: unknown) => {
      reader.close();
      throw error;
    });

    async function* watched(): AsyncGenerator<Uint8Array> {
      let stalled: NodeJS.Timeout | undefined;
      try {
        for await (const piece of bytes) {
          stalled = setTimeout(
            () => stream.destroy(new Error('The client stopped reading')),
            STALLED_CLIENT_MS,
          );
          yield piece;
          clearTimeout(stalled);
        }
      } finally {
        clearTimeout(stalled);
      }
    }
    const stream = Readable.from(watched(), { objectMode: false })
      .on('error', (err) => log.warn({ err, project_id: projectId }, 'a direct export was cut short'))
      .on('close', reader.close);
    return new StreamableFile(stream, attachmentOf(request, 'keel-permits'));
  }
}
