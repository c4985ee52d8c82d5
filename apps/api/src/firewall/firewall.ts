import { RE2JS } from 're2js';
import type { FirewallMatches, FirewallResult } from '#policy';
import type { JsonDocument } from '../platform/http/json-document.js';
import { BASELINE, BASELINE_IDS, EXTRA, STRICT_IDS } from './catalogue.js';
import { Conversation } from './conversation.js';
import { NO_EXCEPTIONS, type Exceptions } from './exceptions.js';
import { withMasks, type Masked } from './masking.js';
import { CONVERSATION, isProtocolWord, type Origin } from './origin.js';
import type { FirewallStrengthening } from './overrides.js';
import type { Detector } from './rule.js';
import type { Finding, Sought } from './scanner.js';
import { MAX_MATCHES, Search, type Match } from './search.js';
import { withoutAlteredThinking } from './signed-thinking.js';

export const ACTIONS = ['block', 'record', 'exempt'] as const;

export interface FirewallRule extends Sought, Omit<Detector, 'shapes'> {
  source: 'baseline' | 'strict' | 'extra' | 'custom';
  action: (typeof ACTIONS)[number];
}

export interface ScreenOptions {
  /** Masks the newest tool results too, which are otherwise refused. */
  masksToolResults?: boolean;
  /** No turn is new, as in a conversation that is sent to be summarised. */
  onlyHistory?: boolean;
  /** What the payload was translated from. Translation joins and moves turns, so this says which are new. */
  source?: object;
}

/** What a permit records, and what may be sent unless that says it is blocked. */
export interface Screened {
  result: FirewallResult;
  payload: JsonDocument;
}

const UNSTRENGTHENED: FirewallStrengthening = { profile: 'baseline', custom_rules: [], extra_detectors: [] };

function rulesOf(
  { profile, extra_detectors, custom_rules }: FirewallStrengthening,
  { exempt, record_only }: Exceptions,
): FirewallRule[] {
  const strict = profile === 'strict';
  const builtIn = (id: string, detector: Detector, source: FirewallRule['source']): FirewallRule => ({
    ...detector,
    id,
    source,
    action: exempt.includes(id) ? 'exempt' : record_only.includes(id) ? 'record' : 'block',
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
      action: 'block',
      expression: RE2JS.compile(pattern),
    })),
  ];
}

type Read = [match: Match, findings: Finding[]];
const read = (match: Match): Read => [match, match.findings()];

function byRule(matches: Read[]): FirewallMatches[] {
  const rules = new Map<string, FirewallMatches>();
  for (const [{ rule_id: first, field }, findings] of matches) {
    for (const rule_id of new Set([first, ...findings.map(({ id }) => id)])) {
      const entry = rules.get(rule_id) ?? { rule_id, field, fields: 0 };
      entry.fields++;
      rules.set(rule_id, entry);
    }
  }
  return [...rules.values()];
}

function toMasked([{ path, inKey }, findings]: Read): Masked[] {
  // A user's pattern can match without taking any text, and then all of it goes.
  if (inKey || isProtocolWord(path) || findings.length === 0) return [{ path, inKey }];
  const spans = findings.map(({ span }) => span).filter(([start, end]) => start < end);
  return spans.length > 0 ? [{ path, inKey, spans }] : [];
}

function firstToRefuse(
  payload: object,
  matches: Match[],
  { masksToolResults = false, onlyHistory }: ScreenOptions,
): Match | undefined {
  if (matches.length === 0) return undefined;
  const conversation = new Conversation(payload);
  const mayBeMasked = ({ path, origin }: Match) =>
    (masksToolResults && origin === 'tool_result') ||
    (onlyHistory ? conversation.isInTurns(path) : conversation.isEarlier(path, origin));
  return matches.find((match) => !mayBeMasked(match));
}

/** The rules in force in a project. It is costly to make and cheap to use, so keep it with the configuration. */
export class Firewall {
  static readonly baseline = Firewall.of(undefined);

  readonly profile: FirewallStrengthening['profile'];
  readonly rules: readonly FirewallRule[];
  private readonly blocking: Search;
  private readonly recording: Search | undefined;
  private readonly relaxed: Partial<Exceptions> = {};

