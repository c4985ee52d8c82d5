import { Injectable } from '@nestjs/common';
import { overrideWarnings, type PolicyDocument } from '#policy';
import { Administration, type Author, type Chain } from '../budgets/administration.js';
import type { UserCaller } from '../identity/caller.js';
import type { TenantDb } from '../platform/database/database.js';
import { patchOverrides } from './overrides.js';
import type { OverridesPatch } from './policies.schemas.js';
import { readSurroundings } from './surroundings.js';
import { documentWarnings } from './warnings.js';

/** Saves rules, and says what in them will not do as it seems to. */
@Injectable()
export class Authoring {
  constructor(private readonly administration: Administration) {}

  async savePolicy<Args extends unknown[], Policy extends { policy_json: PolicyDocument }>(
    caller: UserCaller,
    edit: (db: TenantDb, chain: Chain, author: Author, ...args: Args) => Promise<Policy>,
    ...args: Args
  ) {
    const known = await this.administration.read(caller, readSurroundings);
    const policy = await this.administration.change(caller, edit, ...args);
    return { ...policy, warnings: documentWarnings(policy.policy_json, known) };
  }

  async saveOverrides(caller: UserCaller, patch: OverridesPatch) {
    const known = await this.administration.read(caller, readSurroundings);
    const record = await this.administration.change(caller, patchOverrides, patch);
    const ofModels = overrideWarnings(record.overrides, known).map((each) => ({
      code: 'policy.unmatched_model',
      ...each,
    }));
    const warnings = [...record.warnings, ...ofModels];
    return { ...record, warnings: warnings.length > 0 ? warnings : undefined };
  }
}
