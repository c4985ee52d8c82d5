import { toDocument, type CheckpointRow } from '../../checkpoints/checkpoint.js';
import { PAGE_ROWS } from '../../project-reader.js';
import type { Section } from '../source.js';

/** One signed by a revoked key would fail the whole export, and proves nothing. */
const TRUSTED = "FROM checkpoints WHERE project_id = $1 AND signed ->> 'key_id' <> ALL($2)";

/** The checkpoints of the run, and the nearest on either side of it. */
export const checkpoints: Section = {
  name: 'checkpoint',
  file: 'checkpoints',
  columns: ['checkpoint_id', 'computed_at', 'chain_heads', 'composite_hash', 'key_id', 'signature'],
  async *rows({ reader, selection, revokedKeyIds }) {
    await reader.rows(
      `DECLARE around CURSOR WITH HOLD FOR SELECT * ${TRUSTED} AND sequence_number
         BETWEEN (SELECT COALESCE(max(sequence_number), $3) ${TRUSTED} AND sequence_number < $3)
             AND (SELECT COALESCE(min(sequence_number), $4) ${TRUSTED} AND sequence_number > $4)
       ORDER BY sequence_number, id`,
      revokedKeyIds,
      selection.run.first,
      selection.run.last,
    );
    for (let more = true; more;) {
      const page = await reader.command<CheckpointRow>(`FETCH ${PAGE_ROWS} FROM around`);
      yield* reader.paced(page.map(toDocument));
      more = page.length === PAGE_ROWS;
    }
    await reader.command('CLOSE around');
  },
};
