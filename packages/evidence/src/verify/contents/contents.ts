import { isJsonObject, type JsonObject } from '../../canonical.js';
import { checkArtifactRef } from '../artifact-ref.js';
import { checkCheckpoint } from '../checkpoint.js';
import { claim, type Claim } from '../claims.js';
import { objectOrEmpty } from '../values.js';
import { claimsPermit, pinsFormat } from '../export-manifest.js';
import { VerificationFailure, about, show } from '../failure.js';
import { CutShort, NotJson } from '../json/parse.js';
import { JsonSplitter } from '../json/splitter.js';
import type { Verification } from '../result.js';

import { Attachments } from './attachments.js';
import { Closures } from './closures.js';
import { entryFailure, payloadOf } from './entry.js';
import { Extent, enclosedCheckpoints } from './extent.js';
import { Findings } from './findings.js';
import { Layout, type ItemSink } from './layout.js';
import { isOwnLayout } from './own-layout.js';
import { stagesFor, type ContentContext } from './plan.js';
import { Records } from './records.js';
import { DecisionReplay } from './replay.js';
import { SignedPermits } from './signed-permits.js';
import { Walk } from './walk.js';

/** Everything inside an export, checked as it streams past. */
export class Contents implements ItemSink {
  isCutShort = false;
  private readonly findings: Findings;
  private readonly layout: Layout;
  private readonly walk: Walk;
  private readonly closures: Closures;
  private readonly permits: SignedPermits;
  private readonly records: Records;
  private readonly attachments: Attachments;
  private readonly extent: Extent;
  private readonly replay: DecisionReplay | undefined;
  private readonly strict: boolean;
  private readonly needsChain: boolean;
  private isRead = false;
  private firstPermit: JsonObject | undefined;

  constructor(private readonly context: ContentContext) {
    const { runtime, trust, options, manifest, anchors } = context;
    const { primitives } = runtime;
    const findings = (this.findings = new Findings(runtime, stagesFor(context)));
    const { header } = (this.layout = new Layout(primitives, findings, this));
    this.strict = !options.compat;
    this.needsChain =
      Boolean(options.walkEvents || options.verifyClosure || options.replayWith) || anchors.length > 0;
    this.walk = new Walk(primitives, findings);
    const knowsClosure = (format: string) =>
      !options.verifyClosure || pinsFormat(manifest, format.replace('closure_', 'keel.closure.format.'));
    this.closures = new Closures(primitives, findings, trust.keys, this.strict, knowsClosure);
    this.permits = new SignedPermits(
      primitives,
      findings,
      trust.keys,
      claimsPermit(manifest) || Boolean(options.replayWith),
    );
    this.replay = options.replayWith && new DecisionReplay(primitives, options.replayWith, header);
    this.attachments = new Attachments(primitives);
    this.extent = new Extent(header, this.walk.runs, anchors);
    this.records = new Records(findings, header, (permit, isCopy) => {
      findings.attempt('permits', () => this.permits.check(permit, isCopy));
      if (!isCopy) findings.attempt('replay', () => this.replay?.permit(permit));
    });
  }

  get header(): JsonObject {
    return this.layout.header;
  }

  get failure(): VerificationFailure | undefined {
    return this.findings.failure;
  }

  /** Whether the file was understood, and nothing in it is wrong. */
  get isSound(): boolean {
    return this.isRead && !this.failure && this.walk.runs.size + this.layout.records > 0;
  }

  get summaries(): Pick<Verification, 'walk' | 'closures'> {
    if (
      !this.isRead ||
      !(this.header.schema_version === 2 || this.layout.isEventList || this.walk.runs.size > 0)
    )
      return {};
    return {
      ...(this.findings.isClean('links') && { walk: this.walk.summary }),
      ...(this.findings.isClean('closures') &&
        !this.layout.isEventList && { closures: this.closures.summary }),
    };
  }

  async read(chunks: AsyncIterable<Uint8Array>): Promise<void> {
    const splitter = new JsonSplitter(this.layout);
    try {
      for await (const chunk of chunks) {
        splitter.push(chunk);
        await this.findings.keepPace();
      }
      splitter.end();
      await this.finish();
    } catch (error) {
      this.isCutShort = error instanceof CutShort;
      // Any bytes can be signed, CSV and ZIP too. But what sets out to be JSON must not hide behind a syntax error.
      const isJson =
        this.needsChain || claimsPermit(this.context.manifest) || (this.strict && splitter.hasBegun);
      if (!(error instanceof NotJson)) this.findings.report('structure', error);
      else if (isJson) {
        this.findings.report(
          'structure',
          new VerificationFailure('EXPORT_STRUCTURE_INVALID', `The export is not JSON: ${error.message}.`),
        );
      }
    }
    await this.findings.settle();
  }

  /** For a bundle that is already in memory. */
  async take(bundle: JsonObject): Promise<void> {
    const lists = Object.entries(bundle).filter(([name, value]) => {
      return (Array.isArray(value) && this.layout.opensList(name)) || this.layout.member(name, value);
    });
    for (const [name, items] of lists) {
      for (const item of items as unknown[]) {
        this.layout.item(name, item, 0);
        await this.findings.keepPace();
      }
    }
    await this.finish();
    await this.findings.settle();
  }

