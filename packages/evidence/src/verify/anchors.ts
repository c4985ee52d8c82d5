import { chainScope } from '../chain.js';
import { checkCheckpoint } from './checkpoint.js';
import { Contents } from './contents/contents.js';
import { headsOf, type Anchor, type Head } from './contents/extent.js';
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

/** No signature is checked: if the signed export continues these heads, it vouches for all that led to them. */
async function lastHeads(runtime: Runtime, trust: Trust, previous: Bytes): Promise<Head[]> {
  const file = new ExportFile(runtime, previous);
  const contents = new Contents({
    runtime,
    trust,
    options: { compat: true, walkEvents: true },
    manifest: {},
    anchors: [],
  });
  await contents.read(asUtf8(file.contents()));
  await file.contentHash();
  const { header, summaries, failure } = contents;
  const isManifest = 'content_hash' in header;
  if (failure && !isManifest) throw failure;
  const heads = (summaries.walk?.scopes ?? []).map((run) => {
    return { scope: run.chain_scope, sequence: run.last_sequence_number, hash: run.last_record_hash };
  });
  if (heads.length > 0) return heads;
  const { last_sequence_number: sequence, last_record_hash: hash } = objectOrEmpty(header.chain_range);
  if (isManifest && hash !== undefined)
    return [{ scope: chainScope(show(header.project_id)), sequence, hash }];
  throw new VerificationFailure(
    'STRICT_EXPORTS_DO_NOT_JOIN',
    'there are no chain entries and no chain_range.',
  );
}

/** The heads that the auditor brings. */
export async function readAnchors(runtime: Runtime, trust: Trust, options: AnchorOptions): Promise<Anchor[]> {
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
    const heads = await about('the previous export', () => lastHeads(runtime, trust, after));
    anchors.push({ kind: 'previous export', name: 'the previous export', heads });
  }
  return anchors;
}
