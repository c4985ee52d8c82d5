import { Inject, Injectable } from '@nestjs/common';
import { EXCEPTIONS, type Exceptions } from '../firewall/exceptions.js';
import { Firewall } from '../firewall/firewall.js';
import { rootOf, type CallKey } from '../identity/key.js';
import type { RulesInForce } from './rules-in-force.js';

/** Whether a match in a tool's newest result is masked for a key. Otherwise the result is refused. */
export function masksToolResults({ overrides }: RulesInForce, key: CallKey): boolean {
  const { tool_results, tool_results_by_key } = overrides.prompt_firewall ?? {};
  return (tool_results_by_key?.[rootOf(key)] ?? tool_results) === 'mask';
}

/** Each project's firewall: the baseline as the operator has set it, and what the project adds. */
@Injectable()
export class Firewalls {
  private readonly baseline: Firewall;
  private readonly strengthened = new WeakMap<RulesInForce, Firewall>();

  constructor(@Inject(EXCEPTIONS) readonly exceptions: Exceptions) {
    this.baseline = Firewall.of(undefined, exceptions);
  }

  under(rules: RulesInForce): Firewall {
    const strengthening = rules.overrides.prompt_firewall_strengthening;
    if (!strengthening) return this.baseline;
    const firewall = this.strengthened.get(rules) ?? Firewall.of(strengthening, this.exceptions);
    this.strengthened.set(rules, firewall);
    return firewall;
  }
}
