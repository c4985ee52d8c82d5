import { RE2JS } from 're2js';
import { BASELINE, BASELINE_IDS, EXTRA, STRICT_IDS } from './catalogue.js';
import { CONVERSATION, ORIGINS, isProtocolWord, originOf, type Origin } from './origin.js';
import type { FirewallStrengthening } from './overrides.js';
import type { Detector } from './rule.js';
import { Scanner, type Sought } from './scanner.js';

/** Why a payload may not be sent. It never holds the text that matched. */
export interface FirewallBlock {
  rule_id: string;
  /** Such as `messages[2].content[0].text`. */
  field: string;
}

export interface FirewallRule extends Sought, Omit<Detector, 'shapes'> {
  source: 'baseline' | 'strict' | 'extra' | 'custom';
}

type Key = string | number;

const MAX_FIELD_LENGTH = 200;
/** The smallest number with as many digits as a payment card. Smaller ones are settings, counts and tokens. */
const LONG_NUMBER = 1e13;
const MAX_LABELLED_LENGTH = 200;

/** A key may be a caller's data, and a field's name goes into evidence, so only plain words are kept. */
function fieldName(path: Key[]): string {
  const step = (key: Key) =>
    typeof key === 'number' ? `[${key}]` : /^[A-Za-z_]{1,32}$/.test(key) ? `.${key}` : '.*';
  return path.map(step).join('').replace(/^\./, '').slice(0, MAX_FIELD_LENGTH);
}

function rulesOf({ profile, extra_detectors, custom_rules }: FirewallStrengthening): FirewallRule[] {
  const strict = profile === 'strict';
  const builtIn = (id: string, detector: Detector, source: FirewallRule['source']): FirewallRule => ({
    ...detector,
    id,
    source,
    // A third party's tool can carry an attack in its description.
    origins: strict ? [...new Set<Origin>([...detector.origins, 'tool_definition'])] : detector.origins,
  });
  return [
    ...BASELINE_IDS.map((id) => builtIn(id, BASELINE[id], 'baseline')),
    ...[...new Set([...(strict ? STRICT_IDS : []), ...extra_detectors])].map((id) =>
      builtIn(id, EXTRA[id], extra_detectors.includes(id) ? 'extra' : 'strict'),
    ),
    ...custom_rules.map(({ id, name = id, pattern, origins = CONVERSATION }): FirewallRule => ({
      id,
      name,
      origins,
      category: 'custom',
      source: 'custom',
      expression: RE2JS.compile(pattern),
    })),
  ];
}

/** The rules in force in a project. It is costly to make and cheap to use, so keep it with the configuration. */
export class Firewall {
  static readonly baseline = new Firewall({ profile: 'baseline', custom_rules: [], extra_detectors: [] });

  readonly profile: FirewallStrengthening['profile'];
  readonly rules: readonly FirewallRule[];
  private readonly scanners: Record<Origin, Scanner>;

  private constructor(strengthening: FirewallStrengthening) {
    this.profile = strengthening.profile;
    this.rules = rulesOf(strengthening);
    const scannerFor = (origin: Origin) =>
      new Scanner(
        this.rules.filter(({ origins }) => origins.includes(origin)),
        this.profile === 'baseline',
      );
    this.scanners = Object.fromEntries(ORIGINS.map((origin) => [origin, scannerFor(origin)])) as Record<
      Origin,
      Scanner
    >;
  }

  static of(strengthening: FirewallStrengthening | null | undefined): Firewall {
    return strengthening ? new Firewall(strengthening) : Firewall.baseline;
  }

  /** The first thing in a provider's payload that a rule blocks, or null. It takes any protocol's JSON. */
  inspect(payload: object): FirewallBlock | null {
    const path: Key[] = [];
    const ruleId = this.search(payload, 'user', path);
    return ruleId === undefined ? null : { rule_id: ruleId, field: fieldName(path) };
  }

  /** On a match, `path` is left pointing at it. */
  private search(container: object, parent: Origin, path: Key[]): string | undefined {
    for (const key of Array.isArray(container) ? container.keys() : Object.keys(container)) {
      const value = (container as Record<Key, unknown>)[key];
      const depth = path.push(key);
      const origin = originOf(parent, depth, key, value);
      const ruleId = origin ? this.searchMember(key, value, origin, path) : undefined;
      if (ruleId !== undefined) return ruleId;
      path.pop();
    }
    return undefined;
  }

  private searchMember(key: Key, value: unknown, origin: Origin, path: Key[]): string | undefined {
    const scanner = this.scanners[origin];
    const inKey = typeof key === 'string' ? scanner.firstShape(key) : undefined;
    if (inKey !== undefined) {
      path[path.length - 1] = '*';
      return inKey;
    }
    if (typeof value === 'object' && value !== null) return this.search(value, origin, path);
    const isLongNumber = typeof value === 'number' && value >= LONG_NUMBER && key !== 'seed';
    if (typeof value !== 'string' && !isLongNumber) return undefined;
    const text = String(value);
    // A short value is read with its name, which says whether a number is an order's or a string is a secret.
    const label = typeof key === 'string' && text.length <= MAX_LABELLED_LENGTH ? `${key}: ` : '';
    return (
      scanner.firstShape(label + text) ?? (isProtocolWord(path) ? undefined : scanner.firstExpression(text))
    );
  }
}
