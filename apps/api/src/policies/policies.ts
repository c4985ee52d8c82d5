import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { policyDocumentSchema, type PolicyDocument } from '#policy';
import type { Actor } from '../identity/caller.js';
import { Ledger } from '../ledger/ledger.js';
import { Database } from '../platform/database/database.js';
import type { Policy, Prisma } from '../platform/database/generated/client.js';
import { shortText, timestamp, uuid } from '../platform/http/validation.js';
import { newId } from '../platform/ids.js';
import { keepSnapshot } from './rules-in-force.js';

export const newPolicy = z
  .strictObject({
    project_id: uuid,
    name: shortText,
    description: z.string().max(2000).nullish(),
    policy_json: policyDocumentSchema,
    is_active: z.boolean().default(true),
  })
  .meta({ id: 'NewPolicy' });
export type NewPolicy = z.infer<typeof newPolicy>;

export const policyRecord = z
  .object({
    id: uuid,
    org_id: z.null(),
    project_id: uuid,
    name: z.string(),
    description: z.string().nullable(),
    policy_json: policyDocumentSchema,
    version: z.int(),
    is_active: z.boolean(),
    archived_at: timestamp.nullable(),
    created_at: timestamp,
    updated_at: timestamp,
  })
  .meta({ id: 'Policy' });

function toRecord(policy: Policy): z.infer<typeof policyRecord> {
  return {
    ...policy,
    org_id: null,
    policy_json: policy.policy_json as PolicyDocument,
    archived_at: policy.archived_at?.toISOString() ?? null,
    created_at: policy.created_at.toISOString(),
    updated_at: policy.updated_at.toISOString(),
  };
}

@Injectable()
export class Policies {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
  ) {}

  create(actor: Actor, input: NewPolicy) {
    return this.ledger.change(input.project_id, async (db, chain) => {
      const policy_json = input.policy_json as Prisma.InputJsonObject;
      const policy = await db.policy.create({
        data: {
          ...input,
          policy_json,
          id: newId(),
          version: 1,
          created_at: chain.now,
          updated_at: chain.now,
        },
      });
      const policy_snapshot_hash = await keepSnapshot(db, input.project_id);
      chain.append({
        type: 'policy.created',
        resource: { type: 'policy', id: policy.id },
        payload: { policy_id: policy.id, version: policy.version, policy_snapshot_hash, ...actor },
      });
      return toRecord(policy);
    });
  }

  async list(project_id: string) {
    const policies = await this.database.tenant(project_id, (db) =>
      db.policy.findMany({ where: { project_id }, orderBy: { id: 'asc' } }),
    );
    return { items: policies.map(toRecord) };
  }
}
