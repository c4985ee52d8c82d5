import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { canonicalHash, chainScope } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { SYSTEM_ACTOR } from '../../identity/caller.js';
import { Ledger } from '../../ledger/ledger.js';
import { Database } from '../../platform/database/database.js';
import { timestamp, uuid } from '../../platform/http/validation.js';
import { log } from '../../platform/log.js';
import { Keyring } from '../../platform/secrets/keyring.js';
import { Anchors } from '../checkpoints/anchors.js';
import { ProjectReaders, type ProjectReader } from '../project-reader.js';
import { ChainCheck } from './chain-check.js';
import { chainIntegrity, type ChainIntegrity } from './findings.js';

const DAMAGE_EVENT = 'integrity.damage_detected';

export const integrityReport = chainIntegrity
  .extend({
    project_id: uuid,
    chain_scope: z.string(),
    checked_at: timestamp,
    last_sequence_number: z.int(),
    last_record_hash: z.string(),
  })
  .meta({ id: 'IntegrityReport' });

/** Checks stored chains, and raises the alarm on the chain itself. */
@Injectable()
export class Integrity {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly keyring: Keyring,
    private readonly readers: ProjectReaders,
    private readonly anchors: Anchors,
  ) {}

  begin(reader: ProjectReader, from = 1): Promise<ChainCheck> {
    return ChainCheck.begin(reader, this.keyring, this.anchors.stores, from);
  }

  async checkProject(projectId: string): Promise<z.infer<typeof integrityReport>> {
    const checked_at = new Date().toISOString();
    const reader = await this.readers.openForRequest(projectId);
    try {
      const check = await this.begin(reader);
      const { sequence_number: last, record_hash } = check.head;
      const report = await check.cover({ first: 1, last }, { deep: true });
      await this.disclose(projectId, 'integrity_check', report);
      return {
        project_id: projectId,
        chain_scope: chainScope(projectId),
        checked_at,
        last_sequence_number: last,
        last_record_hash: record_hash,
        ...report,
      };
    } finally {
      reader.close();
    }
  }

  /** Records damage as a critical event, unless the same damage is already on the chain. */
  async disclose(
    project_id: string,
    found_by: 'integrity_check' | 'export' | 'checkpoint',
    { problems, problem_count }: ChainIntegrity,
  ): Promise<void> {
    const [first] = problems;
    if (!first) return;
    const fingerprint = canonicalHash(nodePrimitives, { problems, problem_count });
    log.warn({ project_id, found_by, problem_count, first }, 'the stored evidence is damaged');
    try {
      const known = await this.database.tenant(project_id, (db) =>
        db.chainEntry.count({ where: { project_id, event_type: DAMAGE_EVENT, resource_id: fingerprint } }),
      );
      if (known > 0) return;
      await this.ledger.submit(project_id, (tx) =>
        tx.append({
          type: DAMAGE_EVENT,
          resource: { type: 'damage', id: fingerprint },
          outcome: 'failure',
          severity: 'critical',
          payload: {
            found_by,
            problem_count,
            code: first.code,
            sequence_number: first.sequence_number,
            message: first.message,
            ...SYSTEM_ACTOR,
          },
        }),
      );
    } catch (err) {
      // The chain may be too damaged to append to, and the report must still reach whoever asked.
      log.warn({ err, project_id }, 'could not record the damage on the chain');
    }
  }
}
