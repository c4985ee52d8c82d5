import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { PERMIT_DECISION_CLAIMS, canonicalHash, formatTime, signManifest } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { EMPTY_SNAPSHOT } from '#policy';
import type { EntryRow } from '../../ledger/chain.js';
import { fromStored } from '../../permits/permit.js';
import { Database } from '../../platform/database/database.js';
import { plain } from '../../platform/database/rows.js';
import { notFound } from '../../platform/errors.js';
import { freeForm, timestamp, uuid } from '../../platform/http/validation.js';
import { newId } from '../../platform/ids.js';
import { Keyring } from '../../platform/secrets/keyring.js';
import { VERSION } from '../../platform/version.js';
import { entriesAbout } from '../events/entries-about.js';
import { governanceEvent } from '../events/events.schemas.js';
import { toEvent } from '../events/governance-event.js';
import { checkPermitAlone } from '../integrity/chain-check.js';
import { Integrity } from '../integrity/integrity.js';
import { Signatures } from '../integrity/signatures.js';
import { bundleHeading, toExportRecord } from './audit-bundle.js';
import { exportManifest } from './exports.schemas.js';

export const permitBundle = z
  .object({
    bundle_type: z.literal('permit_audit_bundle'),
    schema_version: z.literal(1),
    format: z.literal('json'),
    project_id: uuid,
    permit_id: uuid,
    generated_at: timestamp,
    record: z.object({
      permit: freeForm,
      permit_decision: freeForm,
      sequence_number: z.int(),
      selected: z.boolean(),
    }),
    governance_events: z.array(governanceEvent),
  })
  .meta({ id: 'PermitBundle' });

export const signedPermitBundle = z
  .object({
    bundle: z.string().describe('The exact text that the manifest signs. Save it unchanged.'),
    manifest: exportManifest,
  })
  .meta({ id: 'SignedPermitBundle' });

/** The evidence of one permit. */
@Injectable()
export class PermitBundles {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    private readonly integrity: Integrity,
  ) {}

  async plain(project_id: string, permit_id: string) {
    const { record, governance_events } = await this.read(project_id, permit_id);
    return {
      bundle_type: 'permit_audit_bundle',
      schema_version: 1,
      format: 'json',
      project_id,
      permit_id,
      generated_at: formatTime(new Date()),
      record,
      governance_events,
    };
  }

  /** An export of one permit, made and signed on the spot. */
  async signed(project_id: string, permit_id: string) {
    const { permit, entries, record, governance_events } = await this.read(project_id, permit_id);
    const chain_integrity = checkPermitAlone(permit, entries, new Signatures(await this.keyring.list()));
    await this.integrity.disclose(project_id, 'export', chain_integrity);
    const hash = permit.signed.canonical_payload.policy_snapshot_hash;
    const rules = await this.database.tenant(project_id, (db) =>
      db.policySnapshot.findFirst({ where: { project_id, hash } }),
    );
    const now = new Date();
    const filters = { permit_id };
    const common = {
      export_id: newId(),
      export_type: 'permits',
      project_id,
      record_count: 1,
      chain_range: null,
      chain_integrity,
    };
    const bundle = JSON.stringify({
      ...bundleHeading(false),
      ...common,
      generated_at: formatTime(now),
      filters,
      policy_snapshots: { [hash]: rules?.snapshot ?? EMPTY_SNAPSHOT },
      permit_decision: permit.signed,
      records: [record],
      governance_events,
    });
    const manifest = signManifest(nodePrimitives, await this.keyring.signer('export_signing', now), {
      ...common,
      format: 'json',
      compressed: false,
      content_hash: `sha256:${nodePrimitives.sha256(bundle)}`,
      signed_at: formatTime(now),
      keel_version: VERSION,
      filters_hash: `sha256:${canonicalHash(nodePrimitives, filters)}`,
      ...PERMIT_DECISION_CLAIMS,
    });
    return { bundle, manifest };
  }

  private read(project_id: string, id: string) {
    return this.database.tenant(project_id, async (db) => {
      const stored = await db.permit.findFirst({ where: { project_id, id }, include: { state: true } });
      if (!stored) throw notFound('permit');
      const permit = fromStored(stored);
      // Up to the event that left this state, so that the two agree even if the permit moves on meanwhile.
      const sequence_number = {
        in: await entriesAbout(db, project_id, [id]),
        lte: permit.state.last_sequence_number,
      };
      const rows = await db.chainEntry.findMany({
        where: { project_id, sequence_number },
        orderBy: { sequence_number: 'asc' },
      });
      return {
        permit,
        entries: rows.map((row) => plain(row) as EntryRow),
        record: toExportRecord({ permit, selected: true }),
        governance_events: rows.map((row) => toEvent(row, permit)),
      };
    });
  }
}
