import { Option, type Command } from 'commander';
import type { ExportRequest } from '#sdk';
import { timeValue } from '../option-values.js';
import { saveExport, verifyArguments } from '../saved-export.js';
import { remoteCommand, remotely, type Session } from '../session.js';
import { shellWord } from '../terminal.js';

type ExportType = NonNullable<ExportRequest['export_type']>;

/** Each type, and whether its JSON form is an audit bundle, which can carry the chain. */
const TYPES: Record<ExportType, boolean> = {
  full_audit: true,
  hipaa_audit: true,
  soc2_evidence: true,
  incident_evidence: true,
  permits: true,
  usage: false,
  governance_events: false,
  financial_reconciliation: false,
  vanta_evidence: false,
  access_review: false,
};

interface Options {
  type: ExportType;
  format?: ExportRequest['format'];
  from?: string;
  to?: string;
  gzip?: true;
  out?: string;
}

async function exportEvidence(
  session: Session,
  { type, format, from, to, gzip, out }: Options,
): Promise<void> {
  const withChain = TYPES[type] && (format ?? 'json') === 'json';
  const request = {
    export_type: type,
    format: withChain ? 'json' : format,
    compress_gzip: gzip,
    filters: { created_at_from: from, created_at_to: to },
    include_chain_entries: withChain,
  } as const;
  const { record, files } = await saveExport(
    await session.inProject(),
    request,
    (id) => out ?? `keel-export-${id}`,
  );
  const verify_command = ['keel-verify', ...verifyArguments(files, withChain)].map(shellWord).join(' ');
  session.print(
    { export_id: record.export_id, record_count: record.manifest?.record_count, files, verify_command },
    [
      `Saved ${files.bundle} (records: ${record.manifest?.record_count}), with its manifest and the public keys. To check it offline:`,
      '',
      `  ${verify_command}`,
      '',
      'Give an auditor keys.json by a separate route: the check is only as good as their trust in it.',
    ],
  );
}

export function exportCommand(): Command {
  return remoteCommand('export', 'save signed evidence, and print the command that verifies it')
    .addOption(
      new Option('--type <type>', 'what to export').choices(Object.keys(TYPES)).default('full_audit'),
    )
    .addOption(
      new Option('--format <format>', 'only JSON can carry the chain').choices(['json', 'jsonl', 'csv']),
    )
    .option(
      '--from <time>',
      'a date, or a span back from now such as 30d (default: the beginning)',
      timeValue('ago'),
    )
    .option('--to <time>', 'the end, which is left out (default: now)', timeValue('ago'))
    .option('--gzip', 'compress the bundle')
    .option('-o, --out <folder>', 'where to save it (default: a new folder here)')
    .action(remotely(exportEvidence));
}
