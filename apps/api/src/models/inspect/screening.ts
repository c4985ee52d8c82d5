import { Injectable } from '@nestjs/common';
import type { FirewallMatches, FirewallResult } from '#policy';
import type { ProjectConfig } from '../../ledger/config.js';
import { Firewalls, masksToolResults } from '../../policies/firewalls.js';
import { rulesInForce } from '../../policies/rules-in-force.js';
import type { Attempt, ModelCall } from '../model-call.js';

/** An attempt as the firewall leaves it. Nothing after this sees the text that was masked. */
export interface ScreenedAttempt extends Attempt {
  firewall: FirewallResult;
}

/** A field of the payload, named as it lies in the caller's request. */
export const placed = ({ at }: Attempt, field: string) => (at ? `${at}.${field}` : field);

@Injectable()
export class Screening {
  constructor(private readonly firewalls: Firewalls) {}

  async of(
    config: ProjectConfig,
    { key }: Pick<ModelCall, 'key'>,
    attempt: Attempt,
  ): Promise<ScreenedAttempt> {
    const rules = await config.get(rulesInForce);
    const { result, payload } = this.firewalls.under(rules).screen(attempt.payload, {
      masksToolResults: masksToolResults(rules, key),
      onlyHistory: attempt.protocol.onlyHistory,
      source: attempt.translatedFrom?.value,
    });
    const place = (each: FirewallMatches) => ({ ...each, field: placed(attempt, each.field) });
    if (result.field !== undefined) result.field = placed(attempt, result.field);
    if (result.masked) result.masked = result.masked.map(place);
    if (result.recorded) result.recorded = result.recorded.map(place);
    return { ...attempt, payload, translatedFrom: undefined, firewall: result };
  }
}