  isReady(header: JsonObject): boolean {
    return !this.replay || 'policy_snapshots' in header;
  }

  record(record: JsonObject): void {
    this.findings.attempt('closures', () => this.closures.record(record));
    if (this.strict) this.records.record(record);
  }

  entry(entry: JsonObject, enclosing?: JsonObject): void {
    const { findings } = this;
    // Keel's public verifier reads no entries from a bundle of version 1.
    if (!this.strict && this.header.schema_version === 1) return;
    this.link(entry);
    findings.attempt('closures', () => this.closures.entry(entry, enclosing));
    const { permit_decision: permit } = payloadOf(entry);
    if (isJsonObject(permit)) this.firstPermit ??= permit;
    if (this.strict) this.records.entry(entry);
    this.attachments.entry(entry);
    findings.attempt('replay', () => this.replay?.entry(entry));
  }

  event(entry: JsonObject): void {
    this.walk.allowsGaps = !this.needsChain;
    this.link(entry);
  }

  claims(): Claim[] {
    const { findings, layout, strict, replay } = this;
    if (
      !this.isRead ||
      !(layout.hasRecordList || layout.isEventList || this.walk.runs.size > 0 || this.header.permit_decision)
    ) {
      return [
        claim(
          'governance_chain.local_continuity.v1',
          false,
          'This is not an audit bundle, so only its signature was checked.',
        ),
      ];
    }
    const unasked = 'This was not asked for.';
    const claims = findings.isClean('links')
      ? this.walk.claims(strict)
      : [claim('governance_chain.local_continuity.v1', false, unasked)];
    if (strict) claims.push(...this.extent.claims());
    if (layout.isEventList)
      return [
        ...claims,
        claim('closure.signature.v1', false, 'A list of events has no records to check closures with.'),
      ];
    if (findings.isClean('closures')) claims.push(...this.closures.claims());
    else
      claims.push(
        claim(
          'closure.signature.v1',
          false,
          strict ? 'Closures can be checked only with a key manifest.' : unasked,
        ),
      );
    if (!strict)
      return findings.isClean('permits')
        ? [...claims, this.permits.claim(Math.max(0, layout.records - 1))]
        : claims;
    claims.push(this.permits.claim(this.records.unsigned), this.records.claim());
    return [
      ...claims,
      ...(replay?.claims() ?? [claim('permit.replay.v1', false, 'Decisions were not replayed.')]),
    ];
  }

  private link(entry: JsonObject): void {
    const { options, manifest } = this.context;
    if (options.walkEvents && !pinsFormat(manifest, 'keel.governance_chain.record_hash.v1')) {
      this.findings.report(
        'order',
        entryFailure(entry, 'WALK_UNKNOWN_CHAIN_FORMAT', 'is in a format that the manifest does not pin'),
      );
    }
    this.context.onEntry?.(entry);
    this.walk.entry(entry);
    this.findings.attempt('strict', () => this.extent.entry(entry));
  }

  private async finish(): Promise<void> {
    const { findings, layout, header, context } = this;
    await layout.end();
    this.isRead = true;
    if (header.artifact_ref != null)
      findings.attempt('reference', () => checkArtifactRef(header.artifact_ref));
    if (this.needsChain)
      findings.attempt('structure', () => layout.assertWalkable(context.options.verifyClosure));
    const { permit_decision: outer } = header;
    if (claimsPermit(context.manifest) && outer == null && !this.firstPermit) {
      findings.report(
        'permits',
        new VerificationFailure(
          'PERMIT_DECISION_EVIDENCE_MISSING',
          'The manifest claims a signed permit, and the file has none.',
        ),
      );
    }
    findings.attempt('closures', () => this.closures.finish());
    if (!this.strict)
      return findings.attempt('permits', () => this.permits.check(objectOrEmpty(outer ?? this.firstPermit)));

    if (outer != null) this.records.permit(objectOrEmpty(outer));
    const projectId = header.project_id ?? context.manifest.project_id;
    findings.attempt('strict', () => {
      layout.assertConsistent();
      this.extent.finish(projectId);
      this.records.finish(projectId);
      this.permits.finish(header, projectId);
      if (isOwnLayout(header) && this.walk.runs.size > 0) this.attachments.finish(header);
    });
    findings.attempt('replay', () => this.replay?.finish());
    await this.checkEnclosedCheckpoints().catch((error: unknown) => findings.report('strict', error));
  }

  private async checkEnclosedCheckpoints(): Promise<void> {
    const { runtime, trust, options } = this.context;
    for (const checkpoint of this.findings.isClean('strict') ? enclosedCheckpoints(this.header) : []) {
      await about(`the enclosed checkpoint ${show(checkpoint.checkpoint_id)}`, () =>
        checkCheckpoint(runtime.primitives, checkpoint, trust.forCheckpoints(), options),
      );
    }
  }
}