  private constructor(strengthening: FirewallStrengthening, exceptions: Exceptions) {
    this.profile = strengthening.profile;
    this.rules = rulesOf(strengthening, exceptions);
    const searchFor = (wanted: FirewallRule['action']) =>
      new Search(
        this.rules.filter(({ action }) => action === wanted),
        this.profile === 'baseline',
      );
    this.blocking = searchFor('block');
    this.recording = exceptions.record_only.length > 0 ? searchFor('record') : undefined;
    if (exceptions.exempt.length > 0) this.relaxed.exempt = exceptions.exempt;
    if (this.recording) this.relaxed.record_only = exceptions.record_only;
  }

  static of(strengthening: FirewallStrengthening | undefined, exceptions = NO_EXCEPTIONS): Firewall {
    return new Firewall(strengthening ?? UNSTRENGTHENED, exceptions);
  }

  /** The first thing in a payload that a rule keeps from providers, in whichever turn, or null. */
  inspect(payload: object): Pick<Match, 'rule_id' | 'field'> | null {
    const [match] = this.blocking.in(payload);
    return match ? { rule_id: match.rule_id, field: match.field } : null;
  }

  /** Every rule that matches in a payload, with each field in which it does. */
  matchesIn(payload: object): Pick<Match, 'rule_id' | 'field'>[] {
    const matches = [...this.blocking.in(payload), ...(this.recording?.in(payload) ?? [])];
    return matches.flatMap((match) => byRule([read(match)]));
  }

  /** A payload's text with every match masked, wherever it is. Undefined if there are too many to find them all. */
  maskAll(payload: Pick<JsonDocument, 'text' | 'value'>): string | undefined {
    const matches = this.blocking.in(payload.value);
    if (matches.length >= MAX_MATCHES) return undefined;
    return matches.length === 0 ? payload.text : withMasks(payload.text, matches.map(read).flatMap(toMasked));
  }

  /** Refuses a provider's payload for a match in its newest turn or outside its turns, and masks any other. */
  screen(payload: JsonDocument, options: ScreenOptions = {}): Screened {
    const result: FirewallResult = { blocked: false, ...this.relaxed };
    const recorded = this.recording?.in(payload.value);
    if (recorded?.length) result.recorded = byRule(recorded.map(read));
    const matches = this.asAuthored(this.blocking.in(payload.value), options.source);
    if (matches.length === 0) return { result, payload };

    const refused = this.refusalOf(payload.value, matches, options);
    if (refused)
      return {
        result: { ...result, blocked: true, rule_id: refused.rule_id, field: refused.field },
        payload,
      };
    const found = matches.map(read);
    const members = found.flatMap(toMasked);
    const paths = members.map(({ path }) => path);
    return {
      result: { ...result, masked: byRule(found) },
      payload: withoutAlteredThinking(
        withMasks(payload.text, members),
        new Conversation(payload.value),
        paths,
      ),
    };
  }

  /** Translation can make a later system message the user's. Rules on untrusted text must still pass over it. */
  private asAuthored(matches: Match[], source: object | undefined): Match[] {
    if (!source || matches.length === 0 || matches.length >= MAX_MATCHES) return matches;
    const readsSystem = (wanted: string) =>
      this.rules.some(({ id, origins }) => id === wanted && origins.includes('system'));
    const kept = matches.filter(
      (match) => readsSystem(match.rule_id) || match.findings().some(({ id }) => readsSystem(id)),
    );
    return kept.length < matches.length && this.blocking.in(source).length === 0 ? kept : matches;
  }

  private refusalOf(payload: object, matches: Match[], options: ScreenOptions) {
    const { source } = options;
    // The search stopped there, so what follows has not been read.
    if (matches.length >= MAX_MATCHES) return matches.at(-1);
    const refused = firstToRefuse(payload, matches, options);
    const asWritten = source ? this.blocking.in(source) : [];
    if (!source || asWritten.length === 0) return refused;
    const refusedAsWritten = firstToRefuse(source, asWritten, options);
    return refusedAsWritten && (refused ?? refusedAsWritten);
  }
}
