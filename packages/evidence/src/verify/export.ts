import type { JsonObject } from '../canonical.js';
import { parseTime } from '../time.js';
import { readAnchors, type AnchorOptions } from './anchors.js';
import { claim, type Claim } from './claims.js';
import { Contents } from './contents/contents.js';
import type { ContentOptions } from './contents/plan.js';
import { SINGLE_FILE_SCHEMA, openEnvelope } from './envelope.js';
import { ExportFile, type Bytes } from './export-file.js';
import {
  checkManifestSeal,
  compareWithBundle,
  hashMismatch,
  isUnsigned,
  refuseDisclosedDamage,
} from './export-manifest.js';
import { VerificationFailure, show } from './failure.js';
import { readDocument, type JsonFile } from './json/document.js';
import { MAX_VALUE_BYTES, joinBytes, tooLarge } from './json/splitter.js';
import { assertKeyInForce } from './key-manifest.js';
import { describe, failed, signerClaim, startVerification, type Verification } from './result.js';
import { portableRuntime, type Runtime } from './runtime.js';
import { timestampClaim } from './timestamps.js';
import { Trust, type Sealed, type TrustOptions } from './trust.js';

export interface ExportOptions extends TrustOptions, ContentOptions, AnchorOptions {
  /** The export exactly as downloaded, compressed or not. */
  bundle: Bytes;
  /** Omitted for a single-file bundle. */
  manifest?: JsonFile;
  /** Accept a manifest with no signature, and then compare only the content hash. */
  allowUnsigned?: boolean;
  onProgress?: (bytesRead: number) => void;
}

const IDENTITY = ['export_id', 'project_id', 'export_type', 'from', 'to', 'generated_at', 'record_count'];

/** One verification. It fills in `result` as layers pass, and throws at the first that fails. */
class ExportRun {
  private readonly file: ExportFile;
  private readonly trust: Trust;

  constructor(
    private readonly runtime: Runtime,
    private readonly options: ExportOptions,
    private readonly result: Verification,
  ) {
    this.file = new ExportFile(runtime, options.bundle, options.onProgress);
    this.trust = new Trust(runtime.primitives, options);
  }

  async split(manifestFile: JsonFile): Promise<Claim[]> {
    const { file, trust, result, options } = this;
    const manifest = readDocument(manifestFile, 'The export manifest', 'MANIFEST_JSON_INVALID');
    if (manifest.content_hash === undefined) {
      const message = 'The export manifest has no content_hash. Are the export and its manifest swapped?';
      throw new VerificationFailure('CONTENT_HASH_MISMATCH', message);
    }
    let sealed: Sealed;
    try {
      sealed = checkManifestSeal(manifest, trust);
    } catch (error) {
      // Nobody vouches for these bytes, so they are hashed but never parsed.
      await this.compareHash(manifest);
      const asksMore = options.replayWith || options.after || options.checkpoints?.length;
      if (!options.allowUnsigned || !isUnsigned(manifest) || asksMore) throw error;
      return [
        claim(
          'export.integrity.v1',
          false,
          'The file matches its manifest, which nobody signed. Nothing else was checked.',
        ),
      ];
    }
    const contents = await this.prepare(manifest);
    await contents.read(file.contents());
    await this.compareHash(manifest, contents);
    result.signer = sealed.signer;
    result.artifact = {
      ...describe(contents.header, ...IDENTITY),
      ...result.artifact,
      signature: show(manifest.signature),
    };
    const claims = [
      signerClaim(sealed.signer),
      claim('export.integrity.v1', true, 'Its hash is the signed one.'),
    ];
    const inner = this.conclude(contents);
    if (options.compat) return [...claims, ...inner];

    const stated = trust.checkStatement(manifest, sealed.key);
    compareWithBundle(manifest, contents.header);
    const { generated_at: generated } = contents.header;
    assertKeyInForce(sealed.key, manifest.signed_at ?? generated, 'The export');
    // Anyone may have backdated signed_at, but nothing is signed before it is generated.
    const [generatedAt, signedAt] = [parseTime(generated), parseTime(manifest.signed_at)];
    if (generatedAt && signedAt && generatedAt > signedAt)
      assertKeyInForce(sealed.key, generated, 'The export');
    refuseDisclosedDamage(manifest);
    const statement = stated
      ? 'A second signature covers every field.'
      : 'No signature covers them. Those that the file repeats agree with it.';
    return [...claims, claim('export.statement.v1', stated, statement), ...inner];
  }

