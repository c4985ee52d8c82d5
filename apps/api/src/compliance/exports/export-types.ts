import type { Filters } from './filters.js';
import { checkpoints } from './sections/checkpoints.js';
import { activePolicies, apiKeys, providerKeys, snapshots, users } from './sections/configuration.js';
import { controls } from './sections/controls.js';
import {
  accessChanges,
  attestations,
  governanceEvents,
  permitEvidence,
  policyChanges,
} from './sections/events.js';
import { permitSample, permits, requests, usage } from './sections/permits.js';
import { reconciliation, summary } from './sections/totals.js';
import type { Section } from './source.js';

export const FORMATS = ['json', 'jsonl', 'csv'] as const;
export type Format = (typeof FORMATS)[number];

export interface ExportType {
  /** What it holds, unless it is an audit bundle. */
  sections: readonly Section[];
  /** Its JSON form is the audit bundle, with these lists added. */
  bundle?: readonly Section[];
  /** The first is the default. All three if absent. */
  formats?: readonly [Format, ...Format[]];
  /** Its JSON Lines form is a zip of one file for each section, as any CSV form with several is. */
  zipped?: true;
  /** A filter that no other type takes. */
  takes?: keyof Filters;
}

const TYPES = {
  full_audit: { sections: [permits], bundle: [summary, permitEvidence] },
  permits: { sections: [permits], bundle: [] },
  usage: { sections: [usage] },
  governance_events: { sections: [governanceEvents] },
  financial_reconciliation: { sections: [reconciliation], takes: 'period' },
  vanta_evidence: { sections: [controls], formats: ['json'] },
  soc2_evidence: {
    sections: [summary, activePolicies, policyChanges, permitSample, governanceEvents],
    bundle: [summary, activePolicies, policyChanges, permitSample],
    takes: 'sample_size',
  },
  hipaa_audit: {
    sections: [summary, permits, requests, usage, snapshots, attestations],
    bundle: [summary, attestations],
  },
  access_review: {
    sections: [users, apiKeys, providerKeys, accessChanges],
    formats: ['csv', 'json', 'jsonl'],
    takes: 'include_email_addresses',
  },
  incident_evidence: {
    sections: [summary, permits, governanceEvents, policyChanges, accessChanges, snapshots, checkpoints],
    bundle: [summary, policyChanges, accessChanges],
    zipped: true,
  },
} satisfies Record<string, ExportType>;

export type ExportTypeName = keyof typeof TYPES;
export const EXPORT_TYPES: Record<ExportTypeName, ExportType> = TYPES;
export const EXPORT_TYPE_NAMES = Object.keys(TYPES) as ExportTypeName[];

/** What was asked for, with the defaults filled in. */
export interface ExportRequest {
  export_type: ExportTypeName;
  format: Format;
  include_chain_entries: boolean;
  compressed: boolean;
  filters: Filters;
}

/** The kind of file that a request gives, before any gzip. */
export function containerOf({
  export_type,
  format,
}: Pick<ExportRequest, 'export_type' | 'format'>): Format | 'zip' {
  const { sections, zipped } = EXPORT_TYPES[export_type];
  return (format === 'csv' && sections.length > 1) || (format === 'jsonl' && zipped) ? 'zip' : format;
}

/** The lists added to the audit bundle, if that is what a request gives. Only a bundle has room for a chain. */
export function bundleListsOf({ export_type, format, include_chain_entries }: ExportRequest) {
  const { bundle, sections } = EXPORT_TYPES[export_type];
  const carriesItsOwnChain = export_type === 'governance_events';
  if (format !== 'json' || carriesItsOwnChain) return undefined;
  return bundle ?? (include_chain_entries ? sections : undefined);
}
