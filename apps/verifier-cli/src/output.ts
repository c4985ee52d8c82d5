import { basename } from 'node:path';
import { printable, type Claim, type Verification } from '#evidence';
import type { Flags } from './commands.js';

/** What was run, on what. */
export interface RunContext {
  file: string;
  flags: Flags;
  version: string;
}

type Row = [label: string, value: string | number | undefined];

function block(heading: string, width: number, rows: Row[]): string[] {
  const present = rows.filter(([, value]) => value !== undefined);
  return [heading, ...present.map(([label, value]) => `  ${`${label}: `.padEnd(width)}${value}`)];
}

export function trustSource({ signer }: Verification, { flags }: RunContext): string | undefined {
  if (signer?.trust !== 'key_manifest')
    return signer?.trust === 'public_key' ? 'user-supplied' : signer?.trust;
  const url = flags.keyManifestUrl;
  return `key manifest (${url ? url.origin + url.pathname : flags.keyManifest}) key_id=${signer.key_id} status=${signer.status}`;
}

function sealBlock(result: Verification, context: RunContext): string[] {
  const { artifact: about, signer, timestamps = [] } = result;
  const name = basename(context.file);
  const subject: Record<Verification['kind'], Row[]> = {
    export: [
      ['Export', name],
      ['Content hash', about.content_hash],
      ['Signature', `${about.signature?.slice(0, 40)}...`],
    ],
    single_file_bundle: [
      ['Bundle', name],
      ['Schema', 'keel.evidence_bundle/v1'],
      ['Body schema', about.body_schema],
      ['Artifact ref', about.artifact_ref],
      ['Content hash', about.content_hash],
    ],
    checkpoint: [
      ['Checkpoint', about.checkpoint_id],
      ['Computed at', about.computed_at],
      ['Composite', about.composite_hash],
    ],
    permit: [
      ['Permit', about.permit_id],
      ['Decision', `${about.decision} (${about.reason})`],
      ['Subject', about.subject_id],
      ['Action', about.action_name],
      ['Model', about.model],
      ['Issued at', about.issued_at],
      ['Expires at', about.expires_at],
    ],
  };
  return block('VERIFIED', 14, [
    ...subject[result.kind],
    ['Public key', signer?.public_key],
    ['Key id', signer?.key_id],
    ['Trust source', trustSource(result, context)],
    ['Chain heads', about.scopes && `${about.scopes} scope(s)`],
    ...timestamps.flatMap(({ url, time, authority }, index): Row[] => [
      [`TSA[${index}]`, authority === null ? 'OK (imprint only)' : `OK (signed by ${authority})`],
      ['URL', url ?? undefined],
      ['Stamped at', time],
    ]),
  ]);
}

function walkBlock({ entries, scopes }: NonNullable<Verification['walk']>): string[] {
  const edge =
    'prev_hash unverifiable from this bundle (continuity prior to window requires server-side verify_chain_integrity)';
  return [
    ...scopes.map(
      (run) =>
        `WALK-EVENTS: chain_scope=${run.chain_scope} first sequence_number=${run.first_sequence_number}, ${edge}`,
    ),
    ...block('WALK-EVENTS: VERIFIED', 21, [
      ['chain_scopes', scopes.length],
      ['entries_walked', entries],
      ['record_hash_checks', `${entries} PASS`],
      ['prev_hash_checks', `${entries - scopes.length} PASS (excludes window-edge entries)`],
      ['sequence_checks', `${entries - scopes.length} PASS`],
    ]),
  ];
}

function closureBlock(summary: NonNullable<Verification['closures']>): string[] {
  return block('VERIFY-CLOSURE: VERIFIED', 21, [
    ['chain_scopes', summary.scopes],
    ['closures_verified', summary.closures],
    ['signature_checks', `${summary.closures} PASS`],
    ['digest_checks', `${summary.response_digests} PASS`],
    ['dispatch_digest_check', summary.dispatch_digests > 0 ? 'PASS' : 'SKIPPED'],
    ['dispatch_digest_warnings', summary.dispatch_warnings || undefined],
  ]);
}

/** The lines that Keel's public verifier prints for the layers that passed. Scripts depend on them. */
function layers(result: Verification, context: RunContext): string[] {
  const { ok, signer, walk, closures, artifact, kind } = result;
  if (!signer) return ok ? [`Content hash verified: ${artifact.content_hash}`] : [];
  const skipped = (layer: string, asked: boolean | undefined) =>
    ok && asked && kind === 'export'
      ? [
          `${layer}: bundle has no chain entries (schema_version=1, ask for it with ?include_chain_entries=true)`,
        ]
      : [];
  return [
    ...sealBlock(result, context),
    ...(walk ? walkBlock(walk) : skipped('WALK-EVENTS', context.flags.walkEvents)),
    ...(closures ? closureBlock(closures) : skipped('VERIFY-CLOSURE', context.flags.verifyClosure)),
  ];
}

function claimLines(heading: string, claims: Claim[]): string[] {
  return claims.length === 0
    ? []
    : ['', heading, ...claims.map(({ title, message }) => `  - ${title}. ${message}`)];
}

function warnings({ ok, signer }: Verification): string[] {
  if (ok && !signer) return ['WARNING: the manifest is unsigned, so anyone could have made these files.'];
  if (signer?.trust !== 'embedded') return [];
  return [
    'WARNING: this rests only on the key embedded in the file, so anyone could have made it. Use --key-manifest.',
  ];
}

function failureLines({ failure }: Verification): string[] {
  if (!failure) return [];
  const { code, message, advice } = failure;
  const leadsWithCode = /^(WALK|STRICT|PERMIT_DECISION)_|^permit\./.test(code);
  const lines = leadsWithCode ? `FAILED: ${code}: ${message}` : `FAILED: ${message}\n  Code: ${code}`;
  return [...lines.split('\n'), `  Next: ${advice}`];
}

const join = (lines: string[]) => lines.map((line) => `${printable(line)}\n`).join('');

/** A strict run prints VERIFIED only if everything passed. */
export function renderText(result: Verification, context: RunContext): { out: string; error: string } {
  const out = result.ok || result.mode === 'compat' ? layers(result, context) : [];
  if (result.ok && result.mode === 'strict') {
    out.push(
      ...claimLines(
        'PROVED',
        result.claims.filter(({ verdict }) => verdict === 'supported'),
      ),
    );
    out.push(
      ...claimLines(
        'NOT PROVED',
        result.claims.filter(({ verdict }) => verdict !== 'supported'),
      ),
    );
  }
  return { out: join(out), error: join([...warnings(result), ...failureLines(result)]) };
}

export function renderJson(result: Verification, { file, version }: RunContext): string {
  const document = {
    schema: 'keel.verifier.verdicts/v0',
    verifier_version: version,
    exit_code: result.ok ? 0 : 1,
    error: result.failure?.message ?? null,
    ...result,
    artifact: { kind: result.kind, path: file, ...result.artifact },
  };
  // JSON.stringify leaves some control characters as they are. Spelled out, they parse to the same text.
  return join(JSON.stringify(document, null, 2).split('\n'));
}