  async singleFile(): Promise<Claim[]> {
    const { result, options } = this;
    const document = await this.readWhole();
    const { body, seal, artifact, timestamps } = await openEnvelope(
      this.runtime.primitives,
      document,
      'export_signing',
      options,
    );
    const trust = options.compat ? new Trust(this.runtime.primitives, { selfAttested: true }) : this.trust;
    const { key, signer } = trust.checkSeal(seal, 'Bundle');
    Object.assign(result, { signer, timestamps, artifact: { ...describe(body, ...IDENTITY), ...artifact } });
    const claims = [
      signerClaim(signer),
      claim('export.integrity.v1', true, 'The hash of its body is the signed one.'),
    ];
    if (timestamps.length > 0) claims.push(timestampClaim(timestamps));
    if (options.compat) return claims;

    assertKeyInForce(key, seal.time, 'The bundle');
    const contents = await this.prepare({});
    await contents.take(body);
    return [...claims, ...this.conclude(contents)];
  }

  private async prepare(manifest: JsonObject): Promise<Contents> {
    const { runtime, trust, options } = this;
    return new Contents({
      runtime,
      trust,
      options,
      manifest,
      anchors: await readAnchors(runtime, trust, options, manifest),
    });
  }

  private conclude(contents: Contents): Claim[] {
    Object.assign(this.result, contents.summaries);
    if (contents.failure) throw contents.failure;
    if (!this.options.compat) refuseDisclosedDamage(contents.header);
    return contents.claims();
  }

  private async compareHash(manifest: JsonObject, contents?: Contents): Promise<void> {
    const hash = await this.file.contentHash();
    this.result.artifact.content_hash = hash;
    if (hash === manifest.content_hash) return;
    const sign = this.file.signOfResaving(manifest.compressed);
    const resaved = 'a program has re-saved or reformatted the file';
    let cause = sign && `${resaved}, since ${sign}`;
    if (contents?.isCutShort) cause ??= 'the download was cut short';
    else if (contents?.isSound)
      cause ??= `${resaved}, or this is another export's manifest, since its contents pass the other checks`;
    throw hashMismatch(manifest.content_hash, hash, cause);
  }

  private async readWhole(): Promise<JsonObject> {
    const needsManifest = new VerificationFailure(
      'MANIFEST_MISSING',
      'The file is not a single-file bundle, so it needs its manifest.',
    );
    const parts: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of this.file.contents()) {
      if (size === 0 && new TextDecoder().decode(chunk.subarray(0, 14)) === '{"bundle_type"')
        throw needsManifest;
      if ((size += chunk.length) > MAX_VALUE_BYTES)
        throw tooLarge('A file without a manifest is read whole, and this one', MAX_VALUE_BYTES);
      parts.push(new Uint8Array(chunk));
    }
    await this.file.contentHash();
    const document = readDocument(
      joinBytes(parts),
      'The file, which came with no manifest,',
      'MANIFEST_MISSING',
      MAX_VALUE_BYTES,
    );
    if (document.schema_version !== SINGLE_FILE_SCHEMA) throw needsManifest;
    return document;
  }
}

/**
 * Verifies an export in one pass over its bytes, and says what was and was not proved. Never throws.
 *
 * @example
 * const { ok, failure, claims } = await verifyExport({ bundle: file.stream(), manifest, keys });
 */
export async function verifyExport(
  options: ExportOptions,
  runtime: Runtime = portableRuntime,
): Promise<Verification> {
  const { manifest } = options;
  const result = startVerification(manifest === undefined ? 'single_file_bundle' : 'export', options.compat);
  try {
    const run = new ExportRun(runtime, options, result);
    const claims = await (manifest === undefined ? run.singleFile() : run.split(manifest));
    return { ...result, ok: true, claims };
  } catch (error) {
    return failed(result, error);
  }
}
