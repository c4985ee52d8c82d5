import type { JsonObject } from '../canonical.js';
import { chainScope } from '../chain.js';
import { checkCheckpoint } from './checkpoint.js';
import { Contents } from './contents/contents.js';
import { headsOf, type Anchor } from './contents/extent.js';
import { objectOrEmpty } from './values.js';
import { ExportFile, type Bytes } from './export-file.js';
import { VerificationFailure, about, show } from './failure.js';
import { utf16Encoding, type JsonFile } from './json/document.js';
import type { Runtime } from './runtime.js';
import type { TimestampOptions } from './timestamps.js';
import type { Trust } from './trust.js';

export interface AnchorOptions extends TimestampOptions {
  /** Checkpoints that the auditor already holds. The export must pass through each. */
  checkpoints?: JsonFile[];
  /** The previous export, or its manifest if that has a `chain_range`. This export must continue it. */
  after?: Bytes;
}

/** A manifest may have been re-saved by Windows. Only the hash of its last entry matters here. */
async function* asUtf8(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let decoder;
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder(utf16Encoding(chunk));
    yield new TextEncoder().encode(decoder.decode(chunk, { stream: true }));
  }
}

/**
 * Where an export must meet the previous one. No signature is checked: if the signed export continues these
 * heads, it vouches for all that led to them.
 *
 * @param range the entries that the later export's manifest announces
 */
async function meetingPoint(
  runtime: Runtime,
  trust: Trust,
  previous: Bytes,
  range: JsonObject,
): Promise<Pick<Anchor, 'heads' | 'goesOnAt'>> {
  const file = new ExportFile(runtime, previous);
  const [first, last] = [Number(range.first_sequence_number), Number(range.last_sequence_number)];
  let beyond: JsonObject | undefined;
  const contents = new Contents({
    runtime,
    trust,
    options: { compat: true, walkEvents: true },
    manifest: {},
    anchors: [],
    onEntry: (entry) => {
      if (entry.sequence_number === last + 1) beyond = entry;
    },
  });
  await contents.read(asUtf8(file.contents()));
  await file.contentHash();
  const { header, summaries, failure } = contents;
  const isManifest = 'content_hash' in header;
  if (failure && !isManifest) throw failure;
  const runs = summaries.walk?.scopes ?? [];
  // A permit that ended late can carry the previous export past this one's end. They then meet at that end.
  if (beyond && runs.every((run) => run.first_sequence_number < first)) {
    const head = { scope: show(beyond.chain_scope), sequence: last, hash: beyond.prev_hash };
    return { heads: [head], goesOnAt: show(beyond.created_at) };
  }
  const heads = runs.map((run) => {
    return { scope: run.chain_scope, sequence: run.last_sequence_number, hash: run.last_record_hash };
  });
  if (heads.length > 0) return { heads };
  const { last_sequence_number: sequence, last_record_hash: hash } = objectOrEmpty(header.chain_range);
  if (isManifest && hash !== undefined)
    return { heads: [{ scope: chainScope(show(header.project_id)), sequence, hash }] };
  throw new VerificationFailure(
    'STRICT_EXPORTS_DO_NOT_JOIN',
    'there are no chain entries and no chain_range.',
  );
}

/** The heads that the auditor brings. */
export async function readAnchors(
  runtime: Runtime,
  trust: Trust,
  options: AnchorOptions,
  manifest: JsonObject,
): Promise<Anchor[]> {
  const anchors: Anchor[] = [];
  for (const file of options.checkpoints ?? []) {
    const { checkpoint } = await about('your checkpoint', () =>
      checkCheckpoint(runtime.primitives, file, trust.forCheckpoints(), options),
    );
    anchors.push({
      kind: 'checkpoint',
      name: `your checkpoint ${show(checkpoint.checkpoint_id)}`,
      heads: headsOf(checkpoint),
    });
  }
  const { after } = options;
  if (after) {
    const range = objectOrEmpty(manifest.chain_range);
    const point = await about('the previous export', () => meetingPoint(runtime, trust, after, range));
    anchors.push({ kind: 'previous export', name: 'the previous export', ...point });
  }
  return anchors;
}
