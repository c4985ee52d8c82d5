import type { Demand, Micros } from './demand.js';

export type Attributes = Record<string, unknown>;

/** Where one rule matched: the first field, and how many fields in all. */
export interface FirewallMatches {
  rule_id: string;
  field: string;
  fields: number;
}

export interface FirewallResult {
  blocked: boolean;
  /** What blocked it. */
  rule_id?: string;
  field?: string;
  /** What was masked before the request was sent. */
  masked?: FirewallMatches[];
  /** What was sent as it is, because its rule is `record_only`. */
  recorded?: FirewallMatches[];
  /** The operator's exceptions to the baseline. */
  exempt?: string[];
  record_only?: string[];
}

/** What a key may do. Whatever is absent is not limited. */
export interface KeyLimits {
  budgets?: {
    window: 'daily' | 'weekly' | 'monthly' | 'quarterly' | 'total' | 'request';
    cap_micros: Micros;
  }[];
  requests_per_minute?: number;
  models?: string[];
  /** MCP tools, by their prefixed names. */
  tools?: string[];
}

export interface DerivedKey {
  id: string;
  limits?: KeyLimits;
}

/** What a decision knows about a request. Never holds prompt text. */
export interface Facts {
  /** Absent for a model, and for any call that its caller makes. `tool` is any request to an MCP server. */
  kind?: 'tool';
  project_id: string;
  /** Always one of the project's own keys, so that a rule on a key binds all that are derived from it. */
  key_id: string;
  /** The keys derived on the way from that one to the caller's, which is the last. */
  derived_keys?: DerivedKey[];
  provider: string;
  model: string;
  budget_envelope_id: string | null;
  subject: { type: string; id: string; attributes?: Attributes };
  action: { name: string; attributes?: Attributes };
  resource: { type: string; id: string };
  attrs: Attributes & { operation: string; estimated_input_tokens: number; estimated_output_tokens: number };
  context: Attributes;
  /** Absent where the prompt firewall does not run. */
  firewall?: FirewallResult;
  /** The names of the tools that the request offers to the model. */
  tools?: string[];
  /** Other names by which the provider knows those tools. A list of denied tools reads these too. */
  tool_aliases?: string[];
  /** Whether each condition on a tool's arguments held. It stands in for the values, which are never recorded. */
  argument_results?: Record<string, boolean>;
  /** The tool or prompt has a definition that nobody has accepted, or has none. */
  withheld?: 'changed' | 'new' | 'unknown';
  /** Equal for requests that are nearly the same. Loop detection passes a request that has none. */
  similarity_digest?: string;
  /** Other models that the payload lets the provider choose, or run on the way. Rules judge each as they judge `model`. */
  fallback_models?: string[];
  /** The reply comes from Keel's cache, so the request consumes nothing. */
  cache_hit?: boolean;
  /** The model first asked for, on a request that a verdict sent to a cheaper one. It is not sent on again. */
  downgraded_from?: string;
}

/** What was charged in one period or slice of a window. `latest` is the time of its newest hold. */
export type Bucket = readonly [latest: number, spent: number, held: number];
/** One scope's count on one meter, oldest bucket first. */
export type Counter = readonly Bucket[];
/** One request's counters, by the id of their meter. */
export type Counters = Record<string, Counter>;

export interface EnvelopeTerms {
  total_micros: Micros;
  is_active: boolean;
}

/**
 * The version of the rules' meaning under which decisions are made now. Every earlier one is kept, for replay.
 * Version 2 is version 1 and what follows from `Demand.model_output_tokens`, `shared_by` and `assumed_price`, and
 * from `Facts.tool_aliases` and `derived_keys`, the firewall's `masked` and `recorded`, `key_limits` and `lapsed_parent`.
 * It also has tool calls: `Facts.kind`, `argument_results` and `withheld`.
 */
export const RULES_VERSION = 2;

/** Everything that a decision reads besides the rules. A permit signs it whole. */
export interface DecisionInput {
  /** The `RULES_VERSION` that decided it. Absent for version 1. */
  rules_version?: number;
  /** When the decision was made, in milliseconds since the epoch. */
  time: number;
  facts: Facts;
  demand: Demand;
  /** This request's counter on each meter in force. An absent one is empty. */
  counters?: Counters;
  /** The envelope that the facts name, if it exists. */
  envelope?: EnvelopeTerms;
  /** The limits of the key that the facts name, if it has any. */
  key_limits?: KeyLimits;
  /** The nearest ancestor of the request that is not in force, with what has become of it. */
  lapsed_parent?: { permit_id: string; status: string };
  /** Reviewers have approved the request, so rules that ask for a review are met. */
  approved?: boolean;
}
