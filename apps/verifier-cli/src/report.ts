import { basename } from 'node:path';
import { printable, type Claim, type Verification } from '#evidence';
import { trustSource, type RunContext } from './output.js';

const STYLE = `
:root { color-scheme: light dark; --good: #1a7f37; --bad: #cf222e; --open: #9a6700; --line: #8884; }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 52rem; margin: 2.5rem auto; padding: 0 1rem; }
header { border-left: 0.4rem solid var(--tone); padding-left: 1rem; }
h1 { margin: 0; color: var(--tone); }
h2 { margin: 2rem 0 0.5rem; font-size: 1.15rem; color: var(--tone); }
p { margin: 0.25rem 0; }
table { width: 100%; border-collapse: collapse; }
tr { break-inside: avoid; }
th, td { padding: 0.45rem 1rem 0.45rem 0; border-top: 1px solid var(--line); text-align: left; vertical-align: top; }
th { width: 40%; font-weight: 600; }
td { overflow-wrap: anywhere; white-space: pre-wrap; }
.good { --tone: var(--good); } .bad { --tone: var(--bad); } .open { --tone: var(--open); }
.facts td { font: 0.875rem/1.7 ui-monospace, monospace; }
@media (prefers-color-scheme: dark) { :root { --good: #3fb950; --bad: #ff7b72; --open: #d29922; } }
`;

const KINDS = { export: 'export', single_file_bundle: 'bundle', checkpoint: 'checkpoint', permit: 'permit' };

function escape(text: string): string {
  return text
    .split('\n')
    .map(printable)
    .join('\n')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

type Row = [label: string, value: string | undefined];

function section(heading: string, className: string, rows: Row[]): string {
  const cells = rows.flatMap(([label, value]) =>
    value === undefined ? [] : [`<tr><th scope="row">${escape(label)}</th><td>${escape(value)}</td></tr>`],
  );
  if (cells.length === 0) return '';
  return `<section class="${className}"><h2>${heading}</h2><table>\n${cells.join('\n')}\n</table></section>\n`;
}

function headline({ ok, signer, kind }: Verification): [tone: string, title: string, summary: string] {
  if (!ok)
    return [
      'bad',
      'Verification failed',
      `Do not rely on this ${KINDS[kind]}. Checking stops at the first failure.`,
    ];
  if (!signer) return ['open', 'Unsigned', 'The file matches its manifest, but anyone could have made both.'];
  if (signer.trust === 'embedded') {
    return [
      'open',
      'Self-attested',
      `This rests only on the key embedded in the ${KINDS[kind]}, so anyone could have made it.`,
    ];
  }
  return [
    'good',
    'Verified',
    `This ${KINDS[kind]} passed every check that was run. What those do and do not prove follows.`,
  ];
}

/** One page for an audit file. It has no scripts and loads nothing, and its policy forbids both. */
export function renderReport(result: Verification, context: RunContext, now: Date): string {
  const { failure, artifact, signer, walk } = result;
  const { file, flags, version } = context;
  const [tone, title, summary] = headline(result);
  const claims = (verdict: Claim['verdict']) =>
    result.claims
      .filter((claim) => claim.verdict === verdict)
      .map((claim): Row => [claim.title, claim.message]);
  const names = (...paths: (string | undefined)[]) =>
    paths.flatMap((path) => (path ? [basename(path)] : [])).join('\n') || undefined;
  const sections = [
    section('What failed', 'bad', [
      ['Code', failure?.code],
      ['Where and why', failure?.message],
      ['What to do next', failure?.advice],
    ]),
    section('Proved', 'good', claims('supported')),
    section('Not proved', 'open', claims('insufficient_evidence')),
    section(failure ? 'What the file says it is' : 'The evidence', 'facts', [
      ['file', basename(file)],
      ...Object.entries(artifact),
      ...(walk?.scopes ?? []).flatMap((run): Row[] => [
        [
          'chain entries',
          `${run.first_sequence_number} to ${run.last_sequence_number} of ${run.chain_scope}`,
        ],
        ['last_record_hash', run.last_record_hash],
      ]),
    ]),
    section('How it was checked', 'facts', [
      ['Verifier', `keel-verify ${version}, ${result.mode} mode`],
      ['Checked at', now.toISOString()],
      ['Signing key', signer?.public_key],
      ['Trust source', trustSource(result, context)],
      ['Manifest', names(flags.manifest)],
      ['Checkpoints held', names(...(flags.checkpoint ?? []))],
      ['Previous export', names(flags.after)],
      ['Timestamp authorities', names(flags.tsaCaBundle)],
    ]),
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}: ${escape(basename(file))}</title>
<style>${STYLE}</style>
</head>
<body>
<header class="${tone}"><h1>${title}</h1><p>${summary}</p></header>
<main>
${sections.join('')}</main>
<footer><p>This page is not itself signed. To be sure of it, run the verifier again on the files that it names.</p></footer>
</body>
</html>
`;
}
